package kernel

// A product is computed from packed copies of its operands. A panel holds
// Lanes rows of the left operand, or Lanes columns of the right, interleaved
// so that the values for one step of the sum are adjacent. One left panel and
// up to three right panels give a tile of the result, summed in registers.
//
// Every entry is summed in order, in blocks of blockDepth terms, whichever
// tile or thread it falls to. That is why the bits do not depend on threads.
const (
	tileCols   = 3 * Lanes
	blockDepth = 256           // a left panel stays in the first-level cache
	blockCols  = 10 * tileCols // the right panels stay in the second-level cache
)

// Mul sets dst = a·b.
func Mul(dst, a, b Matrix, threads int) {
	dst.Clear()
	product{dst, byRows(a), byColumns(b), 1}.add(threads)
}

// MulT sets dst = a·bᵀ.
func MulT(dst, a, b Matrix, threads int) {
	dst.Clear()
	product{dst, byRows(a), byRows(b), 1}.add(threads)
}

// TMul sets dst = aᵀ·b.
func TMul(dst, a, b Matrix, threads int) {
	dst.Clear()
	product{dst, byColumns(a), byColumns(b), 1}.add(threads)
}

// SubMul subtracts a·b from dst.
func SubMul(dst, a, b Matrix, threads int) {
	product{dst, byRows(a), byColumns(b), -1}.add(threads)
}

// SubTMul subtracts aᵀ·b from dst.
func SubTMul(dst, a, b Matrix, threads int) {
	product{dst, byColumns(a), byColumns(b), -1}.add(threads)
}

// product stands for dst[i][j] += sign·(left's vector i)·(right's vector j).
type product struct {
	dst         Matrix
	left, right operand
	sign        float64
}

func (p product) add(threads int) {
	rows, depth := p.left.shape()
	cols, rightDepth := p.right.shape()
	if rows != p.dst.Rows || cols != p.dst.Cols || depth != rightDepth {
		panic("kernel: the shapes in a product do not match")
	}
	if rows == 0 || cols == 0 || depth == 0 {
		return
	}
	if threads = usefulThreads(threads, rows*cols*depth); threads > 1 {
		p.addInParallel(threads)
		return
	}
	for col := 0; col < cols; col += blockCols {
		p.addBlock(0, rows, col, min(col+blockCols, cols))
	}
}

// addInParallel cuts dst into a few blocks for each thread.
func (p product) addInParallel(threads int) {
	rows, cols := p.dst.Rows, p.dst.Cols
	across := ceilDiv(cols, blockCols)
	width := ceilDiv(ceilDiv(cols, across), tileCols) * tileCols
	height := Padded(ceilDiv(rows, ceilDiv(4*threads, across)))
	across = ceilDiv(cols, width)
	parallel(across*ceilDiv(rows, height), threads, func(i int) {
		row, col := i/across*height, i%across*width
		p.addBlock(row, min(row+height, rows), col, min(col+width, cols))
	})
}

// addBlock does rows r0 ≤ i < r1 and at most blockCols columns c0 ≤ j < c1.
func (p product) addBlock(r0, r1, c0, c1 int) {
	scratch := borrowScratch()
	defer scratchPool.Put(scratch)
	_, total := p.left.shape()
	for from := 0; from < total; from += blockDepth {
		depth := min(blockDepth, total-from)
		panels := scratch.Floats((Lanes + Padded(c1-c0)) * depth)
		left, right := panels[:Lanes*depth], panels[Lanes*depth:]
		for col := c0; col < c1; col += Lanes {
			p.right.pack(right[(col-c0)*depth:][:Lanes*depth], col, from)
		}
		for row := r0; row < r1; row += Lanes {
			p.left.pack(left, row, from)
			addStrip(p.dst.Slice(row, min(row+Lanes, r1), c0, c1), left, right, p.sign)
		}
	}
}

// addStrip adds to at most Lanes rows the product of one left panel and consecutive right panels.
func addStrip(dst Matrix, left, right []float64, sign float64) {
	depth := len(left) / Lanes
	for col := 0; col < dst.Cols; {
		width := min(tileCols, dst.Cols-col)
		if Padded(dst.Cols-col) == 4*Lanes {
			width = 2 * Lanes // Two and two panels run faster than three and one.
		}
		addTile(dst.Slice(0, dst.Rows, col, col+width), left, right[col*depth:(col+Padded(width))*depth], sign)
		col += width
	}
}

// addTileGo is addTile without vector instructions, 2 × 4 sums at a time.
func addTileGo(dst Matrix, left, right []float64, sign float64) {
	for j := 0; j < dst.Cols; j += 4 {
		panel := right[j/Lanes*len(left):][:len(left)]
		for i := 0; i < dst.Rows; i += 2 {
			sums := sumTwoByFour(left[i:], panel[j%Lanes:])
			addCorner(dst.Slice(i, min(i+2, dst.Rows), j, min(j+4, dst.Cols)), sums[:], 4, sign)
		}
	}
}

func sumTwoByFour(left, right []float64) [8]float64 {
	var s0, s1, s2, s3, t0, t1, t2, t3 float64
	for k := 0; k < len(left)-1 && k < len(right)-3; k += Lanes {
		a, b := left[k], left[k+1]
		s0, t0 = s0+a*right[k], t0+b*right[k]
		s1, t1 = s1+a*right[k+1], t1+b*right[k+1]
		s2, t2 = s2+a*right[k+2], t2+b*right[k+2]
		s3, t3 = s3+a*right[k+3], t3+b*right[k+3]
	}
	return [8]float64{s0, s1, s2, s3, t0, t1, t2, t3}
}

// addCorner adds to dst sign times as much of a row-major block of sums as fits.
func addCorner(dst Matrix, sums []float64, stride int, sign float64) {
	for i := range dst.Rows {
		axpyGo(sign, sums[i*stride:][:dst.Cols], dst.Row(i))
	}
}
