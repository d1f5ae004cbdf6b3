package layout

import (
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/items"
)

// enoughValues is how many it takes for a column's range, or its being whole numbers, to be no accident.
const enoughValues = 10

// spread summarises values from some rows spread over a table.
type spread struct {
	count             int
	low, median, high float64
	whole             bool
}

func summarise(rows [][]float64, slots []int) spread {
	const rowsToTry = 500
	var values []float64
	for i := 0; i < len(rows); i += 1 + len(rows)/rowsToTry {
		values = append(values, items.Filter(cohort.Pick(rows[i], slots), isPresent)...)
	}
	if len(values) == 0 {
		return spread{}
	}
	slices.Sort(values)
	whole := !slices.ContainsFunc(values, func(value float64) bool { return value != math.Trunc(value) })
	return spread{len(values), values[0], values[len(values)/2], values[len(values)-1], whole}
}

// resembles reports whether one column could be another of the samples.
func (s spread) resembles(samples spread) bool {
	if s.count == 0 || samples.count == 0 {
		return true
	}
	margin := (samples.high - samples.low) / 2
	if s.count < enoughValues {
		margin = 10 * max(margin, math.Abs(samples.median))
	}
	return (s.whole == samples.whole || s.count < enoughValues) && samples.low-margin <= s.median &&
		s.median <= samples.high+margin
}
