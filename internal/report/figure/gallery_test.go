package figure

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/solver/tune"
)

// gallery has a sample for each observed value, which every method predicts as its position in the list, with t = 1.
func gallery(kind record.Kind, observed []float64, methods ...string) Gallery {
	subject := report.Subject{Run: record.Run{ID: 4, Kind: kind, Outcome: "age", Status: record.Done}}
	subject.Setup.Grid = []float64{1}
	var results record.Results
	for _, evaluation := range subject.Evaluations() {
		for position, method := range methods {
			summary := record.Comparison{Evaluation: evaluation, Method: method}
			for i, y := range observed {
				id, none := fmt.Sprint("<b>", i), math.NaN()
				results.Predictions = append(results.Predictions, record.Prediction{
					Evaluation: evaluation, Method: method, Sample: id, Group: id,
					Observed: y, Predicted: float64(position), T: 1, Lower: none, Upper: none,
				})
				if finite(y) {
					summary.Samples++
				}
			}
			results.Comparisons = append(results.Comparisons, summary)
		}
	}
	return NewGallery(report.NewStored(subject, results, nil), nil)
}

func drawn(t *testing.T, g Gallery, name string) string {
	t.Helper()
	f, err := g.Draw(name)
	if err != nil {
		t.Fatal(err)
	}
	return svgText(t, f)
}

func TestFiguresThatSuitDegenerateRuns(t *testing.T) {
	scored := []string{"methods", "observed", "errors", "penalties"}
	for name, c := range map[string]struct {
		gallery Gallery
		want    []string
	}{
		"no cv":       {gallery(record.KindAnalysis, []float64{1, 2, 3}, "pav", "mean"), scored},
		"no error":    {gallery(record.KindSimulation, []float64{0, 0}, "pav", "cv3", "cv4"), scored},
		"one sample":  {gallery(record.KindPrediction, []float64{5}, "pav", "cv5", "mean"), append([]string{"intervals"}, scored...)},
		"no outcomes": {gallery(record.KindPrediction, []float64{math.NaN()}, "pav", "mean"), []string{"intervals", "penalties"}},
	} {
		if got := c.gallery.Names(); !slices.Equal(got, c.want) {
			t.Fatalf("%s: got %v, want %v", name, got, c.want)
		}
		for _, figure := range c.want {
			wantAll(t, drawn(t, c.gallery, figure), c.gallery.judged.Primary().Method)
		}
	}
}

func TestUnsuitableNameListsTheSuitable(t *testing.T) {
	_, err := gallery(record.KindPrediction, []float64{math.NaN()}, "pav", "mean").Draw("errors")
	wantAll(t, fmt.Sprint(err), `run 4 has no figure "errors"`, "intervals, penalties")
}

func TestErrorsCountWhoIsCloser(t *testing.T) {
	// pav predicts 0, cv5 1 and cv10 2; cv5 is the first cross-validation.
	g := gallery(record.KindAnalysis, []float64{-1, 0, 0.2, 0.5, 1, 3}, "pav", "cv5", "cv10", "mean")
	wantAll(t, drawn(t, g, "errors"), "pav is closer: 3", "cv5 is closer: 2", "tied: 1", "error of cv5 (units of age)")
}

func TestThinningIsStatedAndCountsStayWhole(t *testing.T) {
	g := gallery(record.KindSimulation, make([]float64, 3000), "pav", "cv5")
	wantAll(t, drawn(t, g, "errors"), "2,000 of 3,000", "pav is closer: 3,000")
}

func TestHistory(t *testing.T) {
	run := func(id int64, outcome string, pav float64) report.PastRun {
		errors := []record.Comparison{{Method: "pav", MeanAbsError: pav}, {Method: "mean", MeanAbsError: 10}}
		return report.PastRun{
			Run:    record.Run{ID: id, Version: 1, Outcome: outcome, Status: record.Done, StartedAt: "2030-01-02T03:04:05.000Z"},
			Errors: errors, Measures: report.MeasuresFromErrors(errors, nil),
		}
	}
	history := []report.PastRun{run(1, "age", 5), run(2, "age", 1), run(3, "AGE", 6), run(4, "weight", 0)}
	history[1].Retracted = true
	history[3].Status, history[3].Errors, history[3].Measures = record.Failed, nil, nil
	f := drawHistory(history)
	wantAll(t, svgText(t, f), "run 3, v1", "2030-01-02", "retracted", "did not finish", "weight")
	if trend := f.panels[0].layers[1].pieces[0]; len(f.panels) != 2 || len(trend) != 2 || trend[1].y != 6 {
		t.Errorf("%d panels, and pav's line runs through %v", len(f.panels), trend)
	}

	for i := range 20 {
		history = append(history, run(int64(5+i), fmt.Sprint("drug ", i), 5))
	}
	f = drawHistory(history)
	wantAll(t, svgText(t, f), "22 outcomes", "error ÷ error of mean")
	if first := f.panels[0].layers[2]; first.name != "pav" || first.pieces[0][0].y != 0.5 {
		t.Errorf("%s starts at %v", first.name, first.pieces[0][0])
	}
}

func TestEachMethodKeepsItsOwnMarker(t *testing.T) {
	methods := append(tune.Names(), "cv3")
	all, owners := markersFor(methods), map[marker]string{}
	for _, method := range methods {
		if other, taken := owners[all[method]]; taken {
			t.Errorf("%s and %s have the same marker", method, other)
		}
		owners[all[method]] = method
	}
	for _, method := range tune.Names() {
		if markersFor([]string{"cv7", method})[method] != all[method] {
			t.Errorf("the marker of %s depends on the other methods", method)
		}
	}
}
