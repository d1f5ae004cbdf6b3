package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestAddDeviationsPassesOverNaN(t *testing.T) {
	const rows = 5
	onEveryPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := 1; n < 20; n++ {
			centre, observed := randomVector(rng, n), make([][]float64, n)
			got, frame := framed(rng, 3, n)
			got.Clear()
			for range rows {
				x := randomVector(rng, n)
				for j := range x {
					if rng.IntN(3) == 0 {
						x[j] = math.NaN()
					} else {
						observed[j] = append(observed[j], x[j]-centre[j])
					}
				}
				AddDeviations(x, centre, got.Row(0), got.Row(1), got.Row(2))
			}
			for j, d := range observed {
				checkClose(t, "count, sum and squares", []float64{got.At(0, j), got.At(1, j), got.At(2, j)},
					[]float64{float64(len(d)), floats.Sum(d), floats.Dot(d, d)}, tolerance(4*rows))
			}
			checkBorder(t, got, frame)
		}
	})
}
