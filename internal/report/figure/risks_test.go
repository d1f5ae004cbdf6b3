package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"workbench/internal/outcome"
)

var (
	// followed has, from the highest risk down, the events and times of nine patients.
	followed = outcome.Observations{
		Observed: []float64{1, 1, 0, 1, 0, 1, 0, 0, 0},
		Time:     []float64{0, 0.1, 0.3, 0.2, 0.3, 0.5, 0.4, 0.6, 0.6},
		Horizon:  0.25,
	}
	fallingRisks = []float64{0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1}
)

func curvesOf(kind outcome.Kind, y outcome.Observations, predicted []float64, methods ...string) []MethodCurves {
	return collect(methods, func(method string) MethodCurves { return MethodCurves{method, kind.Curves(y, predicted)} })
}

func layerNamed(t *testing.T, f Figure, name string) layer {
	t.Helper()
	i := slices.IndexFunc(f.panels[0].layers, func(l layer) bool { return l.name == name })
	if i < 0 {
		t.Fatalf("%s has no layer %q", f.Title, name)
	}
	return f.panels[0].layers[i]
}

func wantPoints(t *testing.T, name string, got []point, want ...point) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b point) bool { return math.Hypot(a.x-b.x, a.y-b.y) < 1e-12 }) {
		t.Errorf("%s: got %v, want %v", name, got, want)
	}
}

func TestROCNamesTheAreaAndMarksCoincidingCurves(t *testing.T) {
	f := ROC(append(curvesOf(outcome.YesNo, followed, fallingRisks, "blend", "clinical"), MethodCurves{Method: "mean"}))
	// Of the 4 × 5 pairs of a yes and a no, 17 are in order.
	blend, clinical := layerNamed(t, f, "blend (AUC 0.85)"), layerNamed(t, f, "clinical (AUC 0.85)")
	wantPoints(t, "blend", blend.pieces[0], point{0, 0.125}, point{0.125, 0.5}, point{0.375, 0.75}, point{0.625, 1})
	wantPoints(t, "clinical", clinical.pieces[0][:1], point{0, 0.375})
	if strings.Contains(svgText(t, f), "mean") {
		t.Error("a method without a curve is in the legend")
	}
}

func TestCalibrationLeavesOutWhatIsUnknown(t *testing.T) {
	f := Calibration("", curvesOf(outcome.YesNo, followed, fallingRisks, "pav"))
	wantPoints(t, "bins", layerNamed(t, f, "pav").pieces[0], point{0.2, 0}, point{0.5, 2.0 / 3}, point{0.8, 2.0 / 3})

	late := followed
	late.Horizon = 0.55 // the highest third's last patient is censored before it
	f = Calibration("", curvesOf(outcome.Survival, late, fallingRisks, "pav"))
	wantPoints(t, "bins", layerNamed(t, f, "pav").pieces[0], point{0.2, 0}, point{0.5, 1})
	wantAll(t, f.Caption, "left out")
}

func TestDecisionCurvesStayInTheFrame(t *testing.T) {
	f := Decision("", curvesOf(outcome.YesNo, followed, fallingRisks, "pav"))
	p := f.panels[0]
	model, all := p.layers[0].pieces[0], layerNamed(t, f, "treat all").pieces[0]
	// At even odds, three true and two false positives are treated among nine; at 90%, one true positive.
	wantPoints(t, "model", []point{model[49], model[len(model)-1]}, point{0.5, 100.0 / 9}, point{0.9, 100.0 / 9})
	wantPoints(t, "all", all[19:20], point{0.2, 100 * (4 - 5.0/4) / 9})
	if last := all[len(all)-1]; math.Abs(last.y-p.y.low) > 1e-12 {
		t.Errorf("treating all ends at %v, not on the floor of %v", last, p.y.low)
	}
}

func TestVisibleBreaksALine(t *testing.T) {
	p := panel{x: axis{high: 6}, y: axis{low: -1, high: 9}}
	pieces := p.visible([]point{{0, 1}, {1, -3}, {2, 1}, {3, math.NaN()}, {4, 2}, {5, 3}, {7, 4}})
	if len(pieces) != 3 {
		t.Fatalf("got %v", pieces)
	}
	wantPoints(t, "down", pieces[0], point{0, 1}, point{0.5, -1})
	wantPoints(t, "up", pieces[1], point{1.5, -1}, point{2, 1})
	wantPoints(t, "after the gap", pieces[2], point{4, 2}, point{5, 3})
}

