package analysis

import (
	"context"
	"runtime"
	"slices"

	"workbench/internal/analysis/compute"
	"workbench/internal/record"
)

// mostAtOnce bounds how many outcomes' paths are held in memory together.
const mostAtOnce = 32

// Analyse makes one run for each outcome, numbered in the order asked for.
func (e Engine) Analyse(ctx context.Context, request Request) ([]record.Run, error) {
	plans, err := e.plan(ctx, request)
	if err != nil {
		return nil, err
	}
	var warnings []record.Warning
	for _, plan := range plans {
		warnings = append(warnings, plan.setup.Warnings...)
	}
	e.announce(warnings)
	batches := shareDecompositions(plans)
	if err := e.checkCost(batches); err != nil {
		return nil, err
	}
	if err := e.startAndFinish(ctx, plans, batches, request.Note); err != nil {
		var open []record.Run
		for _, plan := range plans {
			if plan.run.Status == record.Unfinished {
				open = append(open, plan.run)
			}
		}
		return nil, e.abandon(ctx, err, open...)
	}
	runs := make([]record.Run, len(plans))
	for i, plan := range plans {
		if runs[i], err = e.Store.Run(ctx, plan.run.ID); err != nil {
			return nil, err
		}
	}
	return runs, nil
}

// shareDecompositions batches the outcomes that have the same samples, covariates and folds.
func shareDecompositions(plans []*planned) [][]*planned {
	var batches [][]*planned
	for _, plan := range plans {
		at := slices.IndexFunc(batches, func(batch []*planned) bool {
			return len(batch) < mostAtOnce && batch[0].job.SharesWith(plan.job)
		})
		if at < 0 {
			at, batches = len(batches), append(batches, nil)
		}
		batches[at] = append(batches[at], plan)
	}
	return batches
}

func (e Engine) startAndFinish(ctx context.Context, plans []*planned, batches [][]*planned, note string) (err error) {
	for _, plan := range plans {
		if plan.run.ID, err = e.Store.StartRun(ctx, plan.run, plan.setup, note); err != nil {
			return err
		}
		plan.run.Status = record.Unfinished
	}
	finished := 0
	for _, batch := range batches {
		if err := e.finish(ctx, batch, e.progressWithin(finished, len(batch), len(plans))); err != nil {
			return err
		}
		finished += len(batch)
	}
	return nil
}

func (e Engine) finish(ctx context.Context, batch []*planned, progress compute.Progress) error {
	results, err := compute.Analyse(ctx, jobFor(batch), progress)
	if err != nil {
		return err
	}
	runtime.GC() // Storing then reuses the solver's memory, which costs less than fresh pages.
	var warnings []record.Warning
	defer func() { e.announce(warnings) }()
	for i, plan := range batch {
		if err := e.Store.FinishRun(ctx, plan.run, results[i]); err != nil {
			return err
		}
		plan.run.Status = record.Done
		warnings = append(warnings, results[i].Warnings...)
	}
	return nil
}

// jobFor joins the jobs of a batch.
func jobFor(batch []*planned) compute.Job {
	job := batch[0].job
	job.Outcomes = nil
	for _, plan := range batch {
		job.Outcomes = append(job.Outcomes, plan.job.Outcomes...)
	}
	return job
}
