package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"workbench/internal/analysis"
	"workbench/internal/cluster"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/slurm"
)

type collectFlags struct{ wait, resubmit bool }

func newCollectCommand(a *app) *cobra.Command {
	var flags collectFlags
	cmd := &cobra.Command{
		Use:   "collect DIR",
		Short: "Check and store the finished tasks of a plan",
		Long: `Check each result in DIR against its task, and store those that are new. It can be run at any time,
and stores nothing twice. While any task is missing it says which, and its exit status is 1.`,
		Example: `  workbench collect screen
  workbench collect screen --resubmit --slurm-args "--partition=long"`,
		Args: takes(1, 1),
		RunE: a.does(func(ctx context.Context, args []string) error { return a.collect(ctx, args[0], flags) }),
	}
	cmd.Flags().BoolVar(&flags.wait, "wait", false, "keep collecting while Slurm works on the plan")
	cmd.Flags().BoolVar(&flags.resubmit, "resubmit", false,
		"submit to Slurm what is missing and not in its queue, and wait")
	addSettings(cmd, cmd.Flags(), "slurm_args")
	return cmd
}

func (a *app) collect(ctx context.Context, name string, flags collectFlags) error {
	folder, err := cluster.Open(name)
	if err != nil {
		return err
	}
	if err := a.open(ctx, toWrite); err != nil {
		return fmt.Errorf("%w\nThe plan says that it was made for %s", err, folder.Database)
	}
	c, err := a.gather(ctx, folder, flags)
	if err != nil {
		return err
	}
	a.out.Inform(fmt.Sprintf("Stored %s; %d of %s collected.",
		phrase.Count(c.Stored, "run"), len(c.Tasks)-len(c.Missing()), phrase.Count(len(c.Tasks), "task")))
	if len(c.Missing()) == 0 && a.config.Format.IsForPeople() {
		a.out.Inform(fmt.Sprintf("The database needs nothing more from %s.", name))
		err = a.reportRuns(ctx, c.Runs())
	} else {
		err = a.print(report.Tasks(taskRows(c), a.config.Format.IsForPeople()))
	}
	return errors.Join(err, a.missingTasks(c), analysis.Request{}.Shortfall(c.Runs(), nil))
}

// gather collects what has arrived and, if asked, submits what has not and waits for it.
func (a *app) gather(ctx context.Context, folder *cluster.Folder, flags collectFlags) (*analysis.Collection, error) {
	engine := a.engine("Collecting")
	c, err := engine.OpenCollection(ctx, folder)
	if err != nil {
		return nil, err
	}
	defer engine.AnnounceWarnings(c)
	silence, err := engine.Refresh(ctx, c)
	switch {
	case err != nil || len(c.Missing()) == 0:
	case silence != nil && flags.resubmit:
		return nil, fmt.Errorf("nothing was submitted, as it is not known what is still in Slurm's queue: %w", silence)
	case flags.resubmit:
		if err = errors.Join(slurm.CheckInstalled(), ctx.Err()); err == nil {
			err = engine.Submit(ctx, c, a.config.Slurm)
		}
		if err != nil && ctx.Err() == nil {
			return nil, fmt.Errorf("cannot submit the plan: %w\nIts runs stay unfinished. To try again, with --slurm-args "+
				"as needed: %s", err, a.commandLine("collect", folder.Name, "--resubmit"))
		}
	case silence != nil:
		a.out.Warn("cannot ask Slurm about the missing tasks: " + silence.Error())
	}
	if err == nil && (flags.wait || flags.resubmit) {
		engine.Progress = nil // The wait reports in lines, which suit a log too.
		err = engine.Await(ctx, c)
	}
	if ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	if err != nil {
		return nil, fmt.Errorf("%w; what was collected is stored\n%s", err, strings.Join(a.waysOn(c), "\n"))
	}
	return c, nil
}

