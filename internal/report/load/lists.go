package load

import (
	"context"

	"workbench/internal/db"
	"workbench/internal/record"
	"workbench/internal/report"
)

// Runs lists the matching runs, oldest first.
func Runs(ctx context.Context, store *db.Store, filter db.RunFilter) ([]record.Run, error) {
	runs, err := store.Runs(ctx, filter)
	if err != nil {
		return nil, err
	}
	return runs, store.VerifyParts(ctx, idsOf(runs), db.Listing)
}

// History reads the held-out errors of the analyses among runs. It checks their summaries only,
// so it stays quick with many runs.
func History(ctx context.Context, store *db.Store, runs []record.Run) ([]report.PastRun, error) {
	if err := store.VerifyParts(ctx, idsOf(runs), db.Listing, db.Summaries); err != nil {
		return nil, err
	}
	var history []report.PastRun
	for _, run := range runs {
		if run.Kind != record.KindAnalysis {
			continue
		}
		past, err := pastRun(ctx, store, run)
		if err != nil {
			return nil, err
		}
		history = append(history, past)
	}
	return history, nil
}

func pastRun(ctx context.Context, store *db.Store, run record.Run) (past report.PastRun, err error) {
	past.Run = run
	if past.Errors, err = store.Comparisons(ctx, run.ID, run.MainEvaluation()); err != nil {
		return past, err
	}
	if past.Measures, err = store.Measures(ctx, run.ID, run.MainEvaluation()); err != nil || len(past.Measures) > 0 {
		return past, err
	}
	inSample, err := store.Comparisons(ctx, run.ID, record.InSample)
	past.Measures = report.MeasuresFromErrors(past.Errors, inSample)
	return past, err
}

// History reads the analyses of the run's outcome, in every version of its dataset. Only an analysis has any.
func (w Whole) History(ctx context.Context) ([]report.PastRun, error) {
	if w.Kind != record.KindAnalysis {
		return nil, nil
	}
	runs, err := w.store.Runs(ctx, db.RunFilter{Dataset: w.Dataset, Outcome: w.Outcome, Kind: record.KindAnalysis})
	if err != nil {
		return nil, err
	}
	return History(ctx, w.store, runs)
}

func idsOf(runs []record.Run) []int64 {
	ids := make([]int64, len(runs))
	for i, run := range runs {
		ids[i] = run.ID
	}
	return ids
}
