package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The last 1/D of LDLᵀ is the last diagonal entry of the inverse.
func TestInvertPivotsMatchesTheInverse(t *testing.T) {
	const first, second, coupled = 3, 4, 0.7
	onEveryPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 20 {
			shifts, previous, dst := randomVector(rng, n), make([]float64, n), randomVector(rng, n+1)
			floats.AddConst(1, shifts)
			want := slices.Clone(dst)
			for k, s := range shifts {
				var inverse mat.Dense
				if err := inverse.Inverse(mat.NewDense(2, 2, []float64{first + s, coupled, coupled, second + s})); err != nil {
					t.Fatal(err)
				}
				want[k] = inverse.At(1, 1)
			}
			InvertPivots(first, 0, shifts, dst, previous)
			InvertPivots(second, coupled*coupled, shifts, previous, dst)
			checkClose(t, "1/D", dst, want, tolerance(1))
		}
	})
}