func TestKaplanMeier(t *testing.T) {
	f := KaplanMeier("blend", "years", followed.Horizon, outcome.Survival.Curves(followed, fallingRisks).Survival)
	wantPoints(t, "high", slices.Compact(layerNamed(t, f, "high").pieces[0]),
		point{0, 1}, point{0, 2.0 / 3}, point{0.1, 2.0 / 3}, point{0.1, 1.0 / 3}, point{0.3, 1.0 / 3})
	wantPoints(t, "censored", slices.Concat(layerNamed(t, f, "censored").pieces...),
		point{0.4, 1}, point{0.6, 1}, point{0.3, 2.0 / 3}, point{0.3, 1.0 / 3})
	if x := layerNamed(t, f, "horizon").pieces[0][0].x; x != followed.Horizon {
		t.Errorf("the horizon is drawn at %v", x)
	}
	// The ticks are 0, 0.1, … 0.6, and a patient is at risk at their own time.
	wantAll(t, strings.Join(strings.Fields(svgText(t, f)), " "),
		"Number at risk low 3 3 3 3 3 2 2 middle 3 3 3 2 1 1 0 high 3 2 1 1 0 0 0")
}

func TestFeatures(t *testing.T) {
	features := []FeatureWeight{{"ESR1", -2, 6}, {"MKI67", 1, 5}}
	for i := range 30 {
		features = append(features, FeatureWeight{Name: fmt.Sprint("gene", i), Weight: 0.1})
	}
	f := Features("cv5", "years", 10, features)
	text := svgText(t, f)
	wantAll(t, text, "ESR1", "6/10", "5/10", "gene17", "weight per sd (years)")
	stable, unstable := layerNamed(t, f, "near the top in most refits"), layerNamed(t, f, "in half or fewer")
	wantPoints(t, "ESR1", slices.Concat(stable.pieces...), bar(-2, 0)...)
	wantPoints(t, "MKI67", unstable.pieces[0], bar(1, -1)...)
	if _, height := f.size(); strings.Contains(text, "gene18") || height <= panelHeight {
		t.Errorf("want twenty rows in a taller figure, got a height of %v and:\n%s", height, text)
	}
	if text := svgText(t, Features("cv5", "", 0, features)); strings.Contains(text, "stable") {
		t.Errorf("stability is shown without held-out fits:\n%s", text)
	}
}

func TestSmallWeightsHaveFewerLabels(t *testing.T) {
	ticks := weightAxis("", []float64{-0.0032, 0.0031}).ticks
	labels := collect(ticks, func(tick plot.Tick) string { return tick.Label })
	if want := []string{"", "-0.002", "", "0", "", "0.002", ""}; !slices.Equal(labels, want) {
		t.Errorf("got %q, want %q", labels, want)
	}
}

func TestRiskFiguresKeepTextAndSurviveDegenerateData(t *testing.T) {
	const words = `</text><b>"&`
	nobody := outcome.Observations{Observed: make([]float64, 9), Time: make([]float64, 9), Horizon: 1}
	figures := []Figure{
		Calibration(words, nil), Decision(words, nil), KaplanMeier("pav", words, 0, nil),
		Features("pav", words, 5, nil), Features("pav", "", 5, []FeatureWeight{{words, 0, 0}, {"b", math.NaN(), 5}}),
	}
	for _, y := range []outcome.Observations{followed, nobody} {
		for _, predicted := range [][]float64{fallingRisks, make([]float64, 9), slices.Repeat([]float64{1}, 9)} {
			for _, kind := range outcome.Kinds() {
				methods := curvesOf(kind, y, predicted, "pav")
				wantAll(t, svgText(t, ROC(methods)), "chance")
				figures = append(figures, Calibration(words, methods), Decision(words, methods),
					KaplanMeier("pav", words, y.Horizon, methods[0].Survival))
			}
		}
	}
	for _, f := range figures {
		wantAll(t, svgText(t, f), words)
		written(t, f, "pdf")
	}
}
