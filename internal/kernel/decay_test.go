package kernel

import (
	"math"
	"slices"
	"testing"
)

func TestDecayMatchesExp(t *testing.T) {
	points := []float64{5e-324, 1e-17, math.Ln2, largestDecay, 701, 745, 1e300, math.Inf(1), -1}
	for rng := newRand(); len(points) < 100_000; {
		points = append(points, rng.Float64()*math.Pow(10, 6*rng.Float64()-3))
	}
	got := slices.Clone(points)
	Decay(got)
	for i, x := range points {
		if want := math.Exp(-x); !(math.Abs(got[i]-want) <= 3*Epsilon*want) {
			t.Fatalf("exp(−%v) = %v, want %v", x, got[i], want)
		}
	}
}

func TestDecayKeepsZeroExactAndNaNAbsent(t *testing.T) {
	values := []float64{0, math.NaN()}
	if Decay(values); values[0] != 1 || !math.IsNaN(values[1]) {
		t.Errorf("got %v, want 1 and NaN", values)
	}
}
