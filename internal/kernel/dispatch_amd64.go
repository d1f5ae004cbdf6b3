package kernel

import "golang.org/x/sys/cpu"

func widestPath() path {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return portable
	case cpu.X86.HasAVX512F:
		return avx512
	default:
		return avx2
	}
}

// addTile adds sign·leftᵀ·right to dst, which is at most Lanes × tileCols.
func addTile(dst Matrix, left, right []float64, sign float64) {
	switch active {
	case avx512:
		tileAVX512(&dst.Data[0], dst.Stride, dst.Rows, dst.Cols, &left[0], &right[0], len(left)/Lanes, sign)
	case avx2:
		addTileAVX2(dst, left, right, sign)
	case portable:
		addTileGo(dst, left, right, sign)
	}
}

// addTileAVX2 works in pieces of 4 × 12, which is what sixteen registers hold.
func addTileAVX2(dst Matrix, left, right []float64, sign float64) {
	depth := len(left) / Lanes
	for col := 0; col < dst.Cols; col += 12 {
		var quads [3]*float64 // each points at four columns of a right panel
		for q := range quads {
			j := min(col+4*q, Padded(dst.Cols)-4)
			quads[q] = &right[j/Lanes*len(left)+j%Lanes]
		}
		for row := 0; row < dst.Rows; row += 4 {
			piece := dst.Slice(row, min(row+4, dst.Rows), col, min(col+12, dst.Cols))
			if piece.Rows == 4 && piece.Cols == 12 {
				tileAVX2(&piece.Data[0], piece.Stride, &left[row], &quads, depth, sign)
				continue
			}
			var sums [4 * 12]float64
			tileAVX2(&sums[0], 12, &left[row], &quads, depth, 1)
			addCorner(piece, sums[:], 12, sign)
		}
	}
}

func packColumns(panel []float64, src Matrix) {
	if active == portable {
		packColumnsGo(panel, src)
		return
	}
	packColumnsAVX2(&panel[0], &src.Data[0], src.Stride, src.Rows, src.Cols)
}

func packRows(panel []float64, rows *[Lanes][]float64) {
	done := inQuads(len(rows[0]))
	if done > 0 {
		packRowsAVX2(&panel[0], rows, done)
	}
	if done < len(rows[0]) {
		packRowsGo(panel, rows, done)
	}
}

func packScaled(panel []float64, rows *[Lanes][]float64, shift, scale []float64) {
	done := inQuads(len(rows[0]))
	if done > 0 {
		packScaledAVX2(&panel[0], rows, done, &shift[0], &scale[0])
	}
	if done < len(rows[0]) {
		packScaledGo(panel, rows, shift, scale, done)
	}
}

func dot(x, y []float64) float64 {
	if active == portable {
		return dotGo(x, y)
	}
	return dotAVX2(x, y)
}

func axpy(alpha float64, x, y []float64) {
	if active == portable {
		axpyGo(alpha, x, y)
		return
	}
	axpyAVX2(alpha, x, y)
}

func mulAdd(x, y, dst []float64) {
	if active == portable {
		mulAddGo(x, y, dst)
		return
	}
	mulAddAVX2(x, y, dst)
}

func scaledMulAdd(alpha float64, x, y, dst []float64) {
	if active == portable {
		scaledMulAddGo(alpha, x, y, dst)
		return
	}
	scaledMulAddAVX2(alpha, x, y, dst)
}

func addAbs(x, dst []float64) {
	if active == portable {
		addAbsGo(x, dst)
		return
	}
	addAbsAVX2(x, dst)
}

func scale(alpha float64, x, dst []float64) {
	if active == portable {
		scaleGo(alpha, x, dst)
		return
	}
	scaleAVX2(alpha, x, dst)
}

func rotate(c, s float64, x, y []float64) {
	if active == portable {
		rotateGo(c, s, x, y)
		return
	}
	rotateAVX2(c, s, x, y)
}

func sweep(a Matrix, n int, v, w, u, p []float64) {
	switch active {
	case avx512:
		sweepAVX512(&a.Data[0], a.Stride, n, &v[0], &w[0], &u[0], &p[0])
	case avx2:
		sweepAVX2(&a.Data[0], a.Stride, n, &v[0], &w[0], &u[0], &p[0])
	case portable:
		sweepGo(a, n, v, w, u, p)
	}
}

// inQuads says how many of n elements a routine that takes four at a time
// will do. The functions below return it, and leave the rest to their callers.
func inQuads(n int) int {
	if active == portable {
		return 0
	}
	return n &^ 3
}

func sumPoleQuads(poles, weights []float64, r Root, sums *PoleSums) int {
	n := inQuads(len(poles))
	if n > 0 {
		sumPolesAVX2(&poles[0], &weights[0], n, r.Origin, r.Offset, sums)
	}
	return n
}

func mulGapRatioQuads(poles []float64, r Root, pole float64, dst []float64) int {
	n := inQuads(len(poles))
	if n > 0 {
		mulGapRatiosAVX2(&poles[0], n, r.Origin, r.Offset, pole, &dst[0])
	}
	return n
}

func divideByGapQuads(poles, x []float64, r Root, dst []float64) int {
	n := inQuads(len(poles))
	if n > 0 {
		divideByGapsAVX2(&poles[0], &x[0], n, r.Origin, r.Offset, &dst[0])
	}
	return n
}

func invertPivotQuads(diagonal, coupling float64, shifts, previous, dst []float64) int {
	n := inQuads(len(shifts))
	if n > 0 {
		invertPivotsAVX2(diagonal, coupling, &shifts[0], &previous[0], n, &dst[0])
	}
	return n
}

func addDeviationQuads(x, centre, count, sum, squares []float64) int {
	n := inQuads(len(x))
	if n > 0 {
		addDeviationsAVX2(&x[0], &centre[0], n, &count[0], &sum[0], &squares[0])
	}
	return n
}
