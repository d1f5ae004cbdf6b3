package endpoint

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/cohort"
)

const (
	// fewestToCompare keeps two short columns from agreeing by chance: 2 in 8! orders are the same or reversed.
	fewestToCompare = 8
	// roundedCopy is the correlation that a change of unit keeps after rounding, as from days to whole months.
	roundedCopy = 0.9995
)

// Disguises reports whether a column is the endpoint's number, time or class, under any name, unit or coding.
func (e Endpoint) Disguises(column cohort.Annotation, samples []string) bool {
	if column.Name == e.Column.Name || column.Name == e.Event.Name {
		return true
	}
	if e.HasNumbers() && sameQuantity(column, e.Column, samples) {
		return true
	}
	levels := LevelsOf(column, samples)
	if !e.Kind.Traits().Binary {
		return samePartition(levels, LevelsOf(e.Column, samples).Of, samples)
	}
	isYes := func(sample string) string {
		if e.Read(sample).Observed == 1 {
			return "yes"
		}
		return "no"
	}
	return samePartition(levels, isYes, samples) || samePartition(levels, e.classes.Of, samples)
}

// sameQuantity reports whether two columns lie on a line, or rank the samples alike, as a logarithm does.
func sameQuantity(a, b cohort.Annotation, samples []string) bool {
	both := slices.DeleteFunc(slices.Clone(samples), func(sample string) bool {
		return !a.Cell(sample).IsNumber() || !b.Cell(sample).IsNumber()
	})
	slices.SortFunc(both, func(s, t string) int { return cmp.Compare(a.Cell(s).Value, a.Cell(t).Value) })
	x, y := make([]float64, len(both)), make([]float64, len(both))
	for i, sample := range both {
		x[i], y[i] = a.Cell(sample).Value, b.Cell(sample).Value
	}
	if len(both) < fewestToCompare {
		return len(both) == len(samples) && slices.Equal(x, y)
	}
	if math.Abs(stat.Correlation(x, y, nil)) > roundedCopy {
		return true
	}
	direction := cmp.Compare(y[len(y)-1], y[0])
	for i := 1; i < len(x); i++ {
		if cmp.Compare(y[i], y[i-1]) != direction*cmp.Compare(x[i], x[i-1]) {
			return false
		}
	}
	return direction != 0
}

// samePartition reports whether two columns put the samples that have both into the same few classes.
func samePartition(a Levels, b func(sample string) string, samples []string) bool {
	forward, back, compared := map[string]string{}, map[string]string{}, 0
	for _, sample := range samples {
		x, y := a.Of(sample), b(sample)
		if x == "" || y == "" {
			continue
		}
		if cmp.Or(forward[x], y) != y || cmp.Or(back[y], x) != x {
			return false
		}
		forward[x], back[y] = y, x
		compared++
	}
	// Any two columns of ids agree, as do two columns that are constant within each patient.
	const mostClasses = 10
	classes := len(forward)
	return compared >= fewestToCompare && classes > 1 && classes <= mostClasses && 4*classes <= compared
}
