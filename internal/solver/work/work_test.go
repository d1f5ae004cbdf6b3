package work

import (
	"math/rand/v2"
	"slices"
	"testing"

	"workbench/internal/kernel"
)

func TestScratchInUseNeverOverlaps(t *testing.T) {
	rng, w := rand.New(rand.NewPCG(1, 1)), New(t.Context(), 1)
	var inUse [][]float64
	largest := 0
	for range 2000 {
		if rng.IntN(4) == 0 {
			inUse = inUse[:rng.IntN(len(inUse)+1)]
			w.Release(len(inUse))
		}
		values := w.Floats(rng.IntN(1 << rng.IntN(16)))
		for i := range values {
			values[i] += float64(len(inUse))
		}
		inUse = append(inUse, values)
		largest = max(largest, len(slices.Concat(inUse...)))
		for height, values := range inUse {
			if slices.ContainsFunc(values, func(v float64) bool { return v != float64(height) }) {
				t.Fatalf("request %d was overwritten, or did not start as zeros", height)
			}
		}
	}
	if w.scratch.total > 4*largest {
		t.Errorf("the blocks hold %d values, and at most %d were in use", w.scratch.total, largest)
	}
}

func TestSumAddsInTheOrderOfTheJobs(t *testing.T) {
	terms := []float64{1e16, 1, -1e16, 1, 3, 1e-3} // Any other order rounds differently.
	want := 0.0
	for _, term := range terms {
		want += term
	}
	for _, threads := range []int{1, 2, 7} {
		w := New(t.Context(), threads)
		total := w.Zeros(1, 1)
		err := w.Sum(total, len(terms), func(_ *Worker, i int, part kernel.Matrix) error {
			part.Set(0, 0, terms[i])
			return nil
		})
		if err != nil || total.At(0, 0) != want {
			t.Errorf("%d threads give %g and %v, want %g", threads, total.At(0, 0), err, want)
		}
	}
}

func TestScaledProductScalesEitherSide(t *testing.T) {
	w := New(t.Context(), 1)
	for _, rows := range []int{1, 3} {
		a := kernel.Matrix{Rows: rows, Cols: 2, Stride: 2, Data: []float64{1, 2, 3, 4, 5, 6}}
		b := kernel.Matrix{Rows: 2, Cols: 2, Stride: 2, Data: []float64{1, 2, 3, 4}}
		got := w.ScaledProduct(kernel.New(rows, 2), a, []float64{10, -1}, b)
		if want := []float64{4, 12, 18, 44, 32, 76}[:2*rows]; !slices.Equal(got.Data, want) {
			t.Errorf("%d rows: got %v, want %v", rows, got.Data, want)
		}
	}
}
