package outcome

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"
)

func TestCurvesMatchR(t *testing.T) {
	r := loadReference(t)
	r.patients = nil
	for _, kind := range []Kind{YesNo, Survival} {
		curves := kind.Curves(r.of(kind))
		var predicted, observed []float64
		for _, bin := range curves.Calibration {
			predicted, observed = append(predicted, bin.Predicted), append(observed, bin.Observed.numbers()...)
		}
		r.check("bins predicted", predicted...)
		r.check(kind.Traits().Name+" bins", observed...)
		benefit := curves.Decision[39] // at a threshold of 40%
		r.check(kind.Traits().Name+" benefit", benefit.Model, benefit.All)
	}

	var falsePositive, truePositive []float64
	for _, point := range YesNo.Curves(r.of(YesNo)).ROC {
		falsePositive = append(falsePositive, point.FalsePositive)
		truePositive = append(truePositive, point.TruePositive)
	}
	r.check("roc false positive", falsePositive...)
	r.check("roc true positive", truePositive...)

	groups := Survival.Curves(r.of(Survival)).Survival
	for third := range 3 {
		var steps, atRisk []float64
		for _, s := range groups[third].Steps {
			steps = append(steps, s.Time, float64(s.AtRisk), float64(s.Events), float64(s.Censored), s.Survival)
		}
		for _, time := range []float64{0, 2.5, 6, 20, 21} {
			atRisk = append(atRisk, float64(groups[third].AtRisk(time)))
		}
		r.check(fmt.Sprint("steps ", third), steps...)
		r.check(fmt.Sprint("at risk ", third), atRisk...)
	}
}

func TestCopiesOfASampleDoNotNarrowABin(t *testing.T) {
	y := Observations{[]float64{1, 0, 1, 0, 1}, []float64{1, 2, 3, 4, 5}, 3, []string{"a", "b", "c", "d", "e"}}
	twice := y.Subset([]int{0, 1, 2, 3, 4, 0, 1, 2, 3, 4})
	for _, risk := range []observedRisk{shareOfYes, riskByHorizon} {
		checkClose(t, "risk", risk(twice).numbers(), risk(y).numbers(), 1e-14)
	}
}

func TestRiskByHorizonAtItsLimits(t *testing.T) {
	const z2 = 3.841458820694124 // Wilson's interval for 0 of n ends at z²/(n + z²)
	times := []float64{1, 2, 3}
	checkClose(t, "no event", riskByHorizon(Observations{[]float64{0, 0, 1}, times, 2, nil}).numbers(),
		[]float64{0, 0, z2 / (2 + z2)}, 1e-12)
	checkClose(t, "no survivor", riskByHorizon(Observations{[]float64{1, 1, 1}, times, 9, nil}).numbers(),
		[]float64{1, 3 / (3 + z2), 1}, 1e-12)
	if got := riskByHorizon(Observations{[]float64{1, 1, 0}, times, 9, nil}); !math.IsNaN(got.Value) {
		t.Errorf("the risk after follow-up ends is %v, want none", got)
	}
}

func TestEqualPredictionsStayTogether(t *testing.T) {
	y := Observations{Observed: []float64{1, 0, 1, 0, 1, 0}, Time: []float64{1, 2, 3, 4, 5, 6}, Horizon: 3}
	constant := slices.Repeat([]float64{0.5}, 6)
	curves := Survival.Curves(y, constant)
	if len(curves.Calibration) != 1 || len(curves.Survival) != 1 || curves.Survival[0].AtRisk(0) != 6 {
		t.Errorf("got bins %v and groups %v, want one of each", curves.Calibration, curves.Survival)
	}
	at, past := curves.Decision[49], curves.Decision[50]
	if at.Treated != 6 || at.Model != at.All || past.Treated != 0 || past.Model != 0 {
		t.Errorf("got %v and %v, want all treated at a threshold of 0.5 and none past it", at, past)
	}
	want := []ROCPoint{{math.Inf(1), 0, 0}, {0.5, 1, 1}}
	if got := YesNo.Curves(y, constant).ROC; !slices.Equal(got, want) {
		t.Errorf("got ROC %v, want %v", got, want)
	}
}

func TestNoCurvesWithoutRisks(t *testing.T) {
	r := loadReference(t)
	for _, curves := range []Curves{
		Number.Curves(r.of(Number)), YesNo.Curves(Observations{}, nil), Survival.Curves(Observations{}, nil),
	} {
		if !reflect.DeepEqual(curves, Curves{}) {
			t.Errorf("got %v, want no curves", curves)
		}
	}
}
