package db

import (
	"context"
	"database/sql"
	"math"
	"strconv"

	"workbench/internal/parallel"
	"workbench/internal/record"
)

// FinishRun stores a run's results and marks it done. They may have taken hours,
// so it waits for other programs until it is cancelled.
func (s *Store) FinishRun(ctx context.Context, run record.Run, results record.Results) error {
	points := encodePaths(results.Paths) // before the lock is taken
	return s.writeWithin(ctx, math.MaxInt64, func(w *writer) error {
		w.endRun(run, record.Done, "")
		insertPrediction := w.into("predictions",
			"run_id, evaluation, method, sample, group_id, observed, predicted, t, r, at_grid_edge, lower, upper, level")
		for _, p := range results.Predictions {
			insertPrediction(run.ID, string(p.Evaluation), p.Method, p.Sample, p.Group, p.Observed, p.Predicted, p.T, p.R,
				sql.NullBool{Bool: p.AtGridEdge, Valid: !math.IsNaN(p.T)}, p.Lower, p.Upper, p.Level)
		}
		insertPath := w.into("paths", "run_id, evaluation, sample, intercept, norm, selected, points")
		for i, p := range results.Paths {
			insertPath(run.ID, p.Evaluation, p.Sample, p.Intercept, p.Norm, p.Selected, points[i])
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
		insertWeight := w.into("blend_weights", "run_id, evaluation, fold, view, position, group_id, weight, g")
		for position, b := range results.Blend {
			insertWeight(run.ID, b.Evaluation, b.Fold, b.View, position, orNull(b.Group), b.Weight, b.G)
		}
		w.saveWarnings("result_warnings", run.ID, results.Warnings)
		if g := results.Guarantee; g != nil {
			w.into("guarantee_checks", "run_id, n_tests, n_no_oracle, n_factor3_held, n_gaussian_held, n_at_smallest_t")(
				run.ID, g.Tests, g.NoOracle, g.Factor3Held, g.GaussianHeld, g.AtSmallestT)
		}
		return nil
	})
}

// AbandonRun marks a run as failed or interrupted.
func (s *Store) AbandonRun(ctx context.Context, run record.Run, status record.Status, message string) error {
	return s.write(ctx, func(w *writer) error {
		w.endRun(run, status, message)
		return nil
	})
}

func (w *writer) endRun(run record.Run, status record.Status, message string) {
	w.about(run, "run-"+string(status), "")
	w.into("run_endings", "run_id, status, message")(run.ID, status, message)
}

func encodePaths(paths []record.Path) []string {
	encoded := make([]string, len(paths))
	parallel.Ranges(len(paths), func(from, to int) {
		var buffer []byte
		for i := from; i < to; i++ {
			buffer = appendPoints(buffer[:0], paths[i])
			encoded[i] = string(buffer)
		}
	})
	return encoded
}

// appendPoints writes [[fit,r,admissible],…] with the shortest digits that read back exactly.
func appendPoints(text []byte, path record.Path) []byte {
	text = append(text, '[')
	for k := range path.Fit {
		if k > 0 {
			text = append(text, ',')
		}
		text = strconv.AppendFloat(append(text, '['), path.Fit[k], 'g', -1, 64)
		text = strconv.AppendFloat(append(text, ','), path.R[k], 'g', -1, 64)
		if path.Admissible[k] {
			text = append(text, ",1]"...)
		} else {
			text = append(text, ",0]"...)
		}
	}
	return append(text, ']')
}
