package kernel

// widestPath needs no check, as Go requires NEON of every arm64 processor.
func widestPath() path { return neon }

// addTile adds sign·leftᵀ·right to dst, which is at most Lanes × tileCols.
func addTile(dst Matrix, left, right []float64, sign float64) {
	if active == portable {
		addTileGo(dst, left, right, sign)
		return
	}
	addTileSIMD(dst, left, right, sign)
}

func sweep(a Matrix, n int, v, w, u, p []float64) {
	if active == portable {
		sweepGo(a, n, v, w, u, p)
		return
	}
	sweepNEON(&a.Data[0], a.Stride, n, &v[0], &w[0], &u[0], &p[0])
}

//go:noescape
func sweepNEON(a *float64, stride, n int, v, w, u, p *float64)
