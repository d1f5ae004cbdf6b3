package figure

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"workbench/internal/db"
	"workbench/internal/report"
)

func (g Gallery) intervals() Figure {
	const mostIntervals = 300
	ranked := slices.SortedStableFunc(slices.Values(g.pav().Predictions), func(a, b db.Prediction) int {
		return cmp.Compare(a.Predicted, b.Predicted)
	})
	count := len(ranked)
	ranks := make([]int, count)
	for i := range ranks {
		ranks[i] = i + 1
	}
	ranks, note := thin(ranks, mostIntervals)

	radius := vg.Length(min(4, max(1.3, 130/float64(len(ranks)))))
	bars := lines("", solid(skyBlue, min(2, radius/2)))
	var predicted, observed []point
	var values []float64
	for _, rank := range ranks {
		p, x := ranked[rank-1], float64(rank)
		values = append(values, p.Predicted, p.Lower, p.Upper, p.Observed)
		predicted = append(predicted, point{x, p.Predicted})
		if finite(p.Lower) {
			bars.name = report.IntervalName(p.Level)
			bars.pieces = append(bars.pieces, []point{{x, p.Lower}, {x, p.Upper}})
		}
		if finite(p.Observed) {
			observed = append(observed, point{x, p.Observed})
		}
	}
	p := panel{
		x:      rankAxis(g.subject()+"s, from lowest to highest prediction", count),
		y:      linearAxis(outcomeLabel(g.run), 0.05, values...),
		layers: []layer{bars, dots("pav's prediction", pavMarker, radius, predicted...)},
	}
	if len(observed) > 0 {
		p.layers = append(p.layers, dots("observed", observedMarker, max(2.2, radius), observed...))
	}
	caption := "Where two intervals overlap widely, the model cannot tell those patients apart."
	if bars.name == "" {
		caption = "There were too few training samples to give an interval at the level asked for."
	}
	return Figure{Title: "Predictions and their intervals", Caption: caption + note, panels: []panel{p}}
}

// rankAxis runs from 1 to count.
func rankAxis(label string, count int) axis {
	pad := max(0.5, 0.02*float64(count))
	a := axis{label: label, low: 1 - pad, high: float64(count) + pad}
	for _, tick := range roundTicks(a.low, a.high) {
		if rank, err := strconv.Atoi(tick.Label); err == nil && rank >= 1 && rank <= count {
			a.ticks = append(a.ticks, plot.Tick{Value: float64(rank), Label: tick.Label})
		}
	}
	return a
}
