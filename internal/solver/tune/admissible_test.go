package tune

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"workbench/internal/solver/literal"
)

func TestRunningIntersectionEqualsPairwiseRule(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	stopped := 0
	for range 5000 {
		// Small whole numbers give many tied bounds and intervals that just touch.
		draw := rng.ExpFloat64
		if rng.IntN(2) == 0 {
			draw = func() float64 { return float64(rng.IntN(5)) }
		}
		var fit, bounds []float64
		for range 1 + rng.IntN(12) {
			fit, bounds = append(fit, draw()-draw()), append(bounds, draw())
		}
		got := PAV(fit, bounds)
		admissible, selected := literal.Admissible(fit, bounds)
		if got.Selected != selected || !slices.Equal(got.Admissible, admissible) {
			t.Fatalf("ŷ %v, b %v: got %+v, want %d of %v", fit, bounds, got, selected, admissible)
		}
		i, j := got.Failed, got.Against
		if !slices.Contains(admissible, false) {
			if i != NoPoint || j != NoPoint {
				t.Fatalf("ŷ %v, b %v: %+v names a failure", fit, bounds, got)
			}
			continue
		}
		stopped++
		if admissible[i] || !admissible[j] || math.Abs(fit[i]-fit[j]) <= bounds[i]+bounds[j] {
			t.Fatalf("ŷ %v, b %v: %+v names a pair that passes", fit, bounds, got)
		}
	}
	if stopped < 500 {
		t.Errorf("only %d paths stop the rule", stopped)
	}
}

func TestBounds(t *testing.T) {
	grid, path := []float64{0.5, 4}, Path{Intercept: 100, Norm: 2, Fit: []float64{-3, 1}}
	for name, want := range map[string][]float64{"pav": {3, 8}, "pav-ridge": {0.5, 12}, "cv5": nil} {
		method, err := Find(name)
		if err != nil {
			t.Fatal(err)
		}
		if got := method.Bounds(grid, path); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}
