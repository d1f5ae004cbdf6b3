package figure

import (
	"image/color"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"workbench/internal/report"
	"workbench/internal/solver/tune"
)

// The hues are Okabe and Ito's, which stay apart under the common kinds of colour blindness.
var (
	blue       = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	vermilion  = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	orange     = color.NRGBA{0xe6, 0x9f, 0x00, 0xff}
	green      = color.NRGBA{0x00, 0x9e, 0x73, 0xff}
	purple     = color.NRGBA{0xcc, 0x79, 0xa7, 0xff}
	skyBlue    = color.NRGBA{0x56, 0xb4, 0xe9, 0xff}
	paleBlue   = color.NRGBA{0xdc, 0xec, 0xf7, 0xff}
	ink        = color.NRGBA{0x1c, 0x25, 0x2e, 0xff}
	grey       = color.NRGBA{0x70, 0x78, 0x80, 0xff}
	gridColour = color.NRGBA{0x1c, 0x25, 0x2e, 0x18}
)

// pen fills or strokes an outline. A colour that is left out is transparent.
type pen struct {
	fill, stroke color.NRGBA
	width        vg.Length
	dashes       []vg.Length
}

func solid(colour color.NRGBA, width vg.Length) pen { return pen{stroke: colour, width: width} }

func dashed(colour color.NRGBA) pen { return pen{stroke: colour, width: 1, dashes: []vg.Length{4, 3}} }

// marker is a regular polygon or, if it has a waist, a star.
type marker struct {
	colour  color.NRGBA
	corners int
	turn    float64 // of the first corner, in degrees from the right
	waist   float64 // the radius between corners, as a share of theirs
}

var (
	pavMarker      = marker{colour: blue, corners: 18}
	observedMarker = marker{colour: ink, corners: 4, turn: 45, waist: 0.15}
	baselineMarker = marker{colour: grey, corners: 4, waist: 0.3}
	knownMarkers   = map[string]marker{
		report.PAV:      pavMarker,
		report.Mean:     baselineMarker,
		report.Zero:     baselineMarker,
		report.Blend:    {colour: green, corners: 6, turn: 90, waist: 0.55},
		report.Clinical: {colour: purple, corners: 4, turn: 45, waist: 0.45},
		"cv5":           {colour: vermilion, corners: 3, turn: 90},
		"cv10":          {colour: orange, corners: 4, turn: 45},
		"loocv":         {colour: purple, corners: 4},
		"fridge":        {colour: green, corners: 3, turn: 270},
		"pav-ridge":     {colour: skyBlue, corners: 5, turn: 90, waist: 0.5},
		"oracle":        {colour: ink, corners: 6, turn: 90, waist: 0.5},
		"optimal":       {colour: ink, corners: 5, turn: 90},
	}
	spareMarkers = []marker{
		{colour: vermilion, corners: 3}, {colour: green, corners: 3, turn: 180},
		{colour: purple, corners: 5, turn: 270}, {colour: orange, corners: 3, turn: 90, waist: 0.25},
		{colour: green, corners: 4, turn: 45}, {colour: skyBlue, corners: 4},
		{colour: vermilion, corners: 8, waist: 0.5},
	}
)

// markersFor gives each method of the list in package tune the same marker in every figure. One that has none of its
// own takes the next spare one, in the order of that list. Any other method, such as cv7, is dealt one of the rest.
func markersFor(methods []string) map[string]marker {
	markers, dealt := maps.Clone(knownMarkers), 0
	for _, method := range slices.Concat(tune.Names(), methods) {
		if _, has := markers[method]; !has {
			markers[method] = spareMarkers[dealt%len(spareMarkers)]
			dealt++
		}
	}
	return markers
}

// outline surrounds a point. Markers with few corners reach further, so that all look equally heavy.
func (m marker) outline(centre vg.Point, radius vg.Length) []vg.Point {
	reach, count := float64(radius)*(1+3/float64(m.corners*m.corners)), m.corners
	if m.waist > 0 {
		reach, count = 1.4*float64(radius), 2*count
	}
	points := make([]vg.Point, count)
	for i := range points {
		distance := reach
		if m.waist > 0 && i%2 == 1 {
			distance *= m.waist
		}
		sin, cos := math.Sincos(m.turn*math.Pi/180 + 2*math.Pi*float64(i)/float64(count))
		points[i] = centre.Add(vg.Point{X: vg.Length(distance * cos), Y: vg.Length(distance * sin)})
	}
	return points
}
