package figure

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"workbench/internal/cohort"
	"workbench/internal/record"
	"workbench/internal/report"
)

// History draws the held-out errors of analyses, in the order given.
func History(history []report.PastRun) (Figure, error) {
	if !slices.ContainsFunc(history, func(run report.PastRun) bool { return len(run.Errors) > 0 }) {
		return Figure{}, errors.New("there is no finished analysis to draw; make one with `workbench run`")
	}
	return drawHistory(history), nil
}

// drawHistory gives each outcome, and each way of reading it, a panel, since their scales differ. Many outcomes share
// one, relative to mean.
func drawHistory(history []report.PastRun) Figure {
	const mostPanels = 6
	f := Figure{
		Title: "The error in every run so far",
		Caption: "Each group of marks is one analysis of this outcome, the oldest on the left. Lower is better. " +
			"The best of many tries is partly luck.",
	}
	var outcomes, methods []string
	byOutcome := map[string][]report.PastRun{}
	for _, run := range history {
		outcome := cohort.FoldName(report.TargetOf(run.Run).Predicts() + run.Unit)
		outcomes, byOutcome[outcome] = appendNew(outcomes, outcome), append(byOutcome[outcome], run)
		for _, c := range run.Errors {
			methods = appendNew(methods, c.Method)
		}
	}
	methods = append(slices.DeleteFunc(methods, func(method string) bool { return method == report.Mean }), report.Mean)
	if len(outcomes) > mostPanels {
		p := historyPanel(history, methods, relativeToMean, "error ÷ error of mean", false)
		p.heading = fmt.Sprintf("%d outcomes, held out", len(outcomes))
		f.panels = []panel{p}
		return f
	}
	for _, outcome := range outcomes {
		runs := byOutcome[outcome]
		p := historyPanel(runs, methods, report.PastRun.Loss, lossLabel(runs[0].Run), true)
		if len(outcomes) > 1 {
			p.heading = report.Subject{Run: runs[0].Run}.Label()
		}
		f.panels = append(f.panels, p)
	}
	return f
}

func appendNew(names []string, name string) []string {
	if slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}

func relativeToMean(run report.PastRun, method string) float64 {
	return run.Loss(method) / run.Loss(report.Mean)
}

// historyPanel sets each run's methods side by side. A retracted run is shown, but no line leads through it.
func historyPanel(
	runs []report.PastRun, methods []string, sizeOf func(report.PastRun, string) float64, label string, joined bool,
) panel {
	markers, radius := markersFor(methods), vg.Length(min(4, max(1.5, 60/float64(len(runs)))))
	var sizes []float64
	var trends, marks []layer
	for m, method := range methods {
		shift := (float64(m) - float64(len(methods)-1)/2) * min(0.6/float64(len(methods)), 0.04*float64(len(runs)))
		var all, standing []point
		for i, run := range runs {
			if size := sizeOf(run, method); finite(size) {
				at := point{float64(i) + shift, size}
				sizes, all = append(sizes, size), append(all, at)
				if !run.Retracted {
					standing = append(standing, at)
				}
			}
		}
		if joined && len(standing) > 1 {
			trends = append(trends, lines("", solid(markers[method].colour, 0.8), standing))
		}
		if len(all) > 0 {
			marks = append(marks, dots(method, markers[method], radius, all...))
		}
	}
	// The axis reaches a fifth below the least error, so that a trifling difference does not fill it.
	least, _ := extent(sizes)
	p := panel{x: runAxis(runs), y: linearAxis(label, 0.08, append(sizes, 0.8*least)...)}
	p.layers = slices.Concat(p.flags(runs), trends, marks)
	return p
}

// flags mark the runs that do not count.
func (p panel) flags(runs []report.PastRun) []layer {
	shade := ink
	shade.A = 0x20
	retracted, unfinished := lines("retracted", pen{fill: shade}), lines("did not finish", dashed(grey))
	for i, run := range runs {
		x := float64(i)
		if run.Retracted {
			right := p.upright(x + 0.4)
			retracted.pieces = append(retracted.pieces, append(p.upright(x-0.4), right[1], right[0]))
		}
		if run.Status != record.Done {
			unfinished.pieces = append(unfinished.pieces, p.upright(x))
		}
	}
	return slices.DeleteFunc([]layer{retracted, unfinished}, func(l layer) bool { return len(l.pieces) == 0 })
}

func runAxis(runs []report.PastRun) axis {
	const mostLabels = 4
	pad := max(0.5, 0.03*float64(len(runs)))
	a := axis{label: "run, data version and date (UTC)", low: -pad, high: float64(len(runs)-1) + pad}
	step := (len(runs) + mostLabels - 1) / mostLabels
	for i := (len(runs) - 1) % step; i < len(runs); i += step {
		date, _, _ := strings.Cut(runs[i].StartedAt, "T")
		a.ticks = append(a.ticks, plot.Tick{Value: float64(i), Label: fmt.Sprintf("run %d, v%d\n%s", runs[i].ID, runs[i].Version, date)})
	}
	return a
}
