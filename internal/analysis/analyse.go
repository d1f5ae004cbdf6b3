package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"workbench/internal/analysis/compute"
	"workbench/internal/db"
	"workbench/internal/record"
)

// mostAtOnce bounds how many outcomes' paths are held in memory together, and how many runs share a transaction.
const mostAtOnce = 32

// screen is the analyses of one request, checked and ready to start. It may hold just one.
type screen struct {
	plans   []*planned // in the order asked for
	batches [][]*planned
	skipped []record.Skip
}

// Analyse makes one run for each outcome, numbered in the order asked for. If only some outcomes fail,
// it returns the runs together with their Shortfall.
func (e Engine) Analyse(ctx context.Context, request Request) ([]record.Run, error) {
	s, err := e.plan(ctx, request)
	if err != nil {
		return nil, err
	}
	if err := e.checkCost(s); err != nil {
		return nil, err
	}
	if err := e.startAndFinish(ctx, s, request.Note); err != nil {
		return nil, e.abandon(ctx, err, s.unfinished()...)
	}
	runs := make([]record.Run, len(s.plans))
	for i, plan := range s.plans {
		if runs[i], err = e.Store.Run(ctx, plan.run.ID); err != nil {
			return nil, err
		}
	}
	return runs, request.Shortfall(runs, s.skipped)
}

// Shortfall is the error of a request that got less than it asked for: a run failed, or an outcome that it
// named was skipped. A request for all outcomes asks only for those that are usable.
func (r Request) Shortfall(runs []record.Run, skipped []record.Skip) error {
	var causes []string
	for _, run := range runs {
		if run.Status == record.Failed {
			causes = append(causes, fmt.Sprintf("run %d failed: %s", run.ID, run.Message))
		}
	}
	asked := len(runs)
	if r.Outcomes != nil {
		asked += len(skipped)
		for _, skip := range skipped {
			causes = append(causes, skip.Reason)
		}
	}
	switch {
	case len(causes) == 0:
		return nil
	case asked == 1:
		return errors.New(causes[0])
	}
	return fmt.Errorf("there are no results for %d of the %d outcomes; the first cause: %s", len(causes),
		asked, causes[0])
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

// start records every run as unfinished. The first goes alone, as the others name it as their screen.
func (e Engine) start(ctx context.Context, s *screen, note string) error {
	first := s.plans[0]
	if len(s.plans)+len(s.skipped) > 1 {
		first.run.ScreenID, first.setup.Skipped = record.NewScreen, s.skipped
	}
	if err := e.startTogether(ctx, s.plans[:1], note); err != nil {
		return err
	}
	for plans := range slices.Chunk(s.plans[1:], mostAtOnce) {
		for _, plan := range plans {
			plan.run.ScreenID = first.run.ID
		}
		if err := e.startTogether(ctx, plans, note); err != nil {
			return err
		}
	}
	return nil
}

func (e Engine) startTogether(ctx context.Context, plans []*planned, note string) error {
	starts := make([]db.Start, len(plans))
	for i, plan := range plans {
		starts[i] = db.Start{Run: plan.run, Setup: plan.setup}
	}
	ids, err := e.Store.StartRuns(ctx, starts, note)
	if err != nil {
		return err
	}
	for i, plan := range plans {
		plan.run.ID, plan.run.Status = ids[i], record.Unfinished
	}
	return nil
}

func (s *screen) unfinished() []record.Run {
	var runs []record.Run
	for _, plan := range s.plans {
		if plan.run.Status == record.Unfinished {
			runs = append(runs, plan.run)
		}
	}
	return runs
}

// startAndFinish begins to compute while the runs' start is still on its way to the disk.
func (e Engine) startAndFinish(ctx context.Context, s *screen, note string) error {
	f := &finisher{Engine: e, screen: s, started: sync.OnceValue(func() error { return e.start(ctx, s, note) })}
	defer func() { e.announce(f.warnings) }()
	finish := f.storeMeanwhile
	if s.plans[0].run.Settings.StoresPaths() {
		finish = f.storeInTurn
	}
	computing, stop := context.WithCancel(ctx)
	defer stop()
	go func() {
		if f.started() != nil {
			stop()
		}
	}()
	err := finish(computing)
	return cmp.Or(f.started(), err)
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
