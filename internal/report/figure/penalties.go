package figure

import (
	"fmt"
	"math"
	"slices"

	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/table"
)

func (g Gallery) penalties() Figure {
	rows := slices.DeleteFunc(slices.Clone(g.judged.Rows), func(row report.Row) bool { return !row.SelectsPenalty() })
	p := panel{
		x: penaltyAxis(g.grid),
		y: rowAxis("", collect(rows, func(row report.Row) string { return row.Method })),
	}
	p.y.high = 0.9
	var choices []point
	for i, row := range rows {
		p.layers = append(p.layers, lines("", pen{fill: g.markers[row.Method].colour}, histogram(p.x, row.Predictions, rowHeight(i))...))
		if t, single := g.singleChoice(row); single {
			choices = append(choices, point{math.Log10(t), rowHeight(i) - 0.02*(p.y.high-p.y.low)})
		}
	}
	caption := fmt.Sprintf("The taller a bar, the more %ss the method gave that penalty. "+
		"For %s of them pav took the smallest or the largest penalty that was tried.", g.subject(), table.Percent(g.pav().EdgeShare))
	if len(choices) > 0 {
		p.layers = append(p.layers, dots("its choice when trained on all patients", marker{colour: ink, corners: 3, turn: 90}, 3.2, choices...))
		if g.run.Kind == record.KindAnalysis && slices.ContainsFunc(g.run.Settings.Methods, report.CrossValidates) {
			caption += " Cross-validation gives everyone the same penalty, but chooses it anew " +
				"whenever other patients are held out."
		}
	}
	return Figure{Title: "The penalties that were chosen", Caption: caption, panels: []panel{p}}
}

// singleChoice is the penalty that a method with one t for everyone picks when it is given every training sample.
func (g Gallery) singleChoice(row report.Row) (t float64, single bool) {
	if g.run.Kind == record.KindAnalysis {
		row = g.inSample.Row(row.Method)
	}
	if g.run.Kind == record.KindSimulation || !row.ChoosesOnce() {
		return 0, false
	}
	return row.Predictions[0].T, true
}

// histogram returns the bars of one row, standing on base. Even one selection gets a bar that can be seen.
func histogram(x axis, predictions []record.Prediction, base float64) [][]point {
	const (
		bins              = 50*(1+2*penaltyMargin) + 1 // so that a bin is centred on each end of the grid
		tallest, shortest = 0.72, 0.04
	)
	counts := make([]float64, bins)
	for _, p := range predictions {
		if report.HasPenalty(p) {
			counts[cell(x.share(math.Log10(p.T)), bins)]++
		}
	}
	var bars [][]point
	width, most := (x.high-x.low)/(bins-1), slices.Max(counts)
	for bin, count := range counts {
		if count > 0 {
			left, top := x.low+(float64(bin)-0.45)*width, base+max(shortest, tallest*count/most)
			right := left + 0.9*width
			bars = append(bars, []point{{left, base}, {left, top}, {right, top}, {right, base}})
		}
	}
	return bars
}
