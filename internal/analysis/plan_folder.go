package analysis

import (
	"context"
	"path/filepath"

	"workbench/internal/cluster"
	"workbench/internal/db"
	"workbench/internal/disk"
	"workbench/internal/memguard"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// The sizes of a task's results in their file, in bytes.
const (
	resultPointBytes      = 19
	resultPredictionBytes = 120
)

// Plan checks a request as Analyse does, records its runs as unfinished, and writes their tasks into a new folder.
func (e Engine) Plan(ctx context.Context, request Request, name string) (*cluster.Folder, error) {
	if err := cluster.CheckVacant(name); err != nil {
		return nil, err
	}
	s, err := e.plan(ctx, request)
	if err != nil {
		return nil, err
	}
	works, err := s.works()
	if err != nil {
		return nil, err
	}
	if err := e.checkRoomForPlan(s, works, name); err != nil {
		return nil, err
	}
	folder, err := cluster.Create(name, e.Store.File(), e.Store.OutputAccess())
	if err != nil {
		return nil, err
	}
	if err := e.fill(ctx, folder, s, works, request.Note); err != nil {
		folder.Remove()
		return nil, e.abandon(ctx, err, s.unfinished()...)
	}
	return folder, nil
}

// fill writes the tasks before it records the runs, which keep their digests.
func (e Engine) fill(ctx context.Context, folder *cluster.Folder, s *screen, works []cluster.Work, note string) error {
	if err := folder.WriteTasks(ctx, works); err != nil {
		return err
	}
	for number, batch := range s.batches {
		for _, plan := range batch {
			plan.setup.Task = &record.Task{
				Plan: folder.ID, Number: number, Digest: folder.Tasks[number].Digest, Folder: folder.Path,
			}
		}
	}
	if err := e.start(ctx, s, note); err != nil {
		return err
	}
	for number, batch := range s.batches {
		for _, plan := range batch {
			folder.Tasks[number].Runs = append(folder.Tasks[number].Runs, plan.run.ID)
		}
	}
	return folder.Publish()
}

// works makes a task of each batch, so that a worker does just what Analyse would.
func (s *screen) works() ([]cluster.Work, error) {
	works := make([]cluster.Work, len(s.batches))
	for i, batch := range s.batches {
		job := jobFor(batch)
		cost, err := estimate(job)
		if err != nil {
			return nil, err
		}
		wider := job
		wider.Settings.Threads++
		widerCost, _ := estimate(wider) // It is the job that was just estimated.
		works[i] = cluster.Work{Job: job, Cost: cluster.Cost{
			Seconds: cost.Seconds, Bytes: memguard.Needed(cost.Bytes + resultSize(batch).Total()),
			BytesPerThread: widerCost.Bytes - cost.Bytes,
		}}
		for _, plan := range batch {
			works[i].Outcomes = append(works[i].Outcomes, plan.run.Outcome)
		}
	}
	return works, nil
}

// resultSize is that of the file in which a worker leaves a batch's results.
func resultSize(batch []*planned) (size db.RunSize) {
	job := batch[0].job
	rows := 2 * int64(len(batch)) * int64(len(job.IDs))
	if job.Settings.StoresPaths() {
		size.Paths = rows * int64(len(job.Grid)) * resultPointBytes
	}
	size.Rest = rows * int64(len(job.Settings.Methods)) * resultPredictionBytes
	return size
}

// checkRoomForPlan wants room for the folder and for the collected runs at once, if they share a disk.
func (e Engine) checkRoomForPlan(s *screen, works []cluster.Work, name string) error {
	var inFolder db.RunSize
	var seconds, longest float64
	var memory, values int64
	for i, work := range works {
		results := resultSize(s.batches[i])
		inFolder.Paths, inFolder.Rest = inFolder.Paths+results.Paths, inFolder.Rest+results.Rest
		seconds, longest = seconds+work.Cost.Seconds, max(longest, work.Cost.Seconds)
		memory, values = max(memory, work.Cost.Bytes), max(values, 8*int64(len(work.Job.IDs))*int64(len(work.Job.Features)))
	}
	inFolder.Rest += values
	place, size := name, s.size()
	if !disk.Exists(place) {
		place = filepath.Dir(filepath.Clean(name))
	}
	onItsDisk := inFolder
	if disk.OnOneDisk(place, e.Store.Folder()) {
		onItsDisk = db.RunSize{Paths: inFolder.Paths + size.Paths, Rest: inFolder.Rest + size.Rest}
	}
	if err := e.checkDisk(place, onItsDisk); err != nil {
		return err
	}
	if err := e.checkDisk(e.Store.Folder(), size); err != nil {
		return err
	}
	e.inform("This should take about %s in all, as %s of at most %s and %s of memory. The folder will hold about %s, "+
		"and the database will grow by %s.", phrase.Duration(seconds), phrase.Count(len(works), "task"),
		phrase.Duration(longest), phrase.Bytes(memory), phrase.Bytes(inFolder.Total()), phrase.Bytes(size.Total()))
	e.suggestNoPaths(size)
	return nil
}
