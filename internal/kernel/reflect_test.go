package kernel

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestReflectMatchesGonum(t *testing.T) {
	const tau, untouched = 0.7, 3
	onEveryPath(t, func(t *testing.T, rng *rand.Rand) {
		for rows := 1; rows < 14; rows++ {
			for n := 1; n < 27; n++ {
				m, frame := framed(rng, rows, n+untouched)
				u := randomVector(rng, n)
				padded := mat.NewVecDense(m.Cols, append(u[:n:n], make([]float64, untouched)...))
				var along mat.VecDense
				along.MulVec(dense(m), padded)
				var want mat.Dense
				want.RankOne(dense(m), -tau, &along, padded)

				Reflect(tau, u, m)
				checkMatrix(t, "Reflect", m, &want, tolerance(n))
				checkBorder(t, m, frame)
			}
		}
	})
}
