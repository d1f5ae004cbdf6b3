package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

func dotted(colour color.NRGBA, width vg.Length) pen {
	return pen{stroke: colour, width: width, dashes: []vg.Length{width, 1.5}}
}

// methodLine is one method's curve, which may have gaps, and its entry in the legend.
type methodLine struct {
	method, name string
	pieces       [][]point
}

// markedLines draws each curve with a few of its method's markers, so that colour is not all
// that tells them apart. The markers are staggered, to show even where curves coincide.
func (p panel) markedLines(curves []methodLine) []layer {
	const marksOnALine = 4
	markers := markersFor(collect(curves, func(c methodLine) string { return c.method }))
	var strokes, marks []layer
	for i, c := range curves {
		var points []point
		for k := range marksOnALine {
			share := (float64(k) + (float64(i)+0.5)/float64(len(curves))) / marksOnALine
			if at, found := p.along(c.pieces, share); found {
				points = append(points, at)
			}
		}
		strokes = append(strokes, lines("", solid(markers[c.method].colour, 1.3), c.pieces...))
		marks = append(marks, dots(c.name, markers[c.method], 3, points...))
	}
	slices.Reverse(strokes)
	return append(strokes, marks...)
}

// along finds the point at a share, below 1, of a line's length as it is drawn. A line with no length has none.
func (p panel) along(pieces [][]point, share float64) (at point, found bool) {
	type segment struct {
		from, to point
		length   float64
	}
	var segments []segment
	remaining := 0.0
	for _, piece := range pieces {
		for i := 1; i < len(piece); i++ {
			from, to := piece[i-1], piece[i]
			length := math.Hypot(p.x.share(to.x)-p.x.share(from.x), p.y.share(to.y)-p.y.share(from.y))
			segments = append(segments, segment{from, to, length})
			remaining += share * length
		}
	}
	for _, s := range segments {
		if remaining < s.length {
			return between(s.from, s.to, remaining/s.length), true
		}
		remaining -= s.length
	}
	return point{}, false
}

func between(from, to point, share float64) point {
	return point{from.x + share*(to.x-from.x), from.y + share*(to.y-from.y)}
}

// visible breaks a line where it is unknown, past the panel's right edge or below its floor.
func (p panel) visible(points []point) [][]point {
	var pieces [][]point
	var piece []point
	for i, at := range points {
		shown := at.y >= p.y.low && at.x <= p.x.high
		if i > 0 && at.x <= p.x.high {
			if before := points[i-1]; (before.y-p.y.low)*(at.y-p.y.low) < 0 {
				piece = append(piece, between(before, at, (p.y.low-before.y)/(at.y-before.y)))
			}
		}
		if shown {
			piece = append(piece, at)
		}
		if len(piece) > 0 && (!shown || i == len(points)-1) {
			pieces, piece = append(pieces, piece), nil
		}
	}
	return pieces
}
