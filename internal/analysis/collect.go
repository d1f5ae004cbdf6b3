package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"workbench/internal/cluster"
	"workbench/internal/db"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// Collection is a plan's tasks as the database knows them.
type Collection struct {
	Folder *cluster.Folder
	Tasks  []Task // by number
	Stored int    // the runs that were ended through this Collection

	warnings []record.Warning // of those runs
}

// Task is one of a plan's tasks, and how it stands.
type Task struct {
	db.PlannedTask
	Fault   error           // why its result was refused
	Attempt cluster.Attempt // if Slurm was asked
}

// IsMissing reports whether a run still waits for the task. One that was retracted waits for nothing.
func (t Task) IsMissing() bool { return slices.ContainsFunc(t.Runs, awaitsResults) }

func awaitsResults(run record.Run) bool { return run.Status == record.Unfinished && !run.Retracted }

// Missing lists the numbers of the missing tasks, in ascending order.
func (c *Collection) Missing() []int {
	var numbers []int
	for _, task := range c.Tasks {
		if task.IsMissing() {
			numbers = append(numbers, task.Number)
		}
	}
	return numbers
}

// Runs lists all of the plan's runs, in order.
func (c *Collection) Runs() []record.Run {
	var runs []record.Run
	for _, task := range c.Tasks {
		runs = append(runs, task.Runs...)
	}
	slices.SortFunc(runs, func(a, b record.Run) int { return int(a.ID - b.ID) })
	return runs
}

// OpenCollection finds a plan's runs, and refuses a folder that does not describe them.
func (e Engine) OpenCollection(ctx context.Context, folder *cluster.Folder) (*Collection, error) {
	tasks, err := e.Store.PlannedTasks(ctx, folder.ID)
	if err != nil {
		return nil, err
	}
	if len(tasks) == 0 {
		return nil, fmt.Errorf("this database does not know the plan in %s, which says that it was made for %s; "+
			"name that with --db, or plan anew if it has since been put back to an older copy", folder.Name, folder.Database)
	}
	agree := slices.EqualFunc(tasks, folder.Tasks, func(task db.PlannedTask, entry cluster.Entry) bool {
		return task.Number == entry.Number && task.Digest == entry.Digest &&
			slices.EqualFunc(task.Runs, entry.Runs, func(run record.Run, id int64) bool { return run.ID == id })
	})
	if !agree {
		return nil, fmt.Errorf("the plan.json in %s does not list the tasks that the database recorded, "+
			"so nothing was stored; copy it again from where the plan was made, or plan anew", folder.Name)
	}
	c := &Collection{Folder: folder}
	for _, task := range tasks {
		c.Tasks = append(c.Tasks, Task{PlannedTask: task})
	}
	return c, nil
}

// Collect stores every result that has arrived and is not yet stored. A result that fails its checks
// becomes its task's Fault, and does not stop the others.
func (e Engine) Collect(ctx context.Context, c *Collection) error {
	for _, number := range c.Missing() {
		task := &c.Tasks[number]
		result, err := c.Folder.Result(number, task.Digest)
		task.Fault = err
		if errors.Is(err, cluster.ErrNoResult) {
			task.Fault = nil
		}
		if err != nil {
			continue
		}
		if err := e.storeResult(ctx, c, task, result); err != nil {
			return err
		}
		if e.Progress != nil {
			e.Progress(len(c.Tasks)-len(c.Missing()), len(c.Tasks))
		}
	}
	return nil
}

// AnnounceWarnings passes on those of the runs that were stored, each once.
func (e Engine) AnnounceWarnings(c *Collection) { e.announce(c.warnings) }

func (e Engine) storeResult(ctx context.Context, c *Collection, task *Task, result cluster.Result) error {
	doubts, err := e.checkSincePlanning(ctx, task.Runs[0], result)
	if err != nil {
		return err
	}
	for i, answer := range result.Answers {
		run := &task.Runs[i]
		if !awaitsResults(*run) {
			continue
		}
		answer.Results.Warnings = slices.Concat(doubts, answer.Results.Warnings)
		answer.Results.Worker = &result.Worker
		err = e.storeAnswers(ctx, answered{run, answer})
		switch {
		case err == nil:
			c.Stored, c.warnings = c.Stored+1, append(c.warnings, answer.Results.Warnings...)
		case errors.Is(err, db.ErrEnded): // Another collect got there first.
			*run, err = e.Store.Run(ctx, run.ID)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// checkSincePlanning warns of what has changed between a task's planning and its collection.
// The runs of one task have the same samples, so any of them stands for all.
func (e Engine) checkSincePlanning(
	ctx context.Context, run record.Run, result cluster.Result,
) ([]record.Warning, error) {
	excluded, err := e.Store.Excluded(ctx, run.Dataset)
	if err != nil {
		return nil, err
	}
	var used []string
	for _, exclusion := range excluded {
		if slices.Contains(result.Samples, exclusion.Sample) {
			used = append(used, exclusion.Sample)
		}
	}
	var warnings []record.Warning
	if len(used) > 0 {
		warnings = append(warnings, warningf("excluded since planning",
			"the results use %s excluded since they were planned (%s), so they cannot predict; "+
				"run the analysis again, which will leave them out", phrase.Count(len(used), "sample"), phrase.Few(used)))
	}
	if by := result.Worker; by.ProgramCommit != run.ProgramCommit {
		warnings = append(warnings, warningf("another build",
			"a worker ran commit %s of workbench, and the plan was made by %s; `workbench replay` checks a run",
			by.ProgramCommit, run.ProgramCommit))
	}
	return warnings, nil
}
