package db

import (
	"context"
	"database/sql"
	"encoding/json"

	"workbench/internal/record"
)

// ofRuns picks the rows of the runs in a runList.
const ofRuns = `run_id IN (SELECT value FROM json_each(?))`

func runList(ids []int64) string {
	list, _ := json.Marshal(ids) // whole numbers always encode
	return string(list)
}

// Summary is how each method did in one evaluation of a run.
type Summary struct {
	Comparisons []record.Comparison // in the order of the methods
	Measures    []record.Measure    // by method and then by name; format 1 stored none
}

// Summaries returns those of some runs, by run. It makes two queries, however many runs there are.
func (s *Store) Summaries(ctx context.Context, ids []int64, evaluation record.Evaluation) (map[int64]Summary, error) {
	byRun := map[int64]Summary{}
	var id int64
	err := forEach(ctx, s.pool, func(rows *sql.Rows) error {
		c := record.Comparison{Evaluation: evaluation}
		err := rows.Scan(&id, &c.Method, &c.Samples, &c.Groups,
			nanIfNull{&c.MeanAbsError}, nanIfNull{&c.SDAbsError}, nanIfNull{&c.RMSE}, &c.Seconds)
		byRun[id] = Summary{Comparisons: append(byRun[id].Comparisons, c)}
		return err
	}, `SELECT run_id, method, n_samples, n_groups, mean_abs_error, sd_abs_error, rmse, seconds
		FROM comparisons WHERE `+ofRuns+` AND evaluation = ? ORDER BY run_id, position`, runList(ids), evaluation)
	if err != nil {
		return nil, err
	}
	return byRun, forEach(ctx, s.pool, func(rows *sql.Rows) error {
		m := record.Measure{Evaluation: evaluation}
		err := rows.Scan(&id, &m.Method, &m.Name, &m.Value, nanIfNull{&m.Lower}, nanIfNull{&m.Upper})
		byRun[id] = Summary{byRun[id].Comparisons, append(byRun[id].Measures, m)}
		return err
	}, `SELECT run_id, method, measure, value, lower, upper
		FROM measures JOIN comparisons USING (run_id, evaluation, method)
		WHERE `+ofRuns+` AND evaluation = ? ORDER BY run_id, position, measure`, runList(ids), evaluation)
}

// Summary returns that of one run.
func (s *Store) Summary(ctx context.Context, id int64, evaluation record.Evaluation) (Summary, error) {
	byRun, err := s.Summaries(ctx, []int64{id}, evaluation)
	return byRun[id], err
}

// Predictions returns a run's predictions, by method and then by sample.
func (s *Store) Predictions(ctx context.Context, id int64, evaluation record.Evaluation) ([]record.Prediction, error) {
	return collect(ctx, s.pool, func(p *record.Prediction) []any {
		p.Evaluation = evaluation
		return []any{
			&p.Method, &p.Sample, &p.Group, nanIfNull{&p.Observed}, &p.Predicted, nanIfNull{&p.T}, nanIfNull{&p.R},
			&p.AtGridEdge, nanIfNull{&p.Lower}, nanIfNull{&p.Upper}, nanIfNull{&p.Level}, &p.Fold, nanIfNull{&p.Time},
		}
	}, `SELECT p.method, sample, group_id, observed, predicted, t, r, coalesce(at_grid_edge, 0), lower, upper, level,
			coalesce(CASE WHEN evaluation = 'kfold' THEN fold END, ?), time
		FROM predictions p JOIN comparisons USING (run_id, evaluation, method) LEFT JOIN run_samples USING (run_id, sample)
		WHERE run_id = ? AND evaluation = ? ORDER BY position, sample`, record.NoFold, id, evaluation)
}

// BlendWeights returns those of all of a run's training sets, each in the order of the views.
func (s *Store) BlendWeights(ctx context.Context, id int64) ([]record.BlendWeight, error) {
	return collect(ctx, s.pool, func(b *record.BlendWeight) []any {
		return []any{&b.Evaluation, &b.Fold, &b.Group, &b.View, &b.Weight, &b.G}
	}, `SELECT evaluation, fold, coalesce(group_id, ''), view, weight, g
		FROM blend_weights WHERE run_id = ? ORDER BY position`, id)
}

// ResultWarnings returns the warnings that a run gave while it computed. Its Setup has the others.
func (s *Store) ResultWarnings(ctx context.Context, id int64) ([]record.Warning, error) {
	return s.readWarnings(ctx, "result_warnings", id)
}

// Guarantee returns the counts of a simulation on an orthonormal design, or nil for any other run.
func (s *Store) Guarantee(ctx context.Context, id int64) (*record.Guarantee, error) {
	found, err := collect(ctx, s.pool, func(g *record.Guarantee) []any {
		return []any{&g.Tests, &g.NoOracle, &g.Factor3Held, &g.GaussianHeld, &g.AtSmallestT}
	}, `SELECT n_tests, n_no_oracle, n_factor3_held, n_gaussian_held, n_at_smallest_t FROM guarantee_checks WHERE run_id = ?`, id)
	if len(found) == 0 {
		return nil, err
	}
	return &found[0], err
}

// Results returns all that a run stored when it finished.
func (s *Store) Results(ctx context.Context, run record.Run) (record.Results, error) {
	var results record.Results
	for _, evaluation := range run.Evaluations() {
		summary, err := s.Summary(ctx, run.ID, evaluation)
		if err != nil {
			return record.Results{}, err
		}
		predictions, err := s.Predictions(ctx, run.ID, evaluation)
		if err != nil {
			return record.Results{}, err
		}
		paths, err := s.Paths(ctx, run.ID, evaluation, "")
		if err != nil {
			return record.Results{}, err
		}
		results.Measures = append(results.Measures, summary.Measures...)
		results.Comparisons = append(results.Comparisons, summary.Comparisons...)
		results.Predictions = append(results.Predictions, predictions...)
		results.Paths = append(results.Paths, paths...)
	}
	var err error
	if results.Blend, err = s.BlendWeights(ctx, run.ID); err != nil {
		return record.Results{}, err
	}
	if results.Warnings, err = s.ResultWarnings(ctx, run.ID); err != nil {
		return record.Results{}, err
	}
	results.Guarantee, err = s.Guarantee(ctx, run.ID)
	return results, err
}
