package analysis

import (
	"context"

	"golang.org/x/sync/errgroup"

	"workbench/internal/analysis/compute"
	"workbench/internal/db"
	"workbench/internal/heap"
	"workbench/internal/record"
)

// answered is a run whose answer has yet to be stored.
type answered struct {
	run *record.Run
	compute.Answer
}

// storeAnswers ends runs, all or none, and sets their status.
func (e Engine) storeAnswers(ctx context.Context, answers ...answered) error {
	endings := make([]db.Ending, len(answers))
	for i, a := range answers {
		endings[i] = db.Ending{Run: *a.run, Results: a.Results, Failure: a.Failure}
	}
	if err := e.Store.EndRuns(ctx, endings...); err != nil {
		return err
	}
	for i, a := range answers {
		a.run.Status, a.run.Message = endings[i].Status(), a.Failure
	}
	return nil
}

// finisher computes and stores the runs of a screen.
type finisher struct {
	Engine
	screen   *screen
	started  func() error     // waits until the runs are recorded as unfinished
	warnings []record.Warning // of the runs that are stored
}

// computeEach passes on the answers of one batch after another.
func (f *finisher) computeEach(ctx context.Context, use func([]answered) error) error {
	finished := 0
	for _, batch := range f.screen.batches {
		progress := f.progressWithin(finished, len(batch), len(f.screen.plans))
		answers, err := compute.AnalyseEach(ctx, jobFor(batch), progress)
		if err != nil {
			return err
		}
		named := make([]answered, len(batch))
		for i, plan := range batch {
			named[i] = answered{&plan.run, answers[i]}
		}
		if err := use(named); err != nil {
			return err
		}
		finished += len(batch)
	}
	return nil
}

func (f *finisher) store(ctx context.Context, answers ...answered) error {
	if err := f.started(); err != nil {
		return err
	}
	if err := f.storeAnswers(ctx, answers...); err != nil {
		return err
	}
	for _, a := range answers {
		f.warnings = append(f.warnings, a.Results.Warnings...)
	}
	return nil
}

// storeInTurn holds as little as it can in memory, since paths are large.
func (f *finisher) storeInTurn(ctx context.Context) error {
	return f.computeEach(ctx, func(answers []answered) error {
		heap.Reclaim() // Storing then reuses the solver's memory.
		for _, a := range answers {
			if err := f.store(ctx, a); err != nil {
				return err
			}
		}
		return nil
	})
}

// storeMeanwhile stores all the answers that are waiting, in one transaction, while the next are computed.
func (f *finisher) storeMeanwhile(ctx context.Context) error {
	waiting := make(chan answered, mostAtOnce)
	both, ctx := errgroup.WithContext(ctx)
	both.Go(func() error {
		defer close(waiting)
		return f.computeEach(ctx, func(answers []answered) error {
			for _, a := range answers {
				select {
				case waiting <- a:
				case <-ctx.Done():
					return ctx.Err()
				}
			}
			return nil
		})
	})
	both.Go(func() error {
		for first := range waiting {
			answers := []answered{first}
			for range len(waiting) {
				answers = append(answers, <-waiting)
			}
			if err := f.store(ctx, answers...); err != nil {
				return err
			}
		}
		return nil
	})
	return both.Wait()
}
