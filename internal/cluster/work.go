package cluster

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"workbench/internal/analysis/compute"
	"workbench/internal/provenance"
	"workbench/internal/record"
)

// ErrNoResult means that no worker has finished the task yet.
var ErrNoResult = errors.New("there is no result yet")

// Result is the content of a result's file.
type Result struct {
	TaskDigest string
	Worker     record.Worker
	Answers    []compute.Answer // in the order of the task's outcomes

	Samples []string // not in the file, but taken from the task
}

// Entry returns the description of a task.
func (f *Folder) Entry(number int) (Entry, error) {
	if number < 0 || number >= len(f.Tasks) {
		return Entry{}, fmt.Errorf("%s has no task %d; its tasks are numbered 0 to %d", f.Name, number, len(f.Tasks)-1)
	}
	return f.Tasks[number], nil
}

// Memory is what the task should need with so many threads.
func (f *Folder) Memory(entry Entry, threads int) int64 {
	return entry.Bytes + entry.BytesPerThread*int64(max(threads-f.Threads, 0))
}

// Work computes a task and writes its result. An outcome that cannot be computed is part of a result.
func (f *Folder) Work(ctx context.Context, entry Entry, threads int, progress compute.Progress) (Result, error) {
	start, here := time.Now(), provenance.Here("", nil)
	if here.ProgramVersion != f.ProgramVersion {
		return Result{}, fmt.Errorf("%s was planned by workbench %s, and this is %s; use the same version for both",
			f.Name, f.ProgramVersion, here.ProgramVersion)
	}
	job, err := f.readJob(entry)
	if err != nil {
		return Result{}, err
	}
	job.Settings.Threads = threads
	answers, err := compute.AnalyseEach(ctx, job, progress)
	if err != nil {
		return Result{}, err
	}
	result := Result{TaskDigest: entry.Digest, Answers: answers, Worker: record.Worker{
		Account: here.Account, Host: here.Host, ProgramVersion: here.ProgramVersion, ProgramCommit: here.ProgramCommit,
		Threads: threads, Seconds: time.Since(start).Seconds(),
	}}
	_, err = f.writeSealed(resultFile(entry.Number), result)
	return result, err
}

func (f *Folder) readJob(entry Entry) (compute.Job, error) {
	t, err := f.readTask(entry.Number, entry.Digest)
	if err != nil {
		return compute.Job{}, err
	}
	err = f.readSealed(featuresFile, t.FeaturesDigest, &t.Job.Features)
	if err == nil {
		t.Job.X, err = f.readValues(t.ValuesDigest, len(t.Job.Features), t.Rows)
	}
	if err != nil {
		return compute.Job{}, fmt.Errorf("%w; copy the plan again from where it was made, or plan anew", err)
	}
	return t.Job, nil
}

// Result reads a task's result, and checks that it is a whole answer to the task with the given digest.
func (f *Folder) Result(number int, taskDigest string) (Result, error) {
	var result Result
	name := resultFile(number)
	err := f.readSealed(name, "", &result)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Result{}, ErrNoResult
	case err != nil:
		return Result{}, err
	case result.TaskDigest != taskDigest:
		return Result{}, fmt.Errorf("%s answers another task, or a task of another plan", f.shown(name))
	case result.Worker.Host == "" || result.Worker.ProgramVersion == "" || !(result.Worker.Seconds >= 0):
		return Result{}, fmt.Errorf("%s does not say who computed it", f.shown(name))
	}
	t, err := f.readTask(number, taskDigest)
	if err != nil {
		return Result{}, err
	}
	if err := t.Job.CheckAnswers(result.Answers); err != nil {
		return Result{}, fmt.Errorf("%s is no answer to its task: %w", f.shown(name), err)
	}
	result.Samples = t.Job.IDs
	return result, nil
}
