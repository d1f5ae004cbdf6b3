package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"workbench/internal/record"
	"workbench/internal/report"
)

const choiceCaption = "Each mark is the penalty that one method chose. The shading is a margin that PAV uses for its " +
	"choice: it takes the point on the thick line where the shading is narrowest. The shading does not say how " +
	"certain the prediction is."

func pathCaption(run record.Run) string {
	const asPenaltyGrows = "changes from a weak penalty (left) to a strong one (right). "
	if report.TargetOf(run).IsRisk() {
		return "The line shows how this patient's ridge score " + asPenaltyGrows +
			"A higher score gives a higher probability. " + choiceCaption
	}
	return "The line shows how this patient's prediction " + asPenaltyGrows + choiceCaption
}

// Path draws one sample's path, with each method's selection for that sample.
func Path(run record.Run, grid []float64, path record.Path, selections []record.Prediction) Figure {
	p := newCurve(run, grid, path, selections).panel(run)
	p.heading = retractedHeading(run, "Sample "+path.Sample+", "+report.EvaluationName(path.Evaluation))
	return Figure{Title: "Path of sample " + path.Sample, Caption: pathCaption(run), panels: []panel{p}}
}

// curve is a path in the units of its axes.
type curve struct {
	x, y       axis
	points     []point
	bounds     []float64
	admissible []bool
	selections []record.Prediction // those that lie on the path
	observed   float64             // NaN if it is not known, or not on the path's scale
	ofScore    bool                // the path is of a score, from which a probability is made
}

// newCurve fits the frame to the path and the outcome. The bounds would dwarf both.
func newCurve(run record.Run, grid []float64, path record.Path, selections []record.Prediction) curve {
	c := curve{x: penaltyAxis(grid), admissible: path.Admissible, observed: math.NaN()}
	c.points, c.bounds = make([]point, len(grid)), make([]float64, len(grid))
	for k, t := range grid {
		c.points[k], c.bounds[k] = point{math.Log10(t), path.Intercept + path.Fit[k]}, path.Bound(k, t)
	}
	c.ofScore = report.TargetOf(run).IsRisk()
	for _, selection := range selections {
		if !c.ofScore {
			c.observed = selection.Observed
		}
		if report.HasPenalty(selection) {
			c.selections = append(c.selections, selection)
		}
	}
	c.y = linearAxis("", 0.2, append(collect(c.points, func(p point) float64 { return p.y }), c.observed)...)
	return c
}

// place finds where a selection lies.
func (c curve) place(selection record.Prediction) point {
	at := point{math.Log10(selection.T), selection.Predicted}
	if !c.ofScore {
		return at
	}
	return slices.MinFunc(c.points, func(a, b point) int { return cmp.Compare(math.Abs(a.x-at.x), math.Abs(b.x-at.x)) })
}

// panel has the same layers for every sample of a run, though some may be empty.
func (c curve) panel(run record.Run) panel {
	p := panel{x: c.x, y: c.y}
	p.y.label = "predicted " + outcomeLabel(run)
	if c.ofScore {
		p.y.label = "ridge score (not a probability)"
	}
	observed := lines("", dashed(ink))
	if finite(c.observed) {
		observed = lines("observed", dashed(ink), p.across(c.observed))
	}
	p.layers = []layer{
		lines("PAV's bound (not a confidence interval)", pen{fill: paleBlue}, c.band()),
		lines("PAV may choose", solid(skyBlue, 5), c.admissibleStretches()...),
		lines("", solid(ink, 1.1), c.points),
		observed,
	}
	markers := markersFor(collect(c.selections, func(s record.Prediction) string { return s.Method }))
	for _, selection := range c.selections {
		radius := vg.Length(3.6)
		if selection.Method == report.PAV {
			radius = 6 // so that it shows behind another selection of the same point
		}
		p.layers = append(p.layers, dots(selection.Method, markers[selection.Method], radius, c.place(selection)))
	}
	return p
}

// band runs along ŷ + b and back along ŷ − b.
func (c curve) band() []point {
	band := make([]point, 2*len(c.points))
	for k, at := range c.points {
		band[k], band[len(band)-1-k] = point{at.x, at.y + c.bounds[k]}, point{at.x, at.y - c.bounds[k]}
	}
	return band
}

// admissibleStretches may be several, since PAV orders the points by b and not by t.
func (c curve) admissibleStretches() [][]point {
	var stretches [][]point
	for k, at := range c.points {
		if !c.admissible[k] {
			continue
		}
		if k == 0 || !c.admissible[k-1] {
			stretches = append(stretches, nil)
		}
		stretches[len(stretches)-1] = append(stretches[len(stretches)-1], at)
	}
	return stretches
}
