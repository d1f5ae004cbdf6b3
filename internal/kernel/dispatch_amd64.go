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
