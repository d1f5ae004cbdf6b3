package dataset

import (
	"fmt"
	"math"
)

// Values sums up a matrix.
type Values struct {
	Min, Max float64 // NaN if every value is missing
	Whole    bool    // all are whole numbers
}

// Survey reads every value.
func Survey(rows [][]float64) Values {
	v := Values{Min: math.Inf(1), Max: math.Inf(-1), Whole: true}
	for _, row := range rows {
		for _, x := range row {
			// Comparisons with NaN are false, so missing values change nothing.
			if x < v.Min {
				v.Min = x
			}
			if x > v.Max {
				v.Max = x
			}
			if v.Whole && math.Floor(x) < x {
				v.Whole = false
			}
		}
	}
	if v.Min > v.Max {
		return Values{Min: math.NaN(), Max: math.NaN()}
	}
	return v
}

// largestLogValue lies far above any expression value on a log scale: log₂ of 10⁹ reads is 30.
const largestLogValue = 100

// ScaleWarning says if the values do not look logged.
func (v Values) ScaleWarning() string {
	switch {
	case !(v.Max > largestLogValue):
		return ""
	case v.Min >= 0 && v.Whole:
		return fmt.Sprintf("the values look like raw counts (whole numbers up to %.0f); consider `run --transform log-cpm`", v.Max)
	case v.Min >= 0:
		return fmt.Sprintf("the values look like unlogged intensities (up to %.6g); consider `run --transform log2`", v.Max)
	}
	return fmt.Sprintf("the values look like unlogged intensities (%.6g to %.6g), but --transform refuses negative values; "+
		"consider a logged version of the data", v.Min, v.Max)
}
