package report

import (
	"cmp"
	"strconv"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// The states of a Task.
const (
	TaskCollected = "collected"
	TaskMissing   = "missing"
)

// Task is one task of a plan.
type Task struct {
	Number  int
	Runs    []record.Run
	Seconds float64 // as estimated, like Bytes
	Bytes   int64
	State   string
	Why     string // it is missing
	Log     string
}

// Planned lists a new plan's tasks, with what each should take.
func Planned(tasks []Task) table.Document {
	return table.Only(table.Of("tasks", tasks, append(taskFields(),
		table.For("seconds", "time", func(t Task) table.Cell {
			return table.Number(t.Seconds).Shown(phrase.Duration(t.Seconds))
		}),
		table.For("memory_bytes", "memory", func(t Task) table.Cell {
			return table.Int(t.Bytes).Shown(phrase.Bytes(t.Bytes))
		}),
	)...))
}

// Tasks says how a plan's tasks stand, or only the missing ones.
func Tasks(tasks []Task, onlyMissing bool) table.Document {
	shown := only(tasks, func(t Task) bool { return !onlyMissing || t.State == TaskMissing })
	return table.Only(table.Of("tasks", shown, append(taskFields(),
		table.For("state", "", func(t Task) table.Cell { return table.Text(t.State) }),
		table.For("reason", "why it is missing", func(t Task) table.Cell { return table.TextOrNull(t.Why) }),
		table.For("log", "", func(t Task) table.Cell { return table.TextOrNull(t.Log) }),
	)...))
}

func taskFields() []table.Field[Task] {
	return []table.Field[Task]{
		table.For("task", "task", func(t Task) table.Cell { return table.Int(t.Number) }),
		table.For("n_outcomes", "outcomes", func(t Task) table.Cell { return table.Int(len(t.Runs)) }),
		table.For("", "first", func(t Task) table.Cell { return table.Text(t.Runs[0].Outcome) }),
		table.For("run_ids", "", func(t Task) table.Cell {
			ids := make([]string, len(t.Runs))
			for i, run := range t.Runs {
				ids[i] = strconv.FormatInt(run.ID, 10)
			}
			return table.Text(strings.Join(ids, " "))
		}),
		table.For("n_samples", "samples", func(t Task) table.Cell { return table.Int(t.Runs[0].Samples) }),
	}
}

// Worked describes a task that has a result.
func Worked(number int, outcomes []string, by record.Worker) table.Document {
	return table.Only(table.Record("task",
		table.Is("task", "task", table.Int(number)),
		table.Is("n_outcomes", "outcomes", table.Int(len(outcomes)).Shown(phrase.Few(outcomes))),
		table.Is("host", "host", table.Text(by.Host)),
		table.Is("threads", "threads", table.Int(by.Threads)),
		table.Is("seconds", "seconds", table.Short(by.Seconds)),
	))
}

// taskRecord describes the task of a planned run and, once that is collected, who computed it.
func taskRecord(task record.Task, worker *record.Worker) table.Table {
	by := cmp.Or(worker, &record.Worker{})
	return table.Record("task",
		table.Is("task", "task", table.Int(task.Number)),
		table.Is("plan_folder", "planned in", table.Text(task.Folder)),
		table.Is("task_sha256", "its digest", table.Text(task.Digest)),
		table.Is("worker_account", "worker's account", table.TextOrNull(by.Account)),
		table.Is("worker_host", "worker's host", table.TextOrNull(by.Host)),
		table.Is("worker_version", "worker's version", table.TextOrNull(by.ProgramVersion)),
		table.Is("worker_commit", "worker's commit", table.TextOrNull(by.ProgramCommit)),
		table.Is("worker_threads", "worker's threads", table.IntOrNull(by.Threads)),
	)
}
