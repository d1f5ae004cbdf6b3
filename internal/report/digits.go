package report

import (
	"fmt"
	"math"
	"strconv"

	"workbench/internal/outcome"
	"workbench/internal/table"
)

// decimals is how many a column of estimates shows, so that its numbers line up.
type decimals int

// unitless suits r², AUC, the C-index and the calibration slope.
const unitless decimals = 2

// decimalsFor gives three digits to a number of the given size.
func decimalsFor(size float64) decimals {
	if !(size > 0) || math.IsInf(size, 0) {
		return unitless
	}
	return decimals(max(0, 2-int(math.Floor(math.Log10(size)))))
}

// number falls back on an exponent where fixed decimals would run long.
func (d decimals) number(x float64) string {
	const longest = 7
	text := strconv.FormatFloat(x, 'f', int(d), 64)
	if len(text) > longest {
		return table.Brief(x)
	}
	return text
}

func (d decimals) signed(x float64) string {
	if x > 0 {
		return "+" + d.number(x)
	}
	return d.number(x)
}

// estimate writes "0.81 (0.74, 0.88)".
func (d decimals) estimate(e outcome.Estimate) string { return withInterval(e, d.number) }

// difference writes "+0.05 (-0.01, +0.11)".
func (d decimals) difference(e outcome.Estimate) string { return withInterval(e, d.signed) }

func withInterval(e outcome.Estimate, write func(float64) string) string {
	if math.IsNaN(e.Low) {
		return write(e.Value)
	}
	return fmt.Sprintf("%s (%s, %s)", write(e.Value), write(e.Low), write(e.High))
}

func signed(x float64) string {
	if x > 0 {
		return "+" + table.Brief(x)
	}
	return table.Brief(x)
}

func meanAndSD(mean, sd float64) table.Cell {
	if math.IsNaN(sd) {
		return table.Number(mean)
	}
	return table.Number(mean).Shown(fmt.Sprintf("%s (%s)", table.Rounded(mean), table.Rounded(sd)))
}

func twoDecimals(x float64) table.Cell {
	if x > 0 && x < 0.005 {
		return table.Number(x).Shown("<0.01")
	}
	return table.Number(x).Shown(fmt.Sprintf("%.2f", x))
}

// IntervalName names a prediction's interval at a level such as 0.9.
func IntervalName(level float64) string { return levelPercent(level) + " interval" }

func levelPercent(level float64) string { return fmt.Sprintf("%.6g%%", 100*level) }
