package kernel

// widestPath needs no check, as Go requires NEON of every arm64 processor.
func widestPath() path { return neon }

// addTile adds sign·leftᵀ·right to dst, which is at most Lanes × tileCols.
func addTile(dst Matrix, left, right []float64, sign float64) {
	if active == portable {
		addTileGo(dst, left, right, sign)
		return
	}
	addTileNEON(dst, left, right, sign)
}

// addTileNEON works in pieces of 4 × 12, which is what the 32 registers hold.
func addTileNEON(dst Matrix, left, right []float64, sign float64) {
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
				tileNEON(&piece.Data[0], piece.Stride, &left[row], &quads, depth, sign)
				continue
			}
			var sums [4 * 12]float64
			tileNEON(&sums[0], 12, &left[row], &quads, depth, 1)
			addCorner(piece, sums[:], 12, sign)
		}
	}
}

func sweep(a Matrix, n int, v, w, u, p []float64) {
	if active == portable {
		sweepGo(a, n, v, w, u, p)
		return
	}
	sweepNEON(&a.Data[0], a.Stride, n, &v[0], &w[0], &u[0], &p[0])
}
