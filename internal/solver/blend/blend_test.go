package blend

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/kernel"
	"workbench/internal/solver/literal"
)

func TestStackEqualsBruteForce(t *testing.T) {
	rng, withZeros := rand.New(rand.NewPCG(1, 1)), 0
	for trial := range 100 {
		n := []int{1, 5, 40, 2000}[trial%4]
		errors, common := kernel.New(len(views), n), make([]float64, n)
		for i := range common {
			common[i] = rng.NormFloat64()
		}
		var rows [][]float64
		for v := range views {
			// Views err alike, some identically, and in every tenth trial not at all.
			size, own := (1+rng.Float64())*float64(min(trial%10, 1)), float64(rng.IntN(3))*rng.Float64()
			for i, shared := range common {
				errors.Set(v, i, size*(shared+own*rng.NormFloat64()))
			}
			if v > 0 && rng.IntN(5) == 0 {
				copy(errors.Row(v), errors.Row(v-1))
			}
			rows = append(rows, errors.Row(v))
		}
		got, want := stack(errors), literal.Stack(rows)
		if floats.Distance(got, want, 2) > 1e-9 || slices.Min(got) < 0 {
			t.Errorf("trial %d: got %v, want %v", trial, got, want)
		}
		if slices.Contains(got, 0) {
			withZeros++
		}
	}
	if withZeros < 20 {
		t.Errorf("only %d trials leave a view out", withZeros)
	}
}

func TestSelectionEqualsSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 500 {
		values := make([]float64, 1+rng.IntN(40))
		for j := range values {
			values[j] = float64(rng.IntN(1 + trial%30))
		}
		index := rng.IntN(len(values))
		want := slices.Sorted(slices.Values(values))[len(values)-1-index]
		if got := descendingAt(slices.Clone(values), index); got != want {
			t.Fatalf("place %d of %v: got %g, want %g", index, values, got, want)
		}
	}
}
