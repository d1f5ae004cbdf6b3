package db

import (
	"context"
	"database/sql"

	"workbench/internal/record"
)

func (w *writer) saveTask(id int64, task *record.Task) {
	if task != nil {
		w.into("run_tasks", "run_id, plan, task, digest, folder")(id, task.Plan, task.Number, task.Digest, task.Folder)
	}
}

func (w *writer) saveWorker(id int64, by *record.Worker) {
	if by != nil {
		w.into("run_workers", "run_id, account, host, program_version, program_commit, threads, seconds")(
			id, by.Account, by.Host, by.ProgramVersion, by.ProgramCommit, by.Threads, by.Seconds)
	}
}

func (s *Store) readTask(ctx context.Context, id int64) (*record.Task, error) {
	found, err := collect(ctx, s.pool,
		func(t *record.Task) []any { return []any{&t.Plan, &t.Number, &t.Digest, &t.Folder} },
		`SELECT plan, task, digest, folder FROM run_tasks WHERE run_id = ?`, id)
	if len(found) == 0 {
		return nil, err
	}
	return &found[0], err
}

// Worker returns who computed a planned run, or nil if it is no such run or has not been collected.
func (s *Store) Worker(ctx context.Context, id int64) (*record.Worker, error) {
	found, err := collect(ctx, s.pool, func(w *record.Worker) []any {
		return []any{&w.Account, &w.Host, &w.ProgramVersion, &w.ProgramCommit, &w.Threads, &w.Seconds}
	}, `SELECT account, host, program_version, program_commit, threads, seconds FROM run_workers WHERE run_id = ?`, id)
	if len(found) == 0 {
		return nil, err
	}
	return &found[0], err
}

// PlannedTask is a task with its runs, in the order of its outcomes.
type PlannedTask struct {
	record.Task
	Runs []record.Run
}

// PlannedTasks returns a plan's tasks in order, checked against the log. A plan of another database has none.
func (s *Store) PlannedTasks(ctx context.Context, plan string) ([]PlannedTask, error) {
	runs, err := s.readRuns(ctx, `run_id IN (SELECT run_id FROM run_tasks WHERE plan = ?)`, plan)
	if err != nil {
		return nil, err
	}
	var ids []int64
	byID := map[int64]record.Run{}
	for _, run := range runs {
		ids, byID[run.ID] = append(ids, run.ID), run
	}
	if err := s.VerifyParts(ctx, ids, Listing); err != nil {
		return nil, err
	}
	var tasks []PlannedTask
	err = forEach(ctx, s.pool, func(rows *sql.Rows) error {
		task, id := record.Task{Plan: plan}, int64(0)
		err := rows.Scan(&id, &task.Number, &task.Digest, &task.Folder)
		if len(tasks) == 0 || tasks[len(tasks)-1].Task != task {
			tasks = append(tasks, PlannedTask{Task: task})
		}
		last := &tasks[len(tasks)-1]
		last.Runs = append(last.Runs, byID[id])
		return err
	}, `SELECT run_id, task, digest, folder FROM run_tasks WHERE plan = ? ORDER BY task, run_id`, plan)
	return tasks, s.explain(err)
}
