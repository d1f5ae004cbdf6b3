package kernel

import "math"

// Pair returns the place of entry i, j of a symmetric matrix, for j ≤ i, among those of its lower triangle.
func Pair(i, j int) int { return i*(i+1)/2 + j }

// WeightedGrams gives Z·diag(w)·Zᵀ for each row w of weights, with Z as in Gram. Each is a column of dst, in the order
// of Pair.
//
// It is one matrix product, of the elementwise products of all pairs of rows with the weights. From a few dozen
// weightings on that is quicker than Gram for each, as the rows are packed once and no tile crosses a diagonal.
func WeightedGrams(dst Matrix, rows [][]float64, shift, scale []float64, weights Matrix, threads int) {
	n := len(rows)
	if dst.Rows != Pair(n, 0) || dst.Cols != weights.Rows {
		panic("kernel: weighted Gram matrices need a row for each pair and a column for each weighting")
	}
	dst.Clear()
	if n == 0 || weights.Rows == 0 {
		return
	}
	threads = usefulThreads(threads, dst.Rows*dst.Cols*weights.Cols)
	parts := 4 * threads // of equal area, and more than the threads in case some are slower
	edge := func(part int) int { return int(float64(n) * math.Sqrt(float64(part)/float64(parts))) }
	parallel(parts, threads, func(part int) {
		weightedGrams{dst, rows, shift, scale, weights}.addRows(edge(part), edge(part+1))
	})
}

type weightedGrams struct {
	dst          Matrix
	rows         [][]float64
	shift, scale []float64
	weights      Matrix
}

// addRows does the pairs i, j with r0 ≤ i < r1.
func (g weightedGrams) addRows(r0, r1 int) {
	scratch := borrowScratch()
	defer scratchPool.Put(scratch)
	const step = blockDepth / 2 // as the rows share the second-level cache with the weights
	for from, total := 0, g.weights.Cols; from < total; from += step {
		to := min(from+step, total)
		depth := to - from
		space := scratch.Floats((2*Lanes + Padded(r1) + Padded(g.weights.Rows)) * depth)
		take := func(vectors int) (panels []float64) {
			panels, space = space[:Padded(vectors)*depth], space[Padded(vectors)*depth:]
			return panels
		}
		repeated, left, right := take(Lanes), take(Lanes), take(g.weights.Rows)
		for k := 0; k < g.weights.Rows; k += Lanes {
			byRows(g.weights).pack(right[k*depth:][:Lanes*depth], k, from)
		}
		block := gramBlock{
			rows: g.rows, from: from, depth: depth, panels: take(r1),
			shift: partOr(g.shift, from, to, noShift), scale: partOr(g.scale, from, to, noScale),
		}
		block.pack(0, r1)
		for i := r0; i < r1; i++ {
			block.packPanel(repeated, i, i+1)
			for j := 0; j <= i; j += Lanes {
				clear(left)
				mulAdd(repeated, block.panel(j), left)
				addStrip(g.dst.Slice(Pair(i, j), Pair(i, min(j+Lanes, i+1)), 0, g.dst.Cols), left, right, 1)
			}
		}
	}
}
