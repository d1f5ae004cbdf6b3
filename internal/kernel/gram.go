package kernel

import "slices"

// Gram sets dst, both triangles, to Z·Zᵀ with
//
//	Z[i][j] = (rows[i][j] − shift[j])·scale[j], or 0 where rows[i][j] is NaN.
//
// A nil shift means 0 and a nil scale 1. Z is never formed: each block of
// columns is scaled as it is packed, and serves as both operands.
func Gram(dst Matrix, rows [][]float64, shift, scale []float64, threads int) {
	n := len(rows)
	if dst.Rows != n || dst.Cols != n {
		panic("kernel: a Gram matrix must have a row and a column for each row of data")
	}
	if n == 0 {
		return
	}
	dst.Clear()
	scratch := borrowScratch()
	defer scratchPool.Put(scratch)
	threads = usefulThreads(threads, n*n/2*blockDepth)
	for from := 0; from < len(rows[0]); from += blockDepth {
		block := newGramBlock(dst, rows, shift, scale, from, blockDepth)
		block.panels = scratch.Floats(Padded(n) * block.depth)
		if threads > 1 {
			block.addInParallel(threads)
		} else {
			block.add()
		}
	}
	MirrorLower(dst)
}

// gramCols is fewer than blockCols, to suit a small second-level cache. That costs nothing here, as all rows are packed once.
const gramCols = 4 * tileCols

var noShift, noScale = make([]float64, blockDepth), slices.Repeat([]float64{1}, blockDepth)

func partOr(values []float64, from, to int, fallback []float64) []float64 {
	if values == nil {
		return fallback[:to-from]
	}
	return values[from:to]
}

// gramBlock is the share of depth columns of Z in the lower triangle of dst.
type gramBlock struct {
	dst                  Matrix
	rows                 [][]float64
	from, depth          int
	shift, scale, panels []float64
}

// newGramBlock takes up to depth columns from the given one on. Its panels are for the caller to supply.
func newGramBlock(dst Matrix, rows [][]float64, shift, scale []float64, from, depth int) gramBlock {
	to := min(from+depth, len(rows[0]))
	return gramBlock{
		dst: dst, rows: rows, from: from, depth: to - from,
		shift: partOr(shift, from, to, noShift), scale: partOr(scale, from, to, noScale),
	}
}

func (g gramBlock) add() {
	n := len(g.rows)
	g.pack(0, n)
	for col := 0; col < n; col += gramCols {
		g.addPart(col, n, col)
	}
}

func (g gramBlock) addInParallel(threads int) {
	const band = 2 * tileCols
	n := len(g.rows)
	bands := ceilDiv(n, band)
	parallel(bands, threads, func(i int) { g.pack(i*band, min((i+1)*band, n)) })
	parallel(bands*ceilDiv(n, gramCols), threads, func(i int) {
		if row, col := i%bands*band, i/bands*gramCols; row >= col {
			g.addPart(row, min(row+band, n), col)
		}
	})
}

// pack makes the panels of rows r0 ≤ i < r1.
func (g gramBlock) pack(r0, r1 int) {
	for row := r0; row < r1; row += Lanes {
		lanes := lanesOf(g.rows[row:r1], g.from, g.depth)
		packScaled(g.panel(row), &lanes, g.shift, g.scale)
	}
}

// lanesOf returns depth entries of each of the first rows, and repeats the last if they are too few.
func lanesOf(rows [][]float64, from, depth int) (lanes [Lanes][]float64) {
	for i := range lanes {
		lanes[i] = rows[min(i, len(rows)-1)][from:][:depth]
	}
	return lanes
}

func (g gramBlock) panel(row int) []float64 { return g.panels[row*g.depth:][:Lanes*g.depth] }

// addPart does rows r0 ≤ i < r1 of the gramCols columns from col on, as far as the diagonal.
func (g gramBlock) addPart(r0, r1, col int) {
	for row := r0; row < r1; row += Lanes {
		end := min(row+Lanes, r1)
		addStrip(g.dst.Slice(row, end, col, min(col+gramCols, end)), g.panel(row), g.panels[col*g.depth:], 1)
	}
}

// MirrorLower copies the lower triangle to the upper, a cache line's width at a time.
func MirrorLower(m Matrix) {
	for first := 0; first < m.Rows; first += Lanes {
		end := min(first+Lanes, m.Rows)
		for j := range end {
			upper := m.Row(j)
			for i := max(first, j+1); i < end; i++ {
				upper[i] = m.At(i, j)
			}
		}
	}
}
