package solver

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRunSorterEqualsStableSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := range 100 {
		sorter, values := newRunSorter(n), make([]float64, n)
		for range 20 {
			// A walk in whole steps has ties, and runs of any length in both directions.
			level, direction, patience := 0.0, 1.0, oneOf(rng, 2, 5, 40)
			for i := range values {
				if rng.IntN(patience) == 0 {
					direction = -direction
				}
				level += direction * float64(rng.IntN(5))
				values[i] = level
			}
			want := sequence(n)
			slices.SortStableFunc(want, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
			if got := sorter.ascending(values); !slices.Equal(got, want) {
				t.Fatalf("%v: got %v, want %v", values, got, want)
			}
		}
	}
}
