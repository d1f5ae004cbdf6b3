package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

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

// decimalsOf suits a column of outcomes, or of predictions of them: it gives three digits to their spread.
func decimalsOf(outcomes []float64) decimals { return decimalsFor(stat.StdDev(outcomes, nil)) }

// needed drops the decimals that are zero in all of the values, so that a score of 6 is not 6.00.
func (d decimals) needed(values []float64) decimals {
	most := 0
	for _, x := range values {
		_, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', int(d), 64), ".")
		most = max(most, len(strings.TrimRight(fraction, "0")))
	}
	return decimals(most)
}

// within falls back on an exponent where fixed decimals would run longer than some characters.
func (d decimals) within(longest int, x float64) string {
	text := strconv.FormatFloat(x, 'f', int(d), 64)
	if len(text) > longest {
		return table.Brief(x)
	}
	return text
}

// number is short enough to stand three to a column, as an estimate with its interval does.
func (d decimals) number(x float64) string { return unsignedZero(d.within(7, x)) }

// cell has a column to itself.
func (d decimals) cell(x float64) table.Cell {
	return table.Number(x).Shown(unsignedZero(d.within(12, x)))
}

func unsignedZero(number string) string {
	if strings.Trim(number, "-0.") == "" {
		return strings.TrimPrefix(number, "-")
	}
	return number
}

// signed keeps the sign of what rounds to zero, since it tells on which side an interval ends.
func (d decimals) signed(x float64) string {
	switch {
	case x > 0:
		return "+" + d.number(x)
	case x < 0:
		return "-" + d.number(-x)
	}
	return d.number(x)
}

// estimate writes "0.81 (0.74, 0.88)".
func (d decimals) estimate(e outcome.Estimate) string { return withInterval(e, d.number) }

// difference writes "+0.05 (-0.01, +0.11)".
func (d decimals) difference(e outcome.Estimate) string { return withInterval(e, d.signed) }

// spelt writes "0.81 (95% interval 0.74 to 0.88)", for a sentence.
func spelt(e outcome.Estimate, write func(float64) string) string {
	if math.IsNaN(e.Low) {
		return write(e.Value)
	}
	return fmt.Sprintf("%s (95%% interval %s to %s)", write(e.Value), write(e.Low), write(e.High))
}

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
	return table.Number(mean).Shown(fmt.Sprintf("%s (%s)", table.Rounded(mean), table.Brief(sd)))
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
