package page

import (
	"fmt"
	"strings"
	"testing"

	"workbench/internal/record"
	"workbench/internal/report/figure"
)

func TestPathsStopAtTheBudget(t *testing.T) {
	large := figure.Overlay{Outlines: []string{strings.Repeat("M", 2*pathBudget/5)}}
	if kept := withinBudget([]figure.Overlay{large, large, large}); kept != 2 {
		t.Errorf("kept %d paths, each two fifths of the budget", kept)
	}
}

// largeRun stores a small analysis by all seven methods many times over, which is quicker than computing a large one.
func largeRun(tb testing.TB, patients int, grid string) (lab, record.Run) {
	tb.Helper()
	const computed = 20
	l := newLab(tb, computed, "")
	run := l.analyse(settings(grid, "pav", "pav-ridge", "cv5", "cv10", "loocv", "fridge", "mean"))
	small, err := l.Store.Results(tb.Context(), run)
	l.check(err)
	setup, err := l.Store.Setup(tb.Context(), run.ID)
	l.check(err)
	large := record.Results{Comparisons: small.Comparisons}
	for round := range patients / computed {
		suffix := fmt.Sprint("-", round)
		for _, p := range small.Predictions {
			p.Sample, p.Group = p.Sample+suffix, p.Group+suffix
			large.Predictions = append(large.Predictions, p)
		}
		for _, p := range small.Paths {
			if p.Sample += suffix; p.Evaluation == record.LeaveOneOut {
				large.Paths = append(large.Paths, p)
			}
		}
	}
	run.Samples, run.Groups = patients, patients
	run.ID, err = l.Store.StartRun(tb.Context(), run, setup, "")
	l.check(err)
	l.check(l.Store.FinishRun(tb.Context(), run, large))
	return l, run
}

func TestAThousandPatientsFitWithAllTheirPaths(t *testing.T) {
	l, run := largeRun(t, 1000, "1e-5:1e5:300")
	page := l.page(run)
	if paths := strings.Count(page, `"path":`); len(page) >= 10_000_000 || paths != 1000 {
		t.Errorf("%d bytes, with %d paths", len(page), paths)
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, size := range [][2]int{{1000, 300}, {1000, 3000}, {5000, 300}} {
		b.Run(fmt.Sprintf("patients=%d/points=%d", size[0], size[1]), func(b *testing.B) {
			l, run := largeRun(b, size[0], fmt.Sprint("1e-5:1e5:", size[1]))
			var page string
			for b.Loop() {
				page = l.page(run)
			}
			b.ReportMetric(float64(len(page))/1e6, "MB")
			b.ReportMetric(float64(strings.Count(page, `"path":`)), "paths")
		})
	}
}
