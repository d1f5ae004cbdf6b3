package main

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"text/tabwriter"

	"workbench/internal/kernel"
)

// target is the ratio that must be reached and the one aimed at. Either is 0 if there is none.
type target struct {
	must, aim float64
	speedup   bool // The ratio is theirs/ours and should be high, rather than ours/theirs and low.
}

func faster(must, aim float64) target { return target{must, aim, true} }
func within(must, aim float64) target { return target{must, aim, false} }

// judge words the ratio, the target and whether it is met.
func (t target) judge(ours, theirs float64) (ratio, goal, verdict string) {
	value, wording, sign := ours/theirs, "as much", "≤"
	if t.speedup {
		value, wording, sign = theirs/ours, "as fast", "≥"
	}
	reaches := func(limit float64) bool { return value == limit || (value > limit) == t.speedup }
	goal = fmt.Sprintf("%s %g", sign, t.must)
	if t.aim > 0 {
		goal += fmt.Sprintf(", aim %g", t.aim)
	}
	switch {
	case t == target{}:
		return "-", "-", "no target"
	case ours == 0 || theirs == 0:
		return "-", goal, "not measured"
	case !reaches(t.must):
		verdict = "MISSED"
	case t.aim > 0 && reaches(t.aim):
		verdict = "met, aim too"
	default:
		verdict = "met"
	}
	return fmt.Sprintf("%.2f× %s", value, wording), goal, verdict
}

// unit is the format of a measurement.
type unit string

const (
	seconds   unit = "%.3f s"
	megabytes unit = "%.0f MB"
	onDisk    unit = "%.2f MB"
)

// format shows a dash for 0, which stands for a figure that was not measured.
func (u unit) format(value float64) string {
	if value == 0 {
		return "-"
	}
	return fmt.Sprintf(string(u), value)
}

// result is one row of the table.
type result struct {
	work, against string
	unit          unit
	ours, theirs  float64
	target        target
	megabytes     float64
}

func (r result) versus(against string, theirs float64, t target) result {
	r.against, r.theirs, r.target = against, theirs, t
	return r
}

// memory turns the peak memory of a timed result into a row of its own.
func (r result) memory() result {
	return result{work: "  its peak memory", unit: megabytes, ours: r.megabytes}
}

const legend = `%s/%s, %d processors, %s kernels; measured peak %.0f GFLOP/s on all processors.
Ours is the whole command, the best of %d. A Python peer's time is its computing alone, the best
of as many on one and on two threads. glmnet's is half the processor time of one pass.
`

func printResults(w io.Writer, results map[table][]result, peakFlops float64, repeats int) error {
	var text strings.Builder
	for _, heading := range []table{peersTable, growthTable, largestTable, diskTable} {
		if len(results[heading]) == 0 {
			continue
		}
		fmt.Fprintf(&text, "## %s\nWork\tOurs\tMemory\tAgainst\tTheirs\tRatio\tTarget\tVerdict\n", heading)
		for _, r := range results[heading] {
			ratio, goal, verdict := r.target.judge(r.ours, r.theirs)
			fmt.Fprintln(&text, strings.Join([]string{
				r.work, r.unit.format(r.ours), megabytes.format(r.megabytes), r.against, r.unit.format(r.theirs),
				ratio, goal, verdict,
			}, "\t"))
		}
		fmt.Fprintln(&text)
	}
	aligned := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	_, err := fmt.Fprintf(aligned, "%s"+legend, text.String(),
		runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), kernel.Instructions(), peakFlops/1e9, repeats)
	if err != nil {
		return err
	}
	return aligned.Flush()
}
