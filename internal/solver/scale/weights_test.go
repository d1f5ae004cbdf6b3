package scale

import (
	"math"
	"math/rand/v2"
	"testing"

	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"
)

const testSamples, testFeatures = 12, Chunk + 9

// oddFeatures give sample i's value of one feature, from a random one.
var oddFeatures = map[string]func(i int, x float64) float64{
	"ordinary":                 func(_ int, x float64) float64 { return x },
	"constant":                 func(int, float64) float64 { return 7.3 },
	"zero":                     func(int, float64) float64 { return 0 },
	"far from zero":            func(_ int, x float64) float64 { return 1e6 + x },
	"nearly constant":          func(_ int, x float64) float64 { return 1 + 1e-9*x },
	"constant within rounding": func(_ int, x float64) float64 { return 1 + 1e-15*x },
	"used only with sample 0":  func(i int, x float64) float64 { return 1 + onlyFirst(i, 1e-9, 5e-11*x) },
	"only sample 0 differs":    func(i int, _ float64) float64 { return onlyFirst(i, 9000, 0) },
	"sample 0 lies far out":    func(i int, x float64) float64 { return onlyFirst(i, 12, x) },
}

func onlyFirst(i int, first, others float64) float64 {
	if i == 0 {
		return first
	}
	return others
}

func measureOdd(t *testing.T, w *work.Worker, odd func(int, float64) float64) *Features {
	t.Helper()
	rng, samples := rand.New(rand.NewPCG(1, 2)), indices.Table[float64](testSamples, testFeatures)
	for i, row := range samples {
		for j := range row {
			row[j] = rng.NormFloat64()
		}
		row[testFeatures-2] = odd(i, row[testFeatures-2])
	}
	features, err := Measure(w, samples, nil)
	if err != nil {
		t.Fatal(err)
	}
	return features
}

func TestWeightsGiveTheScalingOfATrainingSet(t *testing.T) {
	w, weights := work.New(t.Context(), 1), make([]float64, testFeatures)
	for name, odd := range oddFeatures {
		features := measureOdd(t, w, odd)
		for _, centred := range []bool{true, false} {
			weigher := features.Weigher(w, centred)
			for _, heldOut := range [][]int{{0}, {5}, {0, 3, 4}} {
				want := features.Without(w, heldOut, centred)
				got, usable := weigher.Weigh(w, heldOut, 0, weights)
				if !usable || got.Used != want.Used {
					t.Fatalf("%s, centred %v, without %v: usable %v, %d used, want %d",
						name, centred, heldOut, usable, got.Used, want.Used)
				}
				for j, factor := range want.Factor {
					if weighted := weigher.Whole.Factor[j] * math.Sqrt(weights[j]); !(math.Abs(weighted-factor) <= 1e-13*factor) {
						t.Errorf("%s, centred %v, without %v: factor %d is %v, want %v", name, centred, heldOut, j, weighted, factor)
					}
				}
			}
		}
	}
}

func TestASetThatNeedsClippingIsNotWeighed(t *testing.T) {
	w, weights := work.New(t.Context(), 1), make([]float64, testFeatures)
	features := measureOdd(t, w, oddFeatures["sample 0 lies far out"])
	for _, centred := range []bool{true, false} {
		weigher, training := features.Weigher(w, centred), features.Without(w, []int{0}, centred)
		farthest := training.Scaled(features.samples[0], testFeatures-2)
		if _, usable := weigher.Weigh(w, []int{0}, 0.999*farthest, weights); usable {
			t.Errorf("centred %v: weighed, though %g is beyond the limit", centred, farthest)
		}
		if _, usable := weigher.Weigh(w, []int{0}, 1.1*farthest, weights); !usable {
			t.Errorf("centred %v: not weighed, though %g is well within the limit", centred, farthest)
		}
	}
}
