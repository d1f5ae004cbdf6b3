package db

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"slices"

	"workbench/internal/record"
)

// ErrEnded means that another program has recorded the end of the run.
var ErrEnded = errors.New("it has ended already")

// Ending is what became of a run's computation.
type Ending struct {
	Run     record.Run
	Results record.Results // of a failure, only the Worker
	Failure string         // why there are no results
}

// FinishRun stores a run's results and marks it done.
func (s *Store) FinishRun(ctx context.Context, run record.Run, results record.Results) error {
	return s.EndRuns(ctx, Ending{Run: run, Results: results})
}

// EndRuns marks runs as done or failed, all or none. Their results may have taken hours,
// so it waits for other programs until it is cancelled.
func (s *Store) EndRuns(ctx context.Context, endings ...Ending) error {
	stores := make([]func(*writer) error, len(endings))
	for i, ending := range endings {
		paths := encodePaths(ending.Results) // while the lock is taken and the other rows are written
		stores[i] = func(w *writer) error {
			w.endRun(ending.Run, ending.Status(), ending.Failure)
			w.saveWorker(ending.Run.ID, ending.Results.Worker)
			if ending.Status() == record.Done {
				w.saveResults(ending.Run, ending.Results)
				w.savePaths(ending.Run.ID, paths)
			}
			return nil
		}
	}
	return s.writeWithin(ctx, math.MaxInt64, stores...)
}

// Status is the one that the ending gives its run.
func (e Ending) Status() record.Status {
	if e.Failure != "" {
		return record.Failed
	}
	return record.Done
}

func (w *writer) saveResults(run record.Run, results record.Results) {
	insertPrediction := w.intoLater("predictions",
		"run_id, evaluation, method, sample, group_id, observed, predicted, t, r, at_grid_edge, lower, upper, level")
	// Rows that arrive in the order of their key are appended, which is quickest and fills their pages.
	inKeyOrder := func(a, b record.Prediction) int {
		return cmp.Or(cmp.Compare(a.Evaluation, b.Evaluation), cmp.Compare(a.Method, b.Method))
	}
	for _, p := range slices.SortedStableFunc(slices.Values(results.Predictions), inKeyOrder) {
		insertPrediction(run.ID, string(p.Evaluation), p.Method, p.Sample, p.Group, p.Observed, p.Predicted, p.T, p.R,
			sql.NullBool{Bool: p.AtGridEdge, Valid: !math.IsNaN(p.T)}, p.Lower, p.Upper, p.Level)
	}
	insertComparison := w.into("comparisons",
		"run_id, evaluation, method, position, n_samples, n_groups, mean_abs_error, sd_abs_error, rmse, seconds")
	for position, c := range results.Comparisons {
		insertComparison(run.ID, c.Evaluation, c.Method, position, c.Samples, c.Groups, c.MeanAbsError, c.SDAbsError, c.RMSE, c.Seconds)
	}
	insertMeasure := w.into("measures", "run_id, evaluation, method, measure, value, lower, upper")
	for _, m := range results.Measures {
		insertMeasure(run.ID, m.Evaluation, m.Method, m.Name, m.Value, m.Lower, m.Upper)
	}
	insertWeight := w.intoLater("blend_weights", "run_id, evaluation, fold, view, position, group_id, weight, g")
	for position, b := range results.Blend {
		insertWeight(run.ID, b.Evaluation, b.Fold, b.View, position, orNull(b.Group), b.Weight, b.G)
	}
	w.saveWarnings("result_warnings", run.ID, results.Warnings)
	if g := results.Guarantee; g != nil {
		w.into("guarantee_checks", "run_id, n_tests, n_no_oracle, n_factor3_held, n_gaussian_held, n_at_smallest_t")(
			run.ID, g.Tests, g.NoOracle, g.Factor3Held, g.GaussianHeld, g.AtSmallestT)
	}
}

// AbandonRun marks a run as failed or interrupted.
func (s *Store) AbandonRun(ctx context.Context, run record.Run, status record.Status, message string) error {
	return s.write(ctx, func(w *writer) error {
		w.endRun(run, status, message)
		return nil
	})
}

func (w *writer) endRun(run record.Run, status record.Status, message string) {
	var ended bool
	w.err = w.tx.QueryRowContext(w.ctx, `SELECT count(*) FROM run_endings WHERE run_id = ?`, run.ID).Scan(&ended)
	if ended {
		w.err = fmt.Errorf("run %d: %w", run.ID, ErrEnded)
	}
	w.about(run, "run-"+string(status), "")
	w.into("run_endings", "run_id, status, message")(run.ID, status, message)
}
