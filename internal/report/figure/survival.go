package figure

import (
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"workbench/internal/outcome"
)

// thirdPens draw the low, middle and high third of risk.
var thirdPens = []pen{
	solid(blue, 1.6),
	{stroke: purple, width: 1.6, dashes: []vg.Length{6, 2}},
	dotted(vermilion, 1.8),
}

// censoringMarker is a short upright stroke.
var censoringMarker = marker{colour: ink, corners: 2, turn: 90, waist: 0.14}

// KaplanMeier draws the groups that one method's held-out risks form, with their numbers at risk.
// The time's label is the user's name for it, with any unit.
func KaplanMeier(method, timeLabel string, horizon float64, groups []outcome.RiskGroup) Figure {
	const mostMarks = 150 // on one curve; more would hide it
	caption := "The patients are split into thirds by their predicted risk. Each curve shows the share of a third that " +
		"has had no event yet. The further the curves part, with the high third lowest, the more the prediction " +
		"tells. Patients with equal risks stay together, so the thirds can differ in size."
	times := []float64{horizon}
	censored := dots("censored", censoringMarker, 2.2)
	thinned := false
	var curves []layer
	for _, group := range groups {
		stairs, marks := survivalCurve(group.Steps)
		times = append(times, stairs[len(stairs)-1].x)
		curves = append(curves, lines(group.Name, thirdPens[group.Third], stairs))
		shown, _ := thin(marks, mostMarks)
		censored.pieces, thinned = append(censored.pieces, shown), thinned || len(shown) < len(marks)
	}
	if thinned {
		caption += " Only some of the censored patients are marked."
	}
	p := panel{
		heading: "Thirds of the risk that " + method + " predicted",
		x:       sizeAxis(timeLabel, times...),
		y:       percentAxis("without an event", 1),
		footer:  footer{heading: "Number at risk"},
	}
	p.layers = slices.Concat(curves, []layer{censored, lines("horizon", dashed(grey), p.upright(horizon))})
	for _, group := range groups {
		counts := collect(p.x.ticks, func(tick plot.Tick) string {
			// A tick such as 3 × 0.1 misses the time that its label names by rounding.
			return strconv.Itoa(group.AtRisk(tick.Value * (1 - 1e-14)))
		})
		p.footer.rows = append(p.footer.rows, annex{group.Name, counts})
	}
	return Figure{
		Title: "Kaplan–Meier curves by predicted risk", Caption: caption, panels: []panel{p},
		extraHeight: p.footer.height(),
	}
}

// survivalCurve returns the corners of a curve, and the points on it at which samples were censored.
func survivalCurve(steps []outcome.Step) (stairs, censored []point) {
	stairs = []point{{0, 1}}
	for _, step := range steps {
		after := point{step.Time, step.Survival}
		stairs = append(stairs, point{step.Time, stairs[len(stairs)-1].y}, after)
		if step.Censored > 0 {
			censored = append(censored, after)
		}
	}
	return stairs, censored
}
