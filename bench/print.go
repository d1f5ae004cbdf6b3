package main

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"text/tabwriter"

	"workbench/internal/kernel"
)

// table is one of those in docs/performance.md.
type table int

const (
	peersTable table = iota
	growthTable
	largestTable
	diskTable
	gonumTable
	tableCount
)

// column is a heading, and the way to a row's cell under it.
type column struct {
	heading string
	numeric bool
	cell    func(result) string
}

func workColumn(heading string) column {
	return column{heading, false, func(r result) string { return r.work }}
}

func oursColumn(heading string) column {
	return column{heading, true, func(r result) string { return r.unit.format(r.ours) }}
}

func againstColumn(heading string) column {
	return column{heading, false, func(r result) string { return r.against }}
}

func theirsColumn(heading string) column {
	return column{heading, true, func(r result) string { return r.unit.format(r.theirs) }}
}

var (
	memoryColumn = column{"Memory", true, func(r result) string { return megabytes.format(r.megabytes) }}
	ratioColumn  = column{"Ratio", true, func(r result) string { return r.target.ratio(r.ours, r.theirs) }}
)

var layouts = [tableCount]struct {
	heading string
	columns []column
}{
	peersTable: {"Against other tools", []column{
		workColumn("Work"), oursColumn("Time"), memoryColumn, againstColumn("Other tool"), theirsColumn("Its time"), ratioColumn,
	}},
	growthTable: {"Growth", []column{
		workColumn("Work"), oursColumn("Takes"), againstColumn("Against"), theirsColumn("Which takes"), ratioColumn,
	}},
	largestTable: {"Long runs", []column{workColumn("Work"), oursColumn("Time"), memoryColumn}},
	diskTable: {"Disk for one run", []column{
		workColumn("Run"), oursColumn("With paths"), theirsColumn("With `--paths none`"),
	}},
	gonumTable: {"Our routines against the libraries'", []column{
		workColumn("Routine"), oursColumn("Ours"), againstColumn("In place of"), theirsColumn("Theirs"), ratioColumn,
	}},
}

// findings are the results of one pass of the benchmark.
type findings struct {
	tables    [tableCount][]result
	peakFlops float64
	repeats   int
}

// markdown is the last section of docs/performance.md. It says nothing of targets.
func (f findings) markdown() string {
	var text strings.Builder
	fmt.Fprintf(&text, "## Figures\nMeasured on %s/%s with %d processors, %s kernels and %s, as the best of up to %d.\n"+
		"The processors' measured peak is %.0f GFLOP/s together.\n",
		runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), kernel.Instructions(), runtime.Version(), f.repeats, f.peakFlops/1e9)
	for t, results := range f.tables {
		if len(results) == 0 {
			continue
		}
		line := func(padding string, cell func(column) string) {
			for _, c := range layouts[t].columns {
				text.WriteString("|" + padding + cell(c) + padding)
			}
			text.WriteString("|\n")
		}
		fmt.Fprintf(&text, "\n### %s\n", layouts[t].heading)
		line(" ", func(c column) string { return c.heading })
		line("", column.rule)
		for _, r := range results {
			if !r.isLimit {
				line(" ", func(c column) string { return c.cell(r) })
			}
		}
	}
	return text.String()
}

func (c column) rule() string {
	if c.numeric {
		return "--:"
	}
	return "---"
}

// printVerdicts says which targets are met.
func (f findings) printVerdicts(w io.Writer) error {
	aligned := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	lines := []string{"", "Work\tAgainst\tRatio\tTarget\tVerdict"}
	for _, results := range f.tables {
		for _, r := range results {
			if r.target.must > 0 {
				ratio, goal, verdict := r.target.judge(r.ours, r.theirs)
				lines = append(lines, strings.Join([]string{r.work, r.against, ratio, goal, verdict}, "\t"))
			}
		}
	}
	if _, err := fmt.Fprintln(aligned, strings.Join(lines, "\n")); err != nil {
		return err
	}
	return aligned.Flush()
}
