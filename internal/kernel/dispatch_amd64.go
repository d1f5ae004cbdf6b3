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
		tileAVX2(&dst.Data[0], dst.Stride, dst.Rows, dst.Cols, &left[0], &right[0], len(left)/Lanes, sign)
	case portable:
		addTileGo(dst, left, right, sign)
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
