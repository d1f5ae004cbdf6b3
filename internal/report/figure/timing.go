package figure

import (
	"cmp"
	"fmt"
	"slices"

	"workbench/internal/report"
)

// TimingPoint is a method's time over PAV's at one size.
type TimingPoint struct {
	N, P         int
	Method       string
	RelativeTime float64
}

// Timing draws relative times as the samples n grow and as the features p grow.
func Timing(growingN, growingP []TimingPoint) Figure {
	var methods []string
	times := []float64{1}
	for _, timed := range slices.Concat(growingN, growingP) {
		if timed.Method != report.PAV {
			methods, times = appendNew(methods, timed.Method), append(times, timed.RelativeTime)
		}
	}
	y := sizeAxis("time ÷ time of pav", times...)
	n := dimension{"samples n", func(t TimingPoint) int { return t.N }}
	p := dimension{"features p", func(t TimingPoint) int { return t.P }}
	return Figure{
		Title:   "Run time relative to PAV",
		Caption: "Above the dashed line a method is slower than pav.",
		panels:  []panel{timingPanel(growingN, methods, y, n, p), timingPanel(growingP, methods, y, p, n)},
	}
}

type dimension struct {
	name string
	of   func(TimingPoint) int
}

func timingPanel(timings []TimingPoint, methods []string, y axis, growing, other dimension) panel {
	timings = slices.SortedStableFunc(slices.Values(timings), func(a, b TimingPoint) int { return cmp.Compare(growing.of(a), growing.of(b)) })
	sizes := collect(timings, func(t TimingPoint) float64 { return float64(growing.of(t)) })
	p := panel{heading: "Growing " + growing.name, x: linearAxis("number of "+growing.name, 0.05, sizes...), y: y}
	if fixed := slices.Compact(collect(timings, other.of)); len(fixed) == 1 {
		p.heading += fmt.Sprintf(", with %s = %d", other.name, fixed[0])
	}
	p.layers = []layer{lines(report.PAV, dashed(blue), p.across(1))}
	markers := markersFor(methods)
	for _, method := range methods {
		var points []point
		for i, timed := range timings {
			if timed.Method == method && finite(timed.RelativeTime) {
				points = append(points, point{sizes[i], timed.RelativeTime})
			}
		}
		p.layers = append(p.layers, lines("", solid(markers[method].colour, 1.1), points), dots(method, markers[method], 3.5, points...))
	}
	return p
}
