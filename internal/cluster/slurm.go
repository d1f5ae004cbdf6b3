package cluster

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"workbench/internal/disk"
	"workbench/internal/slurm"
)

// An estimate counts operations at the speed of a recent processor, and Slurm ends a job that outlasts its
// request. So a request is generous, and doubles for each time that Slurm has found it too small.
const (
	timeMargin   = 4
	spareSeconds = 600
	memoryMargin = 2
	spareBytes   = 256e6
)

// Submission is one job array.
type Submission struct {
	slurm.Job
	Options  string          `json:"slurm_args"`
	Elements []slurm.Element `json:"elements"`
	// How often the requests have been doubled.
	TimeDoublings   int `json:"time_doublings"`
	MemoryDoublings int `json:"memory_doublings"`
}

// Submissions lists what has been submitted from the folder, oldest first.
func (f *Folder) Submissions() ([]Submission, error) {
	var submissions []Submission
	if err := f.readJSON(submissionsFile, &submissions); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w; delete it once squeue shows none of the plan's jobs", err)
	}
	return submissions, nil
}

// Submit hands some tasks, in ascending order, to Slurm as one array. Earlier is how they stood before.
func (f *Folder) Submit(
	ctx context.Context, tasks []int, options slurm.Options, earlier []Attempt,
) (Submission, error) {
	submissions, err := f.Submissions()
	if err != nil {
		return Submission{}, err
	}
	program, err := os.Executable()
	if err := errors.Join(err, slurm.CheckFolder(f.Path), disk.MakeFolder(f.file(logsFolder), f.access)); err != nil {
		return Submission{}, err
	}
	s := Submission{Options: options.Text, Elements: slurm.SiteLimits(ctx).Deal(tasks)}
	for _, attempt := range earlier {
		s.outgrow(attempt)
	}
	cpus := options.CPUs(f.Threads)
	seconds, bytes := f.request(s, cpus)
	s.Job, err = slurm.Submit(ctx, slurm.Array{
		Program: program, Folder: f.Path, Logs: f.file(logsFolder), Elements: s.Elements,
		CPUs: cpus, Seconds: seconds, Bytes: bytes, Options: options,
	})
	if err != nil {
		return Submission{}, err
	}
	if err := f.writeJSON(submissionsFile, append(submissions, s)); err != nil {
		return Submission{}, fmt.Errorf("job %d is running, but cannot be followed: %w", s.ID, err)
	}
	return s, nil
}

// outgrow makes the requests no smaller than an earlier attempt's, and larger if those were too small.
func (s *Submission) outgrow(earlier Attempt) {
	const mostDoublings = 10
	time, memory := earlier.TimeDoublings, earlier.MemoryDoublings
	switch earlier.State {
	case slurm.Timeout:
		time++
	case slurm.OutOfMemory:
		memory++
	}
	s.TimeDoublings = min(max(s.TimeDoublings, time), mostDoublings)
	s.MemoryDoublings = min(max(s.MemoryDoublings, memory), mostDoublings)
}

// request returns the time and the memory to ask for. All elements get the same, so the largest decides.
func (f *Folder) request(s Submission, cpus int) (seconds float64, bytes int64) {
	for _, element := range s.Elements {
		total := 0.0
		for _, task := range element.Tasks {
			total, bytes = total+f.Tasks[task].Seconds, max(bytes, f.Memory(f.Tasks[task], cpus))
		}
		seconds = max(seconds, total*max(1, float64(f.Threads)/float64(cpus)))
	}
	return (timeMargin*seconds + spareSeconds) * float64(int(1)<<s.TimeDoublings),
		(memoryMargin*bytes + spareBytes) << s.MemoryDoublings
}

// Attempt is the newest try that Slurm was given at a task. Its ID is 0 if there was none.
type Attempt struct {
	Submission
	Index int
	State slurm.State
	Log   string // empty if the element never started
}

// IsActive reports whether Slurm may yet produce the task's result.
func (a Attempt) IsActive() bool { return !a.State.IsOver() }

// Attempts asks Slurm how some tasks stand. It leaves out those that were never submitted.
func (f *Folder) Attempts(ctx context.Context, tasks []int) (map[int]Attempt, error) {
	submissions, err := f.Submissions()
	if err != nil {
		return nil, err
	}
	attempts := map[int]Attempt{}
	for _, s := range submissions {
		for _, element := range s.Elements {
			for _, task := range element.Tasks {
				if _, wanted := slices.BinarySearch(tasks, task); wanted {
					attempts[task] = Attempt{Submission: s, Index: element.Index}
				}
			}
		}
	}
	states := map[slurm.Job]map[int]slurm.State{}
	for task, attempt := range attempts {
		if states[attempt.Job] == nil {
			if states[attempt.Job], err = attempt.States(ctx); err != nil {
				return nil, err
			}
		}
		attempt.State = states[attempt.Job][attempt.Index]
		if log := filepath.Join(logsFolder, attempt.LogName(attempt.Index)); disk.Exists(f.file(log)) {
			attempt.Log = f.shown(log)
			attempt.State = attempt.State.OrFromLog(f.file(log))
		}
		attempts[task] = attempt
	}
	return attempts, nil
}
