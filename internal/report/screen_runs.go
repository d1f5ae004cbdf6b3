package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// RunLine is one line of the list of runs that people see: a run, or the runs of a screen.
type RunLine []PastRun

// FoldScreens groups runs into lines. A screen stands where its first run does.
func FoldScreens(runs []record.Run) [][]record.Run {
	var lines [][]record.Run
	lineOf := map[int64]int{}
	for _, run := range runs {
		line, started := lineOf[run.ScreenID]
		if !started || run.ScreenID == 0 {
			line, lines = len(lines), append(lines, nil)
			lineOf[run.ScreenID] = line
		}
		lines[line] = append(lines[line], run)
	}
	return lines
}

// headline is the r², AUC or C-index of the run's PrimaryMethod, on patients whom the fit never saw. It is NaN
// without one.
func (r PastRun) headline() float64 {
	if r.Kind == record.KindSimulation {
		return math.NaN()
	}
	return findMeasure(r.Measures, PrimaryMethod(r.Settings.Methods), TargetOf(r.Run).Traits().Skill.Name).Value
}

// RunLines lists runs for people. It has no column of states if every run is done.
func RunLines(lines []RunLine) table.Document {
	if len(lines) == 0 {
		var none table.Document
		none.Say("No run to list.")
		return none
	}
	const longestNote = 30
	type l = RunLine
	status := ""
	if slices.ContainsFunc(lines, func(l l) bool { return l.status().String() != string(record.Done) }) {
		status = "status"
	}
	return table.Only(table.Of("runs", lines,
		table.For("", "run", l.numbers),
		table.For("", "kind", l.kind),
		table.For("", status, l.status),
		table.For("", "data", func(l l) table.Cell { return table.TextOrNull(l[0].Reference()) }),
		table.For("", "outcome", l.outcome),
		table.For("", "result", l.result),
		table.For("", "samples", l.samples),
		table.For("", "started (UTC)", func(l l) table.Cell { return shortTime(l[0].StartedAt) }),
		table.For("", "by", func(l l) table.Cell { return table.Text(l[0].Actor) }),
		table.For("", "note", func(l l) table.Cell { return table.TextOrNull(clip(l[0].Note, longestNote)) }),
	).WithoutBlanks().Sparing("samples", "by", "started (UTC)"))
}

func span[N int | int64](low, high N) table.Cell {
	if low == high {
		return table.Int(low)
	}
	return table.Int(low).Shown(fmt.Sprintf("%d–%d", low, high))
}

func (l RunLine) numbers() table.Cell { return span(l[0].ID, l[len(l)-1].ID) }

func (l RunLine) samples() table.Cell {
	low, high := l[0].Samples, l[0].Samples
	for _, run := range l {
		low, high = min(low, run.Samples), max(high, run.Samples)
	}
	return span(low, high)
}

func (l RunLine) kind() table.Cell {
	if len(l) > 1 && l[0].Kind == record.KindAnalysis {
		return table.Text("screen")
	}
	return table.Text(string(l[0].Kind))
}

func (l RunLine) outcome() table.Cell {
	if len(l) > 1 {
		return table.Text(phrase.Count(len(l), "outcome"))
	}
	return table.TextOrNull(qualified(l[0].Outcome, l[0].Settings))
}

// status counts the runs in each state, if they differ.
func (l RunLine) status() table.Cell {
	var states []string
	counts := map[string]int{}
	for _, run := range l {
		state := statusCell(run.Run).String()
		if counts[state] == 0 {
			states = append(states, state)
		}
		counts[state]++
	}
	if len(states) == 1 {
		return table.Text(states[0])
	}
	for i, state := range states {
		states[i] = fmt.Sprintf("%d %s", counts[state], state)
	}
	return table.Text(strings.Join(states, "; "))
}

// result gives a screen's median, as its best would flatter.
func (l RunLine) result() table.Cell {
	var values []float64
	for _, run := range l {
		if value := run.headline(); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	if values == nil {
		return table.Cell{}
	}
	slices.Sort(values)
	return table.Text(TargetOf(l[0].Run).Traits().Skill.Label + " " + unitless.number(medianWithout(values, nil)))
}
