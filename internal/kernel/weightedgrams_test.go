package kernel

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestWeightedGramsMatchGonum(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, size := range []struct{ rows, weightings, depth int }{
			{1, 1, 1}, {Lanes, 5, blockDepth + 7}, {13, tileCols + 3, blockDepth + 7}, {45, 70, blockDepth + 7},
			{9, 20, packedValues/(16+24) + 7}, // more than is packed at once
		} {
			depth := size.depth
			x, weights := randomMatrix(rng, size.rows, depth), randomMatrix(rng, size.weightings, depth)
			shift, scale := randomVector(rng, depth), randomVector(rng, depth)
			z, want := scaledCopy(x, shift, scale), mat.NewDense(Pair(size.rows, 0), size.weightings, nil)
			for k := range size.weightings {
				var weighted, gram mat.Dense
				weighted.Apply(func(_, j int, value float64) float64 { return value * weights.At(k, j) }, z)
				gram.Mul(&weighted, z.T())
				for i := range size.rows {
					for j := range i + 1 {
						want.Set(Pair(i, j), k, gram.At(i, j))
					}
				}
			}
			got, frame := framed(rng, Pair(size.rows, 0), size.weightings)
			WeightedGrams(got, rowsOf(x), shift, scale, rowsOf(weights), 1)
			checkMatrix(t, "on one thread", got, want, tolerance(depth))

			onOneThread := dense(got)
			WeightedGrams(got, rowsOf(x), shift, scale, rowsOf(weights), 4)
			checkMatrix(t, "on four threads", got, onOneThread, 0)
			checkBorder(t, got, frame)
		}
	})
}
