package analysis

import (
	"fmt"
	"time"

	"workbench/internal/analysis/compute"
	"workbench/internal/db"
	"workbench/internal/disk"
	"workbench/internal/memguard"
	"workbench/internal/phrase"
	"workbench/internal/solver"
)

const (
	longRun     = 10 * time.Second
	veryLongRun = 3 * time.Minute
	muchDisk    = 200e6 // bytes

	storedPointBytes = 48  // a path's point as JSON, held until its transaction
	featureBytes     = 200 // a feature's id, its place in an index, and its mean and scale
)

// checkCost refuses work that cannot fit in memory or on the disk, and says what long or large work will take.
func (e Engine) checkCost(s *screen) error {
	var seconds, secondsIfOnce float64
	var bytes int64
	for _, batch := range s.batches {
		job := jobFor(batch)
		cost, err := estimate(job)
		if err != nil {
			return err
		}
		seconds, bytes = seconds+cost.Seconds, max(bytes, cost.Bytes)
		job.Settings.Scaling = string(solver.Once)
		if checkPaperOnly(job.Settings) == nil {
			cost, _ = estimate(job) // It is the job that was just estimated.
		}
		secondsIfOnce += cost.Seconds
	}
	if err := e.checkMemory(bytes); err != nil {
		return err
	}
	size := s.size()
	if err := e.checkDisk(e.Store.Folder(), size); err != nil {
		return err
	}
	if seconds > longRun.Seconds() || size.Total() > muchDisk {
		e.inform("This should take about %s, %s of memory and %s of disk.",
			phrase.Duration(seconds), phrase.Bytes(memguard.Needed(bytes)), phrase.Bytes(size.Total()))
	}
	e.suggestNoPaths(size)
	if seconds > veryLongRun.Seconds() && secondsIfOnce < seconds {
		e.inform("With --scaling once it would take about %s, but its errors can be a little flattering.",
			phrase.Duration(secondsIfOnce))
	}
	return nil
}

// estimate adds a job's data, and its paths on their way to the database, to the solver's own cost.
func estimate(job compute.Job) (solver.Cost, error) {
	cost, err := compute.Estimate(job)
	perSample := 8 * int64(len(job.Features))
	if job.Settings.StoresPaths() {
		perSample += 2 * storedPointBytes * int64(len(job.Grid))
	}
	cost.Bytes += perSample*int64(len(job.IDs)) + featureBytes*int64(len(job.Features))
	return cost, err
}

// size is what the screen should add to the database.
func (s *screen) size() (total db.RunSize) {
	for _, plan := range s.plans {
		size := db.EstimateSize(plan.run, plan.setup, plan.ids)
		total.Paths, total.Rest = total.Paths+size.Paths, total.Rest+size.Rest
	}
	return total
}

func (e Engine) suggestNoPaths(size db.RunSize) {
	if size.Total() > muchDisk && size.Paths > size.Rest {
		e.inform("With --paths none the database would grow by only %s, as reports can recompute paths.",
			phrase.Bytes(size.Rest))
	}
}

func (e Engine) checkMemory(bytes int64) error {
	if e.MemoryLimit > 0 && bytes > memguard.Room(e.MemoryLimit) {
		return fmt.Errorf("this needs about %s of memory and only %s is there to use; try fewer --grid points, "+
			"--threads or outcomes at once, or a larger machine (the setting max_memory_mb sets the limit)",
			phrase.Bytes(memguard.Needed(bytes)), phrase.Bytes(e.MemoryLimit))
	}
	return nil
}

// checkDisk refuses to write more into a folder than its disk, or the user's limit, has room for.
func (e Engine) checkDisk(folder string, size db.RunSize) error {
	room, known := disk.Room(folder)
	limit := fmt.Sprintf("only %s is free in %s", phrase.Bytes(room), folder)
	if e.DiskLimit > 0 && (!known || e.DiskLimit < room) {
		room, known, limit = e.DiskLimit, true, "the setting max_disk_mb allows only "+phrase.Bytes(e.DiskLimit)
	}
	if !known || size.Total() <= room {
		return nil
	}
	remedy := "make room, or run fewer outcomes"
	if size.Paths > 0 && size.Rest <= room {
		remedy = fmt.Sprintf("with --paths none it needs only %s", phrase.Bytes(size.Rest))
	}
	return fmt.Errorf("this needs about %s of disk and %s, so nothing was stored; %s", phrase.Bytes(size.Total()),
		limit, remedy)
}
