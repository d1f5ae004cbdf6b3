package figure

import (
	"fmt"
	"slices"

	"workbench/internal/outcome"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/report"
)

// mostPoints bounds one method's points in a figure. More would only hide each other.
const mostPoints = 2000

// thin keeps at most limit items, evenly spread, and returns a heading that says so.
func thin[T any](items []T, limit int) (kept []T, note string) {
	if len(items) <= limit {
		return items, ""
	}
	for i := range limit {
		kept = append(kept, items[i*(len(items)-1)/(limit-1)])
	}
	return kept, fmt.Sprintf("Only %s of %s are drawn, picked at even steps",
		phrase.Thousands(limit), phrase.Thousands(len(items)))
}

func withOutcome(predictions []record.Prediction) []record.Prediction {
	return slices.DeleteFunc(slices.Clone(predictions), func(p record.Prediction) bool { return !finite(p.Observed) })
}

func (g Gallery) methods() Figure {
	names, baseline := g.judged.Methods(), g.judged.Baseline
	estimates := collect(g.judged.Rows, func(row report.Row) outcome.Estimate { return row.Loss })
	var reach []float64
	for _, e := range estimates {
		reach = append(reach, e.Value, e.High)
	}
	p := panel{x: sizeAxis(lossLabel(g.run), reach...), y: rowAxis("", names)}
	if baseline.Method != "" {
		p.layers = []layer{lines("baseline ("+baseline.Method+")", dashed(grey), p.upright(baseline.Loss.Value))}
	}
	intervals := lines("", solid(ink, 1.1))
	var means []layer
	for i, e := range estimates {
		if finite(e.Low) {
			intervals.name = "95% interval"
			intervals.pieces = append(intervals.pieces, []point{{max(0, e.Low), rowHeight(i)}, {e.High, rowHeight(i)}})
		}
		means = append(means, dots("", g.markers[names[i]], 4.5, point{e.Value, rowHeight(i)}))
	}
	p.layers = append(append(p.layers, intervals), means...)
	return Figure{
		Title: report.Capitalised(g.judged.LossLabel()) + " of each method",
		Caption: "Further left means less error. The dashed line is the error without expression, " +
			"so expression helps only where a mark lies left of it.",
		panels: []panel{p},
	}
}

func (g Gallery) observed() Figure {
	title, known := "Predicted against observed", "observed "
	rows := []report.Row{g.judged.Primary()}
	if g.run.Kind == record.KindSimulation {
		title, known = "Predicted against true", "true "
		rows = []report.Row{g.judged.Rival(), g.pav()}
	}
	var p panel
	var observed, predicted []float64
	for _, row := range rows {
		var shown []record.Prediction
		shown, p.heading = thin(withOutcome(row.Predictions), mostPoints)
		points := collect(shown, func(s record.Prediction) point { return point{s.Observed, s.Predicted} })
		for _, at := range points {
			observed, predicted = append(observed, at.x), append(predicted, at.y)
		}
		p.layers = append(p.layers, cloud(row.Method, g.markers[row.Method], points, len(points)))
	}
	p.x = linearAxis(known+outcomeLabel(g.run), 0.05, observed...)
	p.y = linearAxis("predicted "+outcomeLabel(g.run), 0.03, append(predicted, p.x.low, p.x.high)...)
	p.layers = append(p.layers, p.diagonal("perfect prediction"))
	return Figure{
		Title: title,
		Caption: fmt.Sprintf("Each mark is one %s. The closer the marks lie to the dashed line, the better the "+
			"predictions. A flat or shapeless cloud means that they tell little.", g.subject()),
		panels: []panel{p},
	}
}

// diagonal is y = x, for a vertical axis that holds the horizontal one.
func (p panel) diagonal(name string) layer {
	return lines(name, dashed(grey), []point{{p.x.low, p.x.low}, {p.x.high, p.x.high}})
}

func (g Gallery) errors() Figure {
	rival := g.judged.Rival()
	rivalErrors := map[string]float64{}
	for _, p := range rival.Predictions {
		rivalErrors[p.Sample] = p.AbsError()
	}
	pairs := collect(withOutcome(g.pav().Predictions), func(p record.Prediction) point { return point{rivalErrors[p.Sample], p.AbsError()} })
	shown, note := thin(pairs, mostPoints)
	var sizes []float64
	for _, at := range shown {
		sizes = append(sizes, at.x, at.y)
	}
	unit := " (" + errorUnit(g.run) + ")"
	p := panel{heading: note, x: sizeAxis("error of "+rival.Method+unit, sizes...), y: sizeAxis("error of pav"+unit, sizes...)}
	p.layers = []layer{p.diagonal("")}
	for _, side := range []struct {
		name   string
		marker marker
		lacks  func(point) bool
	}{
		{"pav is closer", pavMarker, func(at point) bool { return at.y >= at.x }},
		{rival.Method + " is closer", g.markers[rival.Method], func(at point) bool { return at.y <= at.x }},
		{"tied", observedMarker, func(at point) bool { return at.y != at.x }},
	} {
		if count := len(slices.DeleteFunc(slices.Clone(pairs), side.lacks)); count > 0 {
			name := side.name + ": " + phrase.Thousands(count)
			p.layers = append(p.layers, cloud(name, side.marker, slices.DeleteFunc(slices.Clone(shown), side.lacks), len(shown)))
		}
	}
	return Figure{
		Title:   fmt.Sprintf("Each %s's error, pav against %s", g.subject(), rival.Method),
		Caption: fmt.Sprintf("Each mark is one %s. Below the dashed line pav came closer, above it %s did.", g.subject(), rival.Method),
		panels:  []panel{p},
	}
}
