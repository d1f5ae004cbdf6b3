package figure

import (
	"cmp"
	"fmt"
	"strings"

	"workbench/internal/record"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"
)

// Set holds one figure for each of many patients, as one SVG and what differs between them.
type Set struct {
	// SVG shows the first patient. To show another, give the children of its
	// "outlines" group and of its "scale" group the values in that patient's Overlay.
	SVG      string
	Caption  string
	Overlays []Overlay
}

// Overlay is the part of a patient's figure that is their own.
type Overlay struct {
	Outlines []string `json:"outlines"`          // each path element's d
	Labels   []string `json:"labels,omitempty"`  // of the vertical axis, if it differs between patients
	Heights  []int    `json:"heights,omitempty"` // each label's y
}

// Paths draws what Path does for each of at least one path. Selections are by sample.
func Paths(run record.Run, grid []float64, paths []record.Path, selections map[string][]record.Prediction) Set {
	panelOf := func(path record.Path) panel { return newCurve(run, grid, path, selections[path.Sample]).panel(run) }

	// The frame names every layer that any path has, and leaves room for the longest label.
	frame, longest := panelOf(paths[0]), 0
	for _, path := range paths {
		p := panelOf(path)
		for i := range min(len(frame.layers), len(p.layers)) {
			frame.layers[i].name = cmp.Or(frame.layers[i].name, p.layers[i].name)
		}
		for _, tick := range p.y.ticks {
			longest = max(longest, len(tick.Label))
		}
	}
	const digitWideSpace = "\u00a0\u00a0"
	frame.y.ticks = []plot.Tick{{Value: frame.y.low, Label: strings.Repeat(digitWideSpace, longest)}}
	r := newRecording(panelWidth, panelHeight)
	area := frame.drawFrame(draw.New(r), anyScript)

	set := Set{Caption: pathCaption(run), Overlays: collect(paths, func(path record.Path) Overlay {
		return panelOf(path).overlay(area)
	})}
	set.SVG = r.svg("The chosen patient's path", set.Overlays[0].markup(frame.gridAndLayers(), area))
	return set
}

func (p panel) gridAndLayers() []layer { return append([]layer{p.grid()}, p.layers...) }

func (p panel) overlay(area draw.Canvas) Overlay {
	return Overlay{
		Outlines: collect(p.gridAndLayers(), func(l layer) string { return pathData(p.place(l, area), panelHeight) }),
		Labels:   collect(p.y.ticks, func(tick plot.Tick) string { return tick.Label }),
		Heights: collect(p.y.ticks, func(tick plot.Tick) int {
			return units(panelHeight - area.Y(p.y.share(tick.Value)) + 0.35*tickSize)
		}),
	}
}

func (o Overlay) markup(layers []layer, area draw.Canvas) string {
	var out strings.Builder
	out.WriteString(`<g class="outlines">`)
	for i, l := range layers {
		out.WriteString(pathElement(o.Outlines[i], l.pen))
	}
	fmt.Fprintf(&out, `</g><g class="scale" text-anchor="end" font-size="%d" transform="translate(%d)">`, units(tickSize), units(area.Min.X-4))
	for i, text := range o.Labels {
		fmt.Fprintf(&out, `<text y="%d">%s</text>`, o.Heights[i], text)
	}
	return out.String() + "</g>"
}
