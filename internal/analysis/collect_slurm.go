package analysis

import (
	"context"
	"fmt"
	"slices"
	"time"

	"workbench/internal/cluster"
	"workbench/internal/phrase"
	"workbench/internal/slurm"
)

const (
	// The pause between two questions to Slurm's controller, which a whole site shares, is a tenth of the wait so far.
	shortestPause = 500 * time.Millisecond
	longestPause  = 30 * time.Second

	silencePatience = 5 * time.Minute // with a controller that does not answer
	filePatience    = time.Minute     // with a result that a network file system does not show yet
)

// Refresh asks Slurm how the missing tasks stand, and then collects, so that a task which ends meanwhile is not
// taken for failed. If Slurm does not answer, it collects all the same, and returns the reason as silence.
func (e Engine) Refresh(ctx context.Context, c *Collection) (silence, err error) {
	attempts, silence := c.Folder.Attempts(ctx, c.Missing())
	for number, attempt := range attempts {
		c.Tasks[number].Attempt = attempt
	}
	if err := e.Collect(ctx, c); err != nil {
		return nil, err
	}
	return silence, ctx.Err()
}

// Active lists the missing tasks that Slurm may yet finish.
func (c *Collection) Active() []int {
	return slices.DeleteFunc(c.Missing(), func(number int) bool { return !c.Tasks[number].Attempt.IsActive() })
}

// Submit hands Slurm the missing tasks that it is not working on already. The collection must be fresh.
func (e Engine) Submit(ctx context.Context, c *Collection, options slurm.Options) error {
	var idle []int
	var earlier []cluster.Attempt
	for _, number := range c.Missing() {
		if attempt := c.Tasks[number].Attempt; !attempt.IsActive() {
			idle, earlier = append(idle, number), append(earlier, attempt)
		}
	}
	if len(idle) == 0 {
		return nil
	}
	s, err := c.Folder.Submit(ctx, idle, options, earlier)
	if err != nil {
		return err
	}
	for _, number := range idle {
		c.Tasks[number].Attempt = cluster.Attempt{Submission: s, State: slurm.Pending}
	}
	e.inform("Submitted %s as job %d, an array of %d.", phrase.Count(len(idle), "task"), s.ID, len(s.Elements))
	return nil
}

// Await collects results as they arrive, until Slurm has nothing more to do for the plan.
func (e Engine) Await(ctx context.Context, c *Collection) error {
	start, told := time.Now(), ""
	answered, busy := start, start
	for {
		silence, err := e.Refresh(ctx, c)
		now := time.Now()
		if silence == nil {
			answered = now
		}
		if len(c.Active()) > 0 {
			busy = now
		}
		switch {
		case err != nil || len(c.Missing()) == 0:
			return err
		case now.Sub(answered) > silencePatience:
			return fmt.Errorf("the wait is over, as Slurm has not answered for %s: %w",
				phrase.Duration(silencePatience.Seconds()), silence)
		case silence == nil && len(c.Active()) == 0 && (!c.awaitsFile() || now.Sub(busy) > filePatience):
			return nil
		}
		if standing := c.standing(); standing != told {
			e.inform("%s", standing)
			told = standing
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(max(now.Sub(start)/10, shortestPause), longestPause)):
		}
	}
}

// awaitsFile reports whether a job that succeeded has a result that cannot be seen yet.
func (c *Collection) awaitsFile() bool {
	return slices.ContainsFunc(c.Tasks, func(t Task) bool {
		return t.IsMissing() && t.Fault == nil && t.Attempt.State == slurm.Completed
	})
}

func (c *Collection) standing() string {
	missing, active, waiting := len(c.Missing()), len(c.Active()), 0
	for _, number := range c.Active() {
		if c.Tasks[number].Attempt.State == slurm.Pending {
			waiting++
		}
	}
	text := fmt.Sprintf("Tasks: %d of %d collected, %d running, %d waiting", len(c.Tasks)-missing, len(c.Tasks),
		active-waiting, waiting)
	if missing > active {
		text += fmt.Sprintf(", %d ended with no result", missing-active)
	}
	return text + "."
}
