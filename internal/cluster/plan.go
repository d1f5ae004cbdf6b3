package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"workbench/internal/analysis/compute"
	"workbench/internal/disk"
	"workbench/internal/provenance"
)

// Work is what is to become one task. All jobs of a plan have the same features, and a sample has the same
// values in each.
type Work struct {
	Job      compute.Job
	Outcomes []string
	Cost     Cost
}

// task is the content of a task's file.
type task struct {
	Plan           string
	Number         int
	Job            compute.Job // without its features and their values
	Rows           []int       // of the job's samples, in the file of values
	FeaturesDigest string
	ValuesDigest   string
}

// Create makes the folder, or takes an empty one, and keeps other plans out of it.
func Create(name, database string, access disk.Access) (*Folder, error) {
	path, err := disk.Absolute(name)
	if err != nil {
		return nil, err
	}
	f := &Folder{Name: name, Path: path, access: access, Manifest: Manifest{
		Layout: layout, ID: rand.Text(), Database: database, ProgramVersion: provenance.Version(),
	}}
	if err := CheckVacant(name); err != nil {
		return nil, err
	}
	err = disk.MakeFolder(path, access)
	if err == nil {
		err = disk.NewFolder(f.file(tasksFolder), access)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot make the plan's folder: %w; name another with --plan", err)
	}
	return f, nil
}

// CheckVacant refuses a name under which a plan would mix with other files.
func CheckVacant(name string) error {
	entries, err := os.ReadDir(name)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("cannot use %s for a plan: %w; name a new or empty folder", name, errors.Unwrap(err))
	case len(entries) > 0:
		return fmt.Errorf("%s is not empty, and a plan needs a folder of its own; name a new one, "+
			"or use `workbench collect` if this one holds a plan already", name)
	}
	return nil
}

// WriteTasks writes all that workers need, and lists the tasks. They cannot start before Publish.
func (f *Folder) WriteTasks(ctx context.Context, works []Work) (err error) {
	var values [][]float64
	rowOf := map[string]int{}
	tasks := make([]task, len(works))
	for number, work := range works {
		t := task{Plan: f.ID, Number: number, Job: work.Job}
		for i, id := range work.Job.IDs {
			if _, listed := rowOf[id]; !listed {
				rowOf[id], values = len(values), append(values, work.Job.X[i])
			}
			t.Rows = append(t.Rows, rowOf[id])
		}
		t.Job.Features, t.Job.X = nil, nil
		tasks[number] = t
	}
	featuresDigest, featuresErr := f.writeSealed(featuresFile, works[0].Job.Features)
	valuesDigest, valuesErr := f.writeValues(values)
	if err := errors.Join(featuresErr, valuesErr); err != nil {
		return err
	}
	f.Threads = works[0].Job.Settings.Threads
	for number, t := range tasks {
		t.FeaturesDigest, t.ValuesDigest = featuresDigest, valuesDigest
		entry := Entry{Number: number, Outcomes: works[number].Outcomes, Cost: works[number].Cost}
		entry.Digest, err = f.writeSealed(taskFile(number), t)
		if err != nil || ctx.Err() != nil {
			return errors.Join(err, ctx.Err())
		}
		f.Tasks = append(f.Tasks, entry)
	}
	return disk.MakeFolder(f.file(resultsFolder), f.access)
}

// Publish writes the manifest, which makes the folder a plan.
func (f *Folder) Publish() error { return f.writeJSON(manifestFile, f.Manifest) }

// Remove deletes the plan's own files, and then the folder if nothing else is in it.
func (f *Folder) Remove() {
	for _, name := range []string{
		manifestFile, featuresFile, valuesFile, submissionsFile, tasksFolder, resultsFolder, logsFolder,
	} {
		_ = os.RemoveAll(f.file(name)) // What is left does no harm.
	}
	_ = os.Remove(f.Path)
}

func (f *Folder) readTask(number int, digest string) (t task, err error) {
	if err := f.readSealed(taskFile(number), digest, &t); err != nil {
		return task{}, fmt.Errorf("%w; copy the plan again from where it was made, or plan anew", err)
	}
	return t, nil
}
