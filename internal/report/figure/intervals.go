package figure

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"

	"workbench/internal/record"
	"workbench/internal/report"
)

// intervals has a row for each patient, the highest prediction at the top.
func (g Gallery) intervals() Figure {
	const mostRows = 200
	primary := g.judged.Primary()
	ranked := slices.SortedStableFunc(slices.Values(primary.Predictions), func(a, b record.Prediction) int {
		return cmp.Compare(b.Predicted, a.Predicted)
	})
	shown, note := thin(ranked, mostRows)
	radius := vg.Length(min(4, max(1.2, 100/float64(len(shown)))))
	bars := lines("", solid(skyBlue, radius/2))
	var predicted, observed []point
	var values []float64
	for i, p := range shown {
		y := rowHeight(i)
		values = append(values, p.Predicted, p.Lower, p.Upper, p.Observed)
		predicted = append(predicted, point{p.Predicted, y})
		if finite(p.Lower) {
			bars.name = report.IntervalName(p.Level)
			bars.pieces = append(bars.pieces, []point{{p.Lower, y}, {p.Upper, y}})
		}
		if finite(p.Observed) {
			observed = append(observed, point{p.Observed, y})
		}
	}
	p := panel{
		heading: note,
		x:       linearAxis(outcomeLabel(g.run), 0.05, values...),
		y:       g.patientAxis(shown),
		layers:  []layer{bars, dots(primary.Method+"'s prediction", g.markers[primary.Method], radius, predicted...)},
	}
	if len(observed) > 0 {
		p.layers = append(p.layers, dots("observed", observedMarker, max(2, radius), observed...))
	}
	if g.judged.IsRisk() {
		p.x = linearAxis("predicted probability", 0.05, 0, 1)
		p.layers = p.layers[:2] // an outcome of 0 or 1 is no point on this axis
		return Figure{
			Title: "Predicted probabilities", panels: []panel{p},
			Caption: "Each mark is one " + g.subject() + ", and shows " + g.judged.Predicts() + ".",
		}
	}
	caption := "Each row is one " + g.subject() + ", and its bar is the range in which the true value is expected. " +
		"Where two bars overlap widely, the model cannot tell those two apart."
	if bars.name == "" {
		caption = "There were too few training samples to give an interval at the level asked for."
	}
	return Figure{Title: "Predictions and their intervals", Caption: caption, panels: []panel{p}}
}

// patientAxis names the patients if there is room.
func (g Gallery) patientAxis(shown []record.Prediction) axis {
	const mostNames = 18
	a := rowAxis(g.subject()+"s, in order of prediction", collect(shown, func(p record.Prediction) string { return p.Sample }))
	if len(shown) > mostNames {
		pad := 0.02 * float64(len(shown))
		a.ticks, a.low, a.high = nil, a.low-pad, a.high+pad
	}
	return a
}
