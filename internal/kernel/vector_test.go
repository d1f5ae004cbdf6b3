package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

func TestVectorRoutinesMatchGonum(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 70 {
			// The last entry of dst lies beyond x and must stay as it is.
			x, y, dst := randomVector(rng, n), randomVector(rng, n), randomVector(rng, n+1)
			want := slices.Clone(dst)
			checkClose(t, "Dot", []float64{Dot(x, y)}, []float64{floats.Dot(x, y)}, tolerance(n))

			Axpy(0.3, x, dst)
			floats.AddScaled(want[:n], 0.3, x)
			checkClose(t, "Axpy", dst, want, tolerance(1))

			MulAdd(x, y, dst)
			floats.Add(want[:n], floats.MulTo(make([]float64, n), x, y))
			checkClose(t, "MulAdd", dst, want, tolerance(2))

			AddAbs(x, dst)
			for i, v := range x {
				want[i] += max(v, -v)
			}
			checkClose(t, "AddAbs", dst, want, tolerance(3))

			Scale(0.3, x, dst)
			floats.ScaleTo(want[:n], 0.3, x)
			checkClose(t, "Scale", dst, want, 0)

			ScaledMulAdd(0.7, x, y, dst)
			floats.AddScaled(want[:n], 0.7, floats.MulTo(make([]float64, n), x, y))
			checkClose(t, "ScaledMulAdd", dst, want, tolerance(1))

			wantX := slices.Clone(x)
			blas64.Implementation().Drot(n, wantX, 1, want, 1, 0.6, 0.8)
			Rotate(0.6, 0.8, x, dst)
			checkClose(t, "Rotate x", x, wantX, tolerance(1))
			checkClose(t, "Rotate y", dst, want, tolerance(1))
		}
	})
}
