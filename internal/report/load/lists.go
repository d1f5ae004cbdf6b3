package load

import (
	"context"
	"maps"
	"slices"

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
	isOther := func(run record.Run) bool { return run.Kind != record.KindAnalysis }
	return pastRuns(ctx, store, slices.DeleteFunc(slices.Clone(runs), isOther))
}

// pastRuns reads the summary of each run's main evaluation.
func pastRuns(ctx context.Context, store *db.Store, runs []record.Run) ([]report.PastRun, error) {
	ids := map[record.Evaluation][]int64{}
	for _, run := range runs {
		ids[run.MainEvaluation()] = append(ids[run.MainEvaluation()], run.ID)
	}
	summaries := map[int64]db.Summary{}
	for evaluation, some := range ids {
		found, err := store.Summaries(ctx, some, evaluation)
		if err != nil {
			return nil, err
		}
		maps.Copy(summaries, found)
	}
	lackingMeasures := slices.DeleteFunc(idsOf(runs), func(id int64) bool { return summaries[id].Measures != nil })
	inSample, err := store.Summaries(ctx, lackingMeasures, record.InSample)
	var past []report.PastRun
	for _, run := range runs {
		summary := summaries[run.ID]
		if summary.Measures == nil {
			summary.Measures = report.MeasuresFromErrors(summary.Comparisons, inSample[run.ID].Comparisons)
		}
		past = append(past, report.PastRun{Run: run, Errors: summary.Comparisons, Measures: summary.Measures})
	}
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
