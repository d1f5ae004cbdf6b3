package report

import "slices"

// Rival is what PAV is set against: the cross-validation with the least
// error, or failing that the best other tuning method, or else the baseline.
func (c Comparison) Rival() Row {
	for _, suits := range []func(Row) bool{
		func(r Row) bool { return CrossValidates(r.Method) },
		func(r Row) bool { return r.Method != PAV },
	} {
		// Where no outcome is known there are no contenders, and the run's own order decides.
		candidates := append(c.contenders(), slices.DeleteFunc(slices.Clone(c.Rows), func(r Row) bool { return r.Samples > 0 })...)
		if i := slices.IndexFunc(candidates, suits); i >= 0 {
			return candidates[i]
		}
	}
	return c.Row(c.Baseline)
}

// IntervalName names a prediction's interval at a level such as 0.9.
func IntervalName(level float64) string { return levelPercent(level) + " interval" }
