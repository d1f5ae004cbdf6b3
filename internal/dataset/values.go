package dataset

import (
	"fmt"
	"math"
	"slices"

	"workbench/internal/parallel"
)

// Values sums up a matrix.
type Values struct {
	Min, Max float64 // NaN if every value is missing
	Whole    bool    // all are whole numbers
}

// Survey reads every value.
func Survey(rows [][]float64) Values {
	byRow := make([]Values, len(rows))
	parallel.Ranges(len(rows), func(from, to int) {
		for i := from; i < to; i++ {
			byRow[i] = surveyRow(rows[i])
		}
	})
	all := surveyRow(nil)
	for _, v := range byRow {
		all = Values{min(all.Min, v.Min), max(all.Max, v.Max), all.Whole && v.Whole}
	}
	if all.Min > all.Max {
		return Values{Min: math.NaN(), Max: math.NaN()}
	}
	return all
}

// surveyRow passes over missing values, as every comparison with NaN is false.
func surveyRow(row []float64) Values {
	low, high := math.Inf(1), math.Inf(-1)
	for _, x := range row {
		if x < low {
			low = x
		}
		if x > high {
			high = x
		}
	}
	return Values{low, high, !slices.ContainsFunc(row, func(x float64) bool { return math.Floor(x) < x })}
}

// largestLogValue lies far above any expression value on a log scale: log₂ of 10⁹ reads is 30.
const largestLogValue = 100

// ScaleWarning says if the values do not look logged.
func (v Values) ScaleWarning() string {
	switch {
	case !(v.Max > largestLogValue):
		return ""
	case v.Min >= 0 && v.Whole:
		return fmt.Sprintf("the values look like raw counts (whole numbers up to %.0f); "+
			"consider `run --transform log-cpm`", v.Max)
	case v.Min >= 0:
		return fmt.Sprintf("the values look like unlogged intensities (up to %.6g); consider `run --transform log2`",
			v.Max)
	}
	return fmt.Sprintf("the values look like unlogged intensities (%.6g to %.6g), "+
		"but --transform refuses negative values; "+
		"consider a logged version of the data", v.Min, v.Max)
}