// waysOn says how to go on with a plan that is left while Slurm may be working on it.
func (a *app) waysOn(c *analysis.Collection) []string {
	if len(c.Active()) == 0 {
		return []string{"To go on: " + a.commandLine("collect", c.Folder.Name)}
	}
	ways := []string{"Slurm is still at work. To collect later: " + a.commandLine("collect", c.Folder.Name, "--wait")}
	for _, number := range c.Active() {
		if way := "To cancel: " + c.Tasks[number].Attempt.CancelCommand(); !slices.Contains(ways, way) {
			ways = append(ways, way)
		}
	}
	return ways
}

// missingTasks is the error that names them, and the command that gets them.
func (a *app) missingTasks(c *analysis.Collection) error {
	missing := c.Missing()
	if len(missing) == 0 {
		return nil
	}
	lines := []string{
		fmt.Sprintf("%d of %s missing: %s", len(missing), phrase.Count(len(c.Tasks), "task"), slurm.Ranges(missing)),
	}
	const mostNamed = 10
	var troubled []analysis.Task
	for _, number := range missing {
		if task := c.Tasks[number]; task.Fault != nil || task.Attempt.ID != 0 && !task.Attempt.IsActive() {
			troubled = append(troubled, task)
		}
	}
	for _, task := range troubled[:min(len(troubled), mostNamed)] {
		lines = append(lines, fmt.Sprintf("task %d: %s", task.Number, whyMissing(task)))
	}
	if slices.ContainsFunc(troubled, func(task analysis.Task) bool { return task.Attempt.State.RanOut() }) {
		lines = append(lines, "The next job will ask for twice as much, unless --slurm-args sets the time or the memory.")
	}
	submissions, _ := c.Folder.Submissions() // If they cannot be read, a warning has said so.
	switch {
	case len(submissions) == 0:
		lines = append(lines, "To compute one: "+phrase.Command("work", c.Folder.Name, fmt.Sprint(missing[0])))
	case len(c.Active()) == len(missing):
		lines = append(lines, a.waysOn(c)...)
	default:
		args := []string{"collect", c.Folder.Name, "--resubmit"}
		if options := submissions[len(submissions)-1].Options; options != "" {
			args = append(args, "--slurm-args="+options)
		}
		lines = append(lines, "To resubmit only what is missing: "+a.commandLine(args...))
	}
	return errors.New(strings.Join(lines, "\n"))
}

func whyMissing(task analysis.Task) string {
	switch attempt := task.Attempt; {
	case task.Fault != nil:
		return "its result was refused: " + task.Fault.Error()
	case attempt.ID == 0:
		return "no result yet"
	case attempt.Log == "" && attempt.State == "":
		return fmt.Sprintf("job %d_%d left the queue with no log, as one does that is cancelled before it starts",
			attempt.ID, attempt.Index)
	case attempt.IsActive():
		return fmt.Sprintf("job %d_%d %s", attempt.ID, attempt.Index, attempt.State.Describe())
	case attempt.Log == "":
		return fmt.Sprintf("job %d_%d %s, and has no log", attempt.ID, attempt.Index, attempt.State.Describe())
	default:
		return fmt.Sprintf("job %d_%d %s; its log is %s", attempt.ID, attempt.Index, attempt.State.Describe(), attempt.Log)
	}
}

func taskRows(c *analysis.Collection) []report.Task {
	rows := make([]report.Task, len(c.Tasks))
	for i, task := range c.Tasks {
		entry := c.Folder.Tasks[i]
		rows[i] = report.Task{
			Number: i, Runs: task.Runs, Seconds: entry.Seconds, Bytes: entry.Bytes, State: report.TaskCollected,
		}
		if task.IsMissing() {
			rows[i].State, rows[i].Why, rows[i].Log = report.TaskMissing, whyMissing(task), task.Attempt.Log
		}
	}
	return rows
}

func finished(runs []record.Run) []record.Run {
	return slices.DeleteFunc(slices.Clone(runs), func(run record.Run) bool { return run.Status != record.Done })
}
