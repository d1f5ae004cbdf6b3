package analysis

import (
	"fmt"
	"time"

	"workbench/internal/analysis/compute"
	"workbench/internal/memguard"
	"workbench/internal/phrase"
	"workbench/internal/solver"
)

const (
	longRun     = 10 * time.Second
	veryLongRun = 3 * time.Minute

	storedPointBytes = 48  // a path's point as JSON, held until its transaction
	featureBytes     = 200 // a feature's id, its place in an index, and its mean and scale
)

// checkCost refuses work that cannot fit in memory, and says what long work will take.
func (e Engine) checkCost(batches [][]*planned) error {
	var seconds, secondsIfOnce float64
	var bytes int64
	for _, batch := range batches {
		plan, job := batch[0], jobFor(batch)
		cost, err := compute.Estimate(job)
		if err != nil {
			return err
		}
		perSample := 8*int64(plan.run.Features) + 2*storedPointBytes*int64(len(job.Grid))
		seconds += cost.Seconds
		bytes = max(bytes, cost.Bytes+perSample*int64(plan.run.Samples)+featureBytes*int64(plan.run.Features))
		job.Settings.Scaling = string(solver.Once)
		if checkPaperOnly(job.Settings) == nil {
			cost, _ = compute.Estimate(job) // It is the job that was just estimated.
		}
		secondsIfOnce += cost.Seconds
	}
	if err := e.checkMemory(bytes); err != nil {
		return err
	}
	if seconds > longRun.Seconds() {
		e.inform("This should take about %s and %s of memory.", phrase.Duration(seconds), phrase.Bytes(memguard.Needed(bytes)))
	}
	if seconds > veryLongRun.Seconds() && secondsIfOnce < seconds {
		e.inform("With --scaling once it would take about %s, but its errors can be a little flattering.", phrase.Duration(secondsIfOnce))
	}
	return nil
}

func (e Engine) checkMemory(bytes int64) error {
	if e.MemoryLimit > 0 && bytes > memguard.Room(e.MemoryLimit) {
		return fmt.Errorf("this needs about %s of memory and only %s is there to use; "+
			"try fewer --grid points, --threads or outcomes at once, or a larger machine (the setting max_memory_mb sets the limit)",
			phrase.Bytes(memguard.Needed(bytes)), phrase.Bytes(e.MemoryLimit))
	}
	return nil
}
