// Package covariate turns clinical variables, such as age, sex and stage, into
// the columns of a regression. A Coding is fitted on training samples and
// applied unchanged to any others.
package covariate

import (
	"math"
	"slices"
)

// Column is one covariate's raw values, by sample. It has Numbers or Levels, not both.
type Column struct {
	Name    string
	Numbers []float64 // NaN is missing; nothing is infinite
	Levels  []string  // "" is missing
}

// Categorical reports whether the column holds levels rather than numbers.
func (c Column) Categorical() bool { return c.Levels != nil }

// Term is one coded column. Its raw value is the covariate's number or, for a
// level, 1 if the sample has that level and 0 if it has another.
type Term struct {
	Covariate string
	Level     string  // "" for a number
	Fill      float64 // the raw value of a missing number, and of a missing or unseen level
	Scaling
}

// Coding maps raw covariates to coded columns. The zero Coding has none.
type Coding struct {
	codes []code // one for each raw column
}

// code is what the training samples showed of one covariate.
type code struct {
	terms     []Term
	levels    []string // sorted, one for each term
	low, high float64  // the range of a number; NaN if it was always missing
}

// Count returns the number of coded columns when every sample trains. No subset gives more.
func Count(columns []Column) int {
	count := 0
	for _, column := range columns {
		if column.Categorical() {
			count += len(distinctLevels(column.Levels))
		} else {
			count++
		}
	}
	return count
}

// Fit learns a coding from some rows. A number is filled with its mean and
// standardised. Each level becomes a 0/1 column less its mean, and none is dropped.
func Fit(columns []Column, rows []int) Coding {
	var coding Coding
	for _, column := range columns {
		if column.Categorical() {
			coding.codes = append(coding.codes, fitLevels(column.Name, pick(column.Levels, rows)))
		} else {
			coding.codes = append(coding.codes, fitNumber(column.Name, pick(column.Numbers, rows)))
		}
	}
	return coding
}

func fitNumber(name string, values []float64) code {
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(known) == 0 {
		return code{terms: []Term{{Covariate: name}}, low: math.NaN(), high: math.NaN()}
	}
	fill := Standardise(known).Centre
	for i, value := range values {
		if math.IsNaN(value) {
			values[i] = fill
		}
	}
	term := Term{Covariate: name, Fill: fill, Scaling: Scaling{Centre: fill, Scale: Standardise(values).Scale}}
	return code{terms: []Term{term}, low: slices.Min(known), high: slices.Max(known)}
}

func fitLevels(name string, values []string) code {
	counts := map[string]int{}
	for _, value := range values {
		counts[value]++
	}
	fitted := code{levels: distinctLevels(values)}
	for _, level := range fitted.levels {
		share := float64(counts[level]) / float64(len(values)-counts[""])
		fitted.terms = append(fitted.terms,
			Term{Covariate: name, Level: level, Fill: share, Scaling: Scaling{Centre: share, Scale: 1}})
	}
	return fitted
}

// Terms describes the coded columns, in their order.
func (c Coding) Terms() []Term {
	var terms []Term
	for _, code := range c.codes {
		terms = append(terms, code.terms...)
	}
	return terms
}

// Apply codes some rows, and returns a slice for each. The columns may hold new
// patients, but must have the order and the types of those that were fitted.
func (c Coding) Apply(columns []Column, rows []int) [][]float64 {
	width := len(c.Terms())
	coded := make([][]float64, len(rows))
	for k, row := range rows {
		coded[k] = make([]float64, 0, width)
		for j, code := range c.codes {
			for _, term := range code.terms {
				coded[k] = append(coded[k], term.Apply(code.raw(term, columns[j], row)))
			}
		}
	}
	return coded
}

func (c code) raw(term Term, column Column, row int) float64 {
	switch {
	case !column.Categorical():
		if math.IsNaN(column.Numbers[row]) {
			return term.Fill
		}
		return column.Numbers[row]
	case column.Levels[row] == term.Level:
		return 1
	case c.hasLevel(column.Levels[row]):
		return 0
	}
	return term.Fill
}

func (c code) hasLevel(level string) bool {
	_, found := slices.BinarySearch(c.levels, level)
	return found
}

func distinctLevels(values []string) []string {
	levels := slices.Compact(slices.Sorted(slices.Values(values)))
	return slices.DeleteFunc(levels, func(level string) bool { return level == "" })
}

func pick[T any](values []T, rows []int) []T {
	picked := make([]T, len(rows))
	for k, row := range rows {
		picked[k] = values[row]
	}
	return picked
}
