package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSecularRoutinesMatchTheirFormulas(t *testing.T) {
	// The poles are whole numbers, so each gap is exact and at least a quarter.
	root, pole := Root{Origin: 5, Offset: 0.25}, 5.5
	onEveryPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 23 {
			poles, weights := make([]float64, n), make([]float64, n)
			wantRatios, wantQuotients := make([]float64, n), make([]float64, n)
			wantSums := make([]float64, 4)
			for j, whole := range rng.Perm(n) {
				poles[j], weights[j] = float64(whole), rng.Float64()
				gap, side := poles[j]-5.25, min(1, whole/6)
				wantSums[side] += weights[j] / gap
				wantSums[2+side] += weights[j] / (gap * gap)
				wantRatios[j], wantQuotients[j] = weights[j]*gap/(poles[j]-pole), weights[j]/gap
			}

			sums := SumPoles(poles, weights, root)
			checkClose(t, "SumPoles", []float64{sums.Below, sums.Above, sums.BelowSlope, sums.AboveSlope}, wantSums, tolerance(n))
			got := slices.Clone(weights)
			MulGapRatios(poles, root, pole, got)
			checkClose(t, "MulGapRatios", got, wantRatios, tolerance(1))
			DivideByGaps(poles, weights, root, got)
			checkClose(t, "DivideByGaps", got, wantQuotients, 0)
		}
	})
}
