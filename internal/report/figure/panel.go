package figure

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	edge       vg.Length = 4 // kept clear around a panel
	legendLine vg.Length = 15
	keyWidth   vg.Length = 14
)

// panel is a pair of axes and what is drawn between them, bottom layer first.
type panel struct {
	heading string // what a reader must know even without the caption
	x, y    axis
	layers  []layer
	footer  footer
	side    annex // a column on the right, beside the ticks of the vertical axis
}

// drawFrame draws all but the layers, and returns the area that is left for them.
func (p panel) drawFrame(c draw.Canvas, letter lettering) draw.Canvas {
	c = draw.Crop(c, edge, -edge, edge, -edge)
	if p.heading != "" {
		c.FillText(textStyle(labelSize), vg.Point{X: c.Min.X, Y: c.Max.Y - labelSize}, letter.fit(p.heading, labelSize, c.Size().X))
		c.Max.Y -= legendLine + edge
	}
	c.Max.Y = p.drawLegend(c, letter) - edge
	whole := c
	c = draw.Crop(c, 0, -p.side.width(), p.footer.height(), 0)

	const besideOtherAxis = 56
	p.y.ticks = collect(p.y.ticks, func(tick plot.Tick) plot.Tick {
		return plot.Tick{Value: tick.Value, Label: letter.fit(tick.Label, tickSize, c.Size().X/3)}
	})
	frame := plot.New()
	frame.BackgroundColor = nil
	p.x.configure(&frame.X, letter.fit(p.x.label, labelSize, c.Size().X-besideOtherAxis))
	p.y.configure(&frame.Y, letter.fit(p.y.label, labelSize, c.Size().Y-besideOtherAxis/2))
	frame.Y.Tick.Length = 0
	frame.Draw(c)

	area := frame.DataCanvas(c)
	p.drawAnnexes(whole, area)
	grid := p.grid()
	grid.paint(area, p.place(grid, area))
	return area
}

func (a axis) configure(target *plot.Axis, label string) {
	target.Min, target.Max, target.Padding = a.low, a.high, 0
	target.Label.Text, target.Label.Padding = label, 5
	target.Label.TextStyle.Font, target.Label.TextStyle.Color = sans(labelSize), ink
	target.Tick.Label.Font, target.Tick.Label.Color = sans(tickSize), ink
	target.Tick.Marker, target.Tick.Length = plot.ConstantTicks(a.ticks), 4
	target.Color, target.Tick.Color = grey, grey
}

func (p panel) grid() layer {
	grid := lines("", solid(gridColour, 0.6))
	for _, tick := range p.y.ticks {
		grid.pieces = append(grid.pieces, p.across(tick.Value))
	}
	if p.x.gridded {
		for _, tick := range p.x.ticks {
			grid.pieces = append(grid.pieces, p.upright(tick.Value))
		}
	}
	return grid
}

func (p panel) across(y float64) []point { return []point{{p.x.low, y}, {p.x.high, y}} }

func (p panel) upright(x float64) []point { return []point{{x, p.y.low}, {x, p.y.high}} }

// drawLegend sets the named layers in lines above the data, where plot.Legend
// would cover some of it, and returns the height at which they end.
func (p panel) drawLegend(c draw.Canvas, letter lettering) vg.Length {
	const gap = 4
	style := textStyle(tickSize)
	at := vg.Point{X: c.Max.X, Y: c.Max.Y + legendLine/2}
	for _, l := range p.layers {
		if l.name == "" {
			continue
		}
		name := letter.fit(l.name, tickSize, c.Size().X-keyWidth-gap)
		width := keyWidth + gap + style.Width(name)
		if at.X+width > c.Max.X {
			at = vg.Point{X: c.Min.X, Y: at.Y - legendLine}
		}
		l.paint(c, l.key(at.Add(vg.Point{X: keyWidth / 2})))
		c.FillText(style, at.Add(vg.Point{X: keyWidth + gap, Y: -0.32 * tickSize}), name)
		at.X += width + 3*gap
	}
	return at.Y - legendLine/2
}

// key is the layer's sample in the legend.
func (l layer) key(centre vg.Point) vg.Path {
	half := vg.Point{X: keyWidth / 2}
	switch {
	case l.radius > 0:
		return trace(nil, l.marker.outline(centre, 3.5), true)
	case l.filled():
		half.Y = 4
		return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}.Path()
	}
	return trace(nil, []vg.Point{centre.Sub(half), centre.Add(half)}, false)
}
