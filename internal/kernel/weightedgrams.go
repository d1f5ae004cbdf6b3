package kernel

// Pair returns the place of entry i, j of a symmetric matrix, for j ≤ i, among those of its lower triangle.
func Pair(i, j int) int { return i*(i+1)/2 + j }

const (
	// weightedDepth is half the usual, as the rows share the second-level cache with the weights.
	weightedDepth = blockDepth / 2
	// packedValues is about how many are packed at once, for all threads to read from the last-level cache.
	packedValues = 1 << 17
)

// WeightedGrams gives Z·diag(w)·Zᵀ for each w of weights, with Z as in Gram. Each is a column of dst, in the order of
// Pair.
//
// It is one matrix product, of the elementwise products of all pairs of rows with the weights. From about twenty
// weightings on that is quicker than Gram for each, as the rows are packed once and no tile crosses a diagonal.
func WeightedGrams(dst Matrix, rows [][]float64, shift, scale []float64, weights [][]float64, threads int) {
	n := len(rows)
	if dst.Rows != Pair(n, 0) || dst.Cols != len(weights) {
		panic("kernel: weighted Gram matrices need a row for each pair and a column for each weighting")
	}
	dst.Clear()
	if n == 0 || len(weights) == 0 {
		return
	}
	scratch := borrowScratch()
	defer scratchPool.Put(scratch)
	total, blockSize := len(rows[0]), (Padded(n)+Padded(len(weights)))*weightedDepth
	atOnce := ceilDiv(packedValues, blockSize)
	space, threads := scratch.Floats(atOnce*blockSize), usefulThreads(threads, dst.Rows*dst.Cols*total)
	blocks := make([]weightedBlock, atOnce)
	for first := 0; first < total; first += atOnce * weightedDepth {
		blocks = blocks[:min(atOnce, ceilDiv(total-first, weightedDepth))]
		parallel(len(blocks), threads, func(b int) {
			blocks[b].gramBlock = newGramBlock(dst, rows, shift, scale, first+b*weightedDepth, weightedDepth)
			blocks[b].packInto(space[b*blockSize:], weights)
		})
		parallel(n, threads, func(task int) {
			own := borrowScratch()
			defer scratchPool.Put(own)
			for _, block := range blocks {
				block.addPairsOf(n-1-task, own) // The longest rows go first, so that the threads end together.
			}
		})
	}
}

// weightedBlock is the share of some columns of Z in all the weighted Gram matrices.
type weightedBlock struct {
	gramBlock
	weights []float64 // as panels
}

func (b *weightedBlock) packInto(space []float64, weights [][]float64) {
	rowsEnd := Padded(len(b.rows)) * b.depth
	b.panels, b.weights = space[:rowsEnd], space[rowsEnd:][:Padded(len(weights))*b.depth]
	b.pack(0, len(b.rows))
	for k := 0; k < len(weights); k += Lanes {
		lanes := lanesOf(weights[k:], b.from, b.depth)
		packRows(b.weights[k*b.depth:][:Lanes*b.depth], &lanes)
	}
}

// addPairsOf does the pairs i, j with j ≤ i.
func (b *weightedBlock) addPairsOf(i int, scratch *Scratch) {
	left, own := scratch.Floats(Lanes*b.depth), b.panel(i-i%Lanes)
	for j := 0; j <= i; j += Lanes {
		scalePanel(left, b.panel(j), own[i%Lanes:])
		addStrip(b.dst.Slice(Pair(i, j), Pair(i, min(j+Lanes, i+1)), 0, b.dst.Cols), left, b.weights, 1)
	}
}
