package figure

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// point is in the units of a panel's axes.
type point struct{ x, y float64 }

// layer is one entry of a legend, and all that is drawn in its style: lines, or
// areas if the pen fills, or a marker at each point if it has a radius.
type layer struct {
	name   string // empty to stay out of the legend
	pen    pen
	pieces [][]point
	marker marker
	radius vg.Length
}

func lines(name string, p pen, pieces ...[]point) layer {
	return layer{name: name, pen: p, pieces: pieces}
}

// dots are solid markers, for a few points.
func dots(name string, m marker, radius vg.Length, points ...point) layer {
	return layer{name: name, pen: pen{fill: m.colour}, pieces: [][]point{points}, marker: m, radius: radius}
}

// cloud has hollow markers, which shrink as they grow in number and so hide little of each other.
func cloud(name string, m marker, points []point, crowd int) layer {
	radius := vg.Length(min(3, max(1.2, 9/math.Pow(float64(crowd), 0.27))))
	l := dots(name, m, radius, points...)
	l.pen = solid(m.colour, radius/2.8)
	l.pen.fill = m.colour
	l.pen.fill.A = 0x30
	return l
}

func (l layer) filled() bool { return l.pen.fill.A > 0 }

func (l layer) paint(c vg.Canvas, outline vg.Path) {
	if len(outline) == 0 {
		return
	}
	if l.filled() {
		c.SetColor(l.pen.fill)
		c.Fill(outline)
	}
	if l.pen.width > 0 {
		c.SetColor(l.pen.stroke)
		c.SetLineWidth(l.pen.width)
		c.SetLineDash(l.pen.dashes, 0)
		c.Stroke(outline)
	}
}

// place turns a layer into an outline within the panel's data area.
func (p panel) place(l layer, area draw.Canvas) vg.Path {
	var outline vg.Path
	for _, piece := range l.pieces {
		placed := make([]vg.Point, 0, len(piece))
		for _, at := range piece {
			// Clipping loses its accuracy on points that lie very far outside.
			const far = 1e3
			if x, y := p.x.share(at.x), p.y.share(at.y); !math.IsNaN(x) && !math.IsNaN(y) {
				placed = append(placed, vg.Point{X: area.X(min(far, max(-far, x))), Y: area.Y(min(far, max(-far, y)))})
			}
		}
		switch {
		case len(placed) == 0:
		case l.radius > 0:
			for _, centre := range placed {
				outline = trace(outline, l.marker.outline(centre, l.radius), true)
			}
		case l.filled():
			outline = trace(outline, simplify(area.ClipPolygonXY(placed)), true)
		case len(placed) == 1:
			outline = trace(outline, []vg.Point{placed[0].Sub(vg.Point{X: 1}), placed[0].Add(vg.Point{X: 1})}, false)
		default:
			outline = trace(outline, simplify(placed), false)
		}
	}
	return outline
}

func trace(outline vg.Path, points []vg.Point, closed bool) vg.Path {
	if len(points) == 0 {
		return outline
	}
	outline.Move(points[0])
	for _, next := range points[1:] {
		outline.Line(next)
	}
	if closed {
		outline.Close()
	}
	return outline
}

// simplify drops the points that move a line by less than the eye can see (Douglas and Peucker).
func simplify(points []vg.Point) []vg.Point {
	if len(points) < 3 {
		return points
	}
	return appendCorners([]vg.Point{points[0]}, points)
}

// appendCorners appends the points that matter, the first aside.
func appendCorners(kept, points []vg.Point) []vg.Point {
	const tolerance = 0.12 // points
	first, last := points[0], points[len(points)-1]
	chord := last.Sub(first)
	furthest, greatest := 0, vg.Length(tolerance*tolerance)
	for i := 1; i < len(points)-1; i++ {
		offset := points[i].Sub(first)
		if length := chord.Dot(chord); length > 0 {
			offset = offset.Sub(chord.Scale(min(1, max(0, offset.Dot(chord)/length))))
		}
		if squared := offset.Dot(offset); squared > greatest {
			furthest, greatest = i, squared
		}
	}
	if furthest == 0 {
		return append(kept, last)
	}
	return appendCorners(appendCorners(kept, points[:furthest+1]), points[furthest:])
}
