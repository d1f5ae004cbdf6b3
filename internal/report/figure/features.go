package figure

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// FeatureWeight is one feature's part in a model.
type FeatureWeight struct {
	Name   string
	Weight float64 // per standard deviation of the feature, in the fit on all samples
	Stable int     // the held-out fits that also had it near the top, with the same sign
}

// Features draws a signed bar for each of the first features, from the top down. The unit is
// that of a weight, such as "years". With no held-out fits it says nothing of stability.
func Features(method, unit string, fits int, features []FeatureWeight) Figure {
	const (
		mostRows              = 20
		fewestRows            = 3  // that the figure has room for
		rowsInPanel           = 14 // of the usual height
		rowPitch    vg.Length = 14
	)
	features = features[:min(len(features), mostRows)]
	label := "weight per sd"
	if unit != "" {
		label += " (" + unit + ")"
	}
	weights := collect(features, func(f FeatureWeight) float64 { return f.Weight })
	p := panel{
		heading: "The largest weights of " + method,
		x:       weightAxis(label, weights),
		y:       rowAxis("", collect(features, func(f FeatureWeight) string { return f.Name })),
	}
	caption := "A bar to the right means that higher expression raises the prediction, and a bar to the left that it " +
		"lowers it. The longer the bar, the larger the effect."
	stable, unstable := lines("", pen{fill: blue}), lines("", pen{fill: paleBlue, stroke: blue, width: 0.7})
	if fits > 0 {
		stable.name, unstable.name = "near the top in most refits", "in half or fewer"
		p.side = annex{"refits", collect(features, func(f FeatureWeight) string {
			return fmt.Sprintf("%d/%d", f.Stable, fits)
		})}
		caption += fmt.Sprintf(" The model was refitted %d times, each time without some of the patients. The numbers "+
			"on the right count the refits in which the feature was again near the top, in the same direction.", fits)
	}
	for i, f := range features {
		if fits == 0 || 2*f.Stable > fits {
			stable.pieces = append(stable.pieces, bar(f.Weight, rowHeight(i)))
		} else {
			unstable.pieces = append(unstable.pieces, bar(f.Weight, rowHeight(i)))
		}
	}
	p.layers = slices.DeleteFunc([]layer{stable, unstable}, func(l layer) bool { return len(l.pieces) == 0 })
	p.layers = append(p.layers, lines("", solid(ink, 0.8), p.upright(0)))
	return Figure{
		Title: "The features that weigh most", Caption: caption, panels: []panel{p},
		extraHeight: rowPitch * vg.Length(max(len(features), fewestRows)-rowsInPanel),
	}
}

// weightAxis holds zero. The features' names leave it short, so long labels stand only at every other tick.
func weightAxis(label string, weights []float64) axis {
	const room = 28 // characters
	a := linearAxis(label, 0.04, append(weights, 0)...)
	if len(strings.Join(collect(a.ticks, func(tick plot.Tick) string { return tick.Label }), " ")) <= room {
		return a
	}
	zero := slices.IndexFunc(a.ticks, func(tick plot.Tick) bool { return tick.Value == 0 })
	for i := range a.ticks {
		if (i-zero)%2 != 0 {
			a.ticks[i].Label = ""
		}
	}
	return a
}

// bar is a rectangle from zero to a length, in the row at height y.
func bar(length, y float64) []point {
	const half = 0.34
	return []point{{0, y - half}, {length, y - half}, {length, y + half}, {0, y + half}}
}
