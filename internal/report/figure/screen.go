package figure

import (
	"fmt"

	"gonum.org/v1/plot/vg"

	"workbench/internal/report"
)

// Screen draws the ScreenParts side by side.
func Screen(s report.Screen) Figure {
	parts := ScreenParts(s)
	whole := parts[0]
	whole.panels = nil
	for _, part := range parts {
		part.panels[0].heading = part.Title
		whole.panels = append(whole.panels, part.panels...)
	}
	return whole
}

// ScreenParts draws the gain of each ranked outcome with its interval, the strongest evidence at the top. A long
// screen gets two figures: its first outcomes by name, and the whole of it. It needs at least one ranked outcome.
func ScreenParts(s report.Screen) []Figure {
	const (
		mostNamed             = 25
		rowsInPanel           = 16 // of the usual height
		rowPitch    vg.Length = 13
	)
	named := s.Ranked[:min(len(s.Ranked), mostNamed)]
	byName := gainPanel(named)
	byName.y = rowAxis("", collect(named, func(r report.ScreenRow) string { return r.Outcome }))
	first := Figure{
		Title: "The outcomes, ranked", panels: []panel{byName},
		Caption: "Each mark shows how much smaller the error is with expression than without it, and its bar is the " +
			"95% interval. Further right is better, and 0 is no gain.",
		extraHeight: rowPitch * vg.Length(max(len(named), rowsInPanel/2)-rowsInPanel),
	}
	if len(named) == len(s.Ranked) {
		return []Figure{first}
	}
	first.Title = fmt.Sprintf("The %d outcomes with the strongest evidence", len(named))
	all := gainPanel(s.Ranked)
	all.y = axis{label: "rank", low: 1.02 * rowHeight(len(s.Ranked)), high: 0.02 * float64(len(s.Ranked))}
	for _, tick := range roundTicks(1, float64(len(s.Ranked))) {
		tick.Value = rowHeight(int(tick.Value) - 1)
		all.y.ticks = append(all.y.ticks, tick)
	}
	return []Figure{first, {
		Title: fmt.Sprintf("All %d outcomes", len(s.Ranked)), panels: []panel{all}, extraHeight: first.extraHeight,
		Caption: "The strongest evidence is at the top. A large gain can rank low if it rests on few patients.",
	}}
}

// gainPanel lacks its vertical axis. Its other axis ends at −50%, or one hopeless outcome would squeeze the rest.
func gainPanel(rows []report.ScreenRow) panel {
	const lowest = -50
	radius := vg.Length(min(3, max(0.9, 90/float64(len(rows)))))
	foundBars, otherBars := lines("", solid(skyBlue, radius/2)), lines("", solid(grey, radius/3))
	var found, others []point
	values := []float64{0}
	for i, row := range rows {
		y, gain, low, high := rowHeight(i), 100*row.Gain.Value, 100*row.Gain.Low, 100*row.Gain.High
		values = append(values, max(low, lowest), max(high, lowest))
		if row.Found() {
			foundBars.pieces, found = append(foundBars.pieces, []point{{low, y}, {high, y}}), append(found, point{gain, y})
			continue
		}
		otherBars.pieces = append(otherBars.pieces, []point{{max(low, lowest), y}, {max(high, lowest), y}})
		if gain >= lowest {
			others = append(others, point{gain, y})
		}
	}
	p := panel{x: linearAxis("gain over the baseline (%)", 0.04, values...), layers: []layer{foundBars, otherBars}}
	p.layers = append(p.layers, lines("", solid(ink, 0.8), []point{{0, 0.7}, {0, rowHeight(len(rows)) + 0.4}}))
	if len(found) > 0 {
		p.layers = append(p.layers, dots(fmt.Sprintf("found, at q < %g", report.FalseDiscoveryRate), pavMarker,
			radius, found...))
	}
	if len(others) > 0 {
		p.layers = append(p.layers, dots("not found", baselineMarker, radius, others...))
	}
	return p
}
