package figure

import (
	"fmt"
	"math"
	"slices"

	"workbench/internal/outcome"
)

// MethodCurves are the curves of one method's predicted risks.
type MethodCurves struct {
	Method string
	outcome.Curves
}

// ROC draws the ROC curves of the methods that have one, the first on top.
func ROC(methods []MethodCurves) Figure {
	p := panel{
		x: percentAxis("false positives (1 − specificity)", 1),
		y: percentAxis("true positives (sensitivity)", 1),
	}
	var curves []methodLine
	for _, m := range methods {
		if len(m.ROC) > 0 {
			points := collect(m.ROC, func(r outcome.ROCPoint) point { return point{r.FalsePositive, r.TruePositive} })
			name := fmt.Sprintf("%s (AUC %.2f)", m.Method, areaUnder(points))
			curves = append(curves, methodLine{m.Method, name, [][]point{points}})
		}
	}
	p.layers = append(p.markedLines(curves), p.diagonal("chance"))
	return Figure{
		Title: "ROC curves",
		Caption: "Suppose that everyone above some predicted probability is called a yes. For every such cut-off, " +
			"a curve shows the share of true yeses that are found (up) and the share of noes that are wrongly " +
			"called yes (across). Nearer the top left is better, and the dashed line is guessing.",
		panels: []panel{p},
	}
}

func areaUnder(points []point) float64 {
	area := 0.0
	for i := 1; i < len(points); i++ {
		area += (points[i].x - points[i-1].x) * (points[i].y + points[i-1].y) / 2
	}
	return area
}

// Calibration draws observed against predicted risk, and is clearest with one or two
// methods. The heading says in one short line what the risk is of, and may be empty.
func Calibration(heading string, methods []MethodCurves) Figure {
	caption := "Can the probabilities be taken at face value? Each mark is a group of patients with similar " +
		"predictions, and shows how often the outcome really happened to them, with a 95% interval. Marks above " +
		"the dashed line mean that the predictions were too low, and marks below it that they were too high."
	markers := markersFor(collect(methods, func(m MethodCurves) string { return m.Method }))
	var risks []float64
	var strokes, marks []layer
	leftOut := false
	for _, m := range methods {
		marker := markers[m.Method]
		bars := lines("", solid(marker.colour, 1))
		bars.pen.stroke.A = 0x80
		var points []point
		for _, bin := range m.Calibration {
			x, observed := bin.Predicted, bin.Observed
			if !finite(observed.Value) {
				leftOut = true
				continue
			}
			points, risks = append(points, point{x, observed.Value}), append(risks, x, observed.High)
			bars.pieces = append(bars.pieces, []point{{x, observed.Low}, {x, observed.High}})
		}
		if len(points) > 0 {
			strokes = append(strokes, bars, lines("", solid(marker.colour, 1.3), points))
			marks = append(marks, dots(m.Method, marker, 3.5, points...))
		}
	}
	if leftOut {
		caption += " A group in which nobody was followed to the horizon is left out."
	}
	_, highest := extent(risks)
	p := panel{heading: heading, x: percentAxis("predicted risk", highest), y: percentAxis("observed risk", highest)}
	p.layers = slices.Concat(strokes, marks, []layer{p.diagonal("perfect calibration")})
	return Figure{Title: "Calibration", Caption: caption, panels: []panel{p}}
}

// Decision draws the methods' net benefit, the first on top, beside that of treating
// all and none. The heading is as for Calibration.
func Decision(heading string, methods []MethodCurves) Figure {
	methods = slices.DeleteFunc(slices.Clone(methods), func(m MethodCurves) bool { return len(m.Decision) == 0 })
	p := decisionFrame(methods)
	p.heading = heading
	p.layers = p.markedLines(collect(methods, func(m MethodCurves) methodLine {
		treating := slices.DeleteFunc(slices.Clone(m.Decision), func(b outcome.Benefit) bool { return b.Treated == 0 })
		points := collect(treating, func(b outcome.Benefit) point { return point{b.Threshold, 100 * b.Model} })
		return methodLine{m.Method, m.Method, p.visible(points)}
	}))
	if len(methods) > 0 {
		all := collect(methods[0].Decision, func(b outcome.Benefit) point { return point{b.Threshold, 100 * b.All} })
		p.layers = append(p.layers, lines("treat all", dashed(grey), p.visible(all)...))
	}
	p.layers = append(p.layers, lines("treat none", dotted(ink, 1), p.across(0)))
	return Figure{
		Title: "Decision curve",
		Caption: "Would acting on the predictions help? Find along the bottom the risk from which you would treat a " +
			"patient. The model helps there if its net benefit is above both that of treating all and that of " +
			"treating none. A curve stops where the model would treat nobody, or where it drops out of the picture.",
		panels: []panel{p},
	}
}

// decisionFrame ends where no method treats anybody and treating all does harm. It shows only
// a little below zero, because harm grows without bound as the threshold nears 100%.
func decisionFrame(methods []MethodCurves) panel {
	lastThreshold, best := 0.0, 1.0
	for _, m := range methods {
		for _, b := range m.Decision {
			if b.All > 0 || b.Treated > 0 {
				lastThreshold = max(lastThreshold, b.Threshold)
				_, higher := extent([]float64{b.All, b.Model})
				best = max(best, 100*higher)
			}
		}
	}
	return panel{
		x: percentAxis("risk from which a patient is treated", lastThreshold),
		y: linearAxis("net benefit per 100 patients", 0.03, -0.2*best, best),
	}
}

// percentAxis holds the shares from 0 to the highest, which it rounds up to a tenth.
func percentAxis(label string, highest float64) axis {
	top := min(1, max(0.1, math.Ceil(10*highest)/10))
	a := axis{label: label, low: -0.025 * top, high: 1.025 * top, gridded: true}
	a.ticks = roundTicks(0, a.high)
	for i, tick := range a.ticks {
		a.ticks[i].Label = tickLabel(100*tick.Value) + "%"
	}
	return a
}
