package figure

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"workbench/internal/table"
)

// axis spans low to high, and low < high. On a logarithmic axis both of
// these and its ticks are logarithms to base 10.
type axis struct {
	label     string
	low, high float64
	ticks     []plot.Tick
	gridded   bool // for a horizontal axis; a vertical one always is
}

// share says how far along the axis a value lies, from 0 to 1 if it is on it.
func (a axis) share(value float64) float64 { return (value - a.low) / (a.high - a.low) }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// extent returns the least and the greatest finite value, or zeros if there is none.
func extent(values []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, value := range values {
		if finite(value) {
			low, high = min(low, value), max(high, value)
		}
	}
	if low > high {
		return 0, 0
	}
	return low, high
}

// linearAxis holds the values, with a margin of the given share of their range at each end.
func linearAxis(label string, margin float64, values ...float64) axis {
	low, high := extent(values)
	pad := margin * (high - low)
	if size := max(math.Abs(low), math.Abs(high)); size < 1e-290 {
		pad = 1
	} else if high-low <= 1e-9*size {
		pad = size / 10
	}
	a := axis{label: label, low: low - pad, high: high + pad, gridded: true}
	a.ticks = roundTicks(a.low, a.high)
	return a
}

// sizeAxis is for values that cannot be negative, and starts at zero.
func sizeAxis(label string, values ...float64) axis {
	_, high := extent(values)
	if high < 1e-290 {
		high = 1
	}
	return axis{label: label, low: -0.025 * high, high: 1.08 * high, ticks: roundTicks(0, 1.08*high), gridded: true}
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten. Unlike
// plot.DefaultTicks it is quick enough to serve thousands of paths.
func roundTicks(low, high float64) []plot.Tick {
	const most = 7
	least := (high - low) / most
	if !finite(least) {
		return nil
	}
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if step*multiple >= least {
			step *= multiple
			break
		}
	}
	var ticks []plot.Tick
	for k := math.Ceil(low / step); k*step <= high && len(ticks) <= most; k++ {
		ticks = append(ticks, plot.Tick{Value: k * step, Label: tickLabel(k * step)})
	}
	return ticks
}

var shortExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

// tickLabel drops the rounding error of a round number, and writes 1e-05 as 1e-5.
func tickLabel(value float64) string {
	if value == 0 {
		return "0"
	}
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 13, 64), 64) // FormatFloat wrote it
	format := byte('f')
	if size := math.Abs(value); size < 1e-3 || size >= 1e6 {
		format = 'e'
	}
	return shortExponent.Replace(strconv.FormatFloat(value, format, -1, 64))
}

// penaltyMargin is the share of the grid's length that is left free at each end.
const penaltyMargin = 0.04

// penaltyAxis is logarithmic and holds the whole grid.
func penaltyAxis(grid []float64) axis {
	low, high := extent(logarithms(grid))
	pad := penaltyMargin * (high - low)
	if pad < 1e-9 {
		pad = 1
	}
	a := axis{label: "penalty t (no unit, log scale)", low: low - pad, high: high + pad}
	first, last := math.Ceil(a.low), math.Floor(a.high)
	if last <= first {
		for _, exponent := range []float64{low, (low + high) / 2, high} {
			a.ticks = append(a.ticks, plot.Tick{Value: exponent, Label: table.Brief(math.Pow(10, exponent))})
		}
		return a
	}
	step := math.Ceil((last - first) / 5)
	for exponent := first; exponent <= last; exponent += step {
		a.ticks = append(a.ticks, plot.Tick{Value: exponent, Label: tickLabel(math.Pow(10, exponent))})
	}
	return a
}

func logarithms(values []float64) []float64 { return collect(values, math.Log10) }

// rowAxis is vertical, and has the name at position i at height rowHeight(i).
func rowAxis(label string, names []string) axis {
	a := axis{label: label, low: rowHeight(len(names)) + 0.4, high: 0.7}
	for i, name := range names {
		a.ticks = append(a.ticks, plot.Tick{Value: rowHeight(i), Label: name})
	}
	return a
}

func rowHeight(i int) float64 { return -float64(i) }

func collect[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
