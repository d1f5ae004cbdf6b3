package compute

import (
	"math"
	"testing"

	"workbench/internal/record"
)

func TestMarginTakesTheStatedRank(t *testing.T) {
	for _, c := range []struct {
		n           int
		level, want float64
	}{{9, 0.9, 9}, {8, 0.9, math.NaN()}, {123, 0.9, 112}, {99, 0.55, 55}, {99, 0.07, 7}, {3, 1e-12, 1}} {
		absErrors := make([]float64, c.n)
		for i := range absErrors {
			absErrors[i] = float64(c.n - i)
		}
		if got := margin(absErrors, c.level); got != c.want && (!math.IsNaN(got) || !math.IsNaN(c.want)) {
			t.Errorf("n = %d at %v: got rank %v, want %v", c.n, c.level, got, c.want)
		}
	}
}

func TestReplayTellsANearTieFromAChange(t *testing.T) {
	grid := []float64{1, 2, 4}
	results := func(selected int, shift float64) record.Results {
		fit := []float64{5, 4 + shift, 3}
		return record.Results{
			Paths:       []record.Path{{Sample: "a", Fit: fit, R: grid}},
			Predictions: []record.Prediction{{Sample: "a", Method: "cv5", T: grid[selected], Predicted: fit[selected]}},
		}
	}
	for name, c := range map[string]struct {
		recomputed  record.Results
		agrees      bool
		moved, ties int
	}{
		"rounding":      {results(0, 1e-9), true, 0, 0},
		"another path":  {results(0, 1e-4), false, 0, 0},
		"near tie":      {results(1, 0), false, 1, 1},
		"far selection": {results(2, 0), false, 1, 0},
		"both":          {results(1, 1), false, 1, 0},
		"nothing":       {record.Results{}, false, 0, 0},
	} {
		if got := Compare(results(0, 0), c.recomputed, grid, 10); got.Agrees != c.agrees || got.MovedSelection != c.moved || got.NearTies != c.ties {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
