package compute

import (
	"fmt"
	"math"
	"slices"

	"workbench/internal/record"
)

// Tolerance is how far a recomputed number may lie from the stored one: as a
// share of the outcome's standard deviation for a prediction, and of its own size for t and r.
const Tolerance = 1e-6

// recordKey identifies a prediction, a path (no method) or a summary (no sample). For a measure or a weight, the
// last two fields name that instead.
type recordKey struct {
	evaluation     record.Evaluation
	method, sample string
}

func (k recordKey) String() string {
	text := string(k.evaluation)
	for _, part := range []string{k.method, k.sample} {
		if part != "" {
			text += ", " + part
		}
	}
	return text
}

// comparer keeps the largest difference seen.
type comparer struct {
	record.Replay
	scale float64
}

// Compare sets recomputed results against stored ones. The scale is the yardstick for predictions.
func Compare(stored, recomputed record.Results, grid []float64, scale float64) record.Replay {
	c := &comparer{scale: scale}
	pairUp(c, stored.Paths, recomputed.Paths, func(p record.Path) recordKey { return recordKey{p.Evaluation, "", p.Sample} }, c.comparePaths)
	pathsAgree := c.LargestDifference <= Tolerance
	pairUp(c, stored.Predictions, recomputed.Predictions,
		func(p record.Prediction) recordKey { return recordKey{p.Evaluation, p.Method, p.Sample} },
		func(key recordKey, a, b record.Prediction) {
			c.comparePredictions(key, a, b)
			if steps := slices.Index(grid, a.T) - slices.Index(grid, b.T); steps != 0 {
				c.MovedSelection++
				if pathsAgree && (steps == 1 || steps == -1) {
					c.NearTies++
				}
			}
		})
	pairUp(c, stored.Comparisons, recomputed.Comparisons,
		func(s record.Comparison) recordKey { return recordKey{s.Evaluation, s.Method, ""} }, c.compareSummaries)
	if len(stored.Measures) > 0 { // A run of format 1 stored none.
		pairUp(c, stored.Measures, recomputed.Measures,
			func(m record.Measure) recordKey { return recordKey{m.Evaluation, m.Method, m.Name} }, c.compareMeasures)
	}
	pairUp(c, stored.Blend, recomputed.Blend,
		func(b record.BlendWeight) recordKey { return recordKey{b.Evaluation, b.View, foldName(b.Fold)} },
		func(key recordKey, a, b record.BlendWeight) { c.differ(a.Weight, b.Weight, 1, "blend's weight", key) })
	if a, b := stored.Guarantee, recomputed.Guarantee; (a == nil) != (b == nil) || a != nil && *a != *b {
		c.note(1, "counts of the guarantee", recordKey{evaluation: record.Simulated})
	}
	c.Tolerance, c.Agrees = Tolerance, c.LargestDifference <= Tolerance
	return c.Replay
}

// pairUp compares the records that both sides have. One without a partner counts as a difference of 1.
func pairUp[R any](c *comparer, stored, recomputed []R, keyOf func(R) recordKey, compare func(recordKey, R, R)) {
	unmatched := make(map[recordKey]R, len(recomputed))
	for _, item := range recomputed {
		unmatched[keyOf(item)] = item
	}
	for _, item := range stored {
		key := keyOf(item)
		if partner, found := unmatched[key]; found {
			compare(key, item, partner)
			delete(unmatched, key)
		} else {
			c.note(1, "a record that is only stored", key)
		}
	}
	for key := range unmatched {
		c.note(1, "a record that is not stored", key)
	}
}

func (c *comparer) note(difference float64, what string, key recordKey) {
	c.Compared++
	if difference > c.LargestDifference {
		c.LargestDifference, c.Where = min(difference, math.MaxFloat64), fmt.Sprintf("%s (%s)", what, key)
	}
}

// differ notes |a − b|/yardstick. Two absent numbers agree, and one absent number differs by 1.
func (c *comparer) differ(a, b, yardstick float64, what string, key recordKey) {
	switch {
	case math.IsNaN(a) != math.IsNaN(b):
		c.note(1, what, key)
	case a == b:
		c.note(0, what, key)
	case !math.IsNaN(a):
		c.note(math.Abs(a-b)/yardstick, what, key)
	}
}

// sizeOf is the yardstick for r, with a floor below which r is rounding noise around zero.
func (c *comparer) sizeOf(a, b float64) float64 { return max(a, b, 1e-12*c.scale) }

func (c *comparer) comparePaths(key recordKey, a, b record.Path) {
	for k := range a.Fit {
		c.differ(a.Intercept+a.Fit[k], b.Intercept+b.Fit[k], c.scale, "a prediction on the path", key)
		c.differ(a.R[k], b.R[k], c.sizeOf(a.R[k], b.R[k]), "r on the path", key)
	}
	if a.Selected == b.Selected && !slices.Equal(a.Admissible, b.Admissible) {
		c.note(1, "the admissible points", key)
	}
}

func (c *comparer) comparePredictions(key recordKey, a, b record.Prediction) {
	c.differ(a.Observed, b.Observed, c.scale, "the observed outcome", key)
	c.differ(a.Time, b.Time, max(a.Time, b.Time), "the time", key)
	c.differ(a.Predicted, b.Predicted, c.scale, "the prediction", key)
	c.differ(a.Lower, b.Lower, c.scale, "the interval", key)
	c.differ(a.Upper, b.Upper, c.scale, "the interval", key)
	c.differ(a.T, b.T, max(a.T, b.T), "the selected t", key)
	c.differ(a.R, b.R, c.sizeOf(a.R, b.R), "the selected r", key)
}

func (c *comparer) compareSummaries(key recordKey, a, b record.Comparison) {
	c.differ(a.MeanAbsError, b.MeanAbsError, c.scale, "the mean error", key)
	c.differ(a.SDAbsError, b.SDAbsError, c.scale, "the sd of the error", key)
	c.differ(a.RMSE, b.RMSE, c.scale, "the RMSE", key)
}

// rankSlack is how far AUC and the C-index may move. Predictions that tie in exact arithmetic fall in
// either order by rounding, and each such pair moves them by a step.
const rankSlack = 5e-3

func (c *comparer) compareMeasures(key recordKey, a, b record.Measure) {
	yardstick := max(math.Abs(a.Value), math.Abs(b.Value), 1)
	if a.Name == "auc" || a.Name == "c_index" {
		yardstick = rankSlack / Tolerance
	}
	c.differ(a.Value, b.Value, yardstick, "a measure", key)
}

func foldName(fold int) string {
	if fold == record.NoFold {
		return ""
	}
	return fmt.Sprintf("fold %d", fold)
}
