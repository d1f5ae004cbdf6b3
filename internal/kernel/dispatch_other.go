//go:build !amd64 && !arm64

package kernel

func widestPath() path { return portable }

func addTile(dst Matrix, left, right []float64, sign float64) { addTileGo(dst, left, right, sign) }

func packColumns(panel []float64, src Matrix) { packColumnsGo(panel, src) }

func scalePanel(panel, src, factors []float64) { scalePanelGo(panel, src, factors) }

func packRows(panel []float64, rows *[Lanes][]float64) { packRowsGo(panel, rows, 0) }

func packScaled(panel []float64, rows *[Lanes][]float64, shift, scale []float64) {
	packScaledGo(panel, rows, shift, scale, 0)
}

func dot(x, y []float64) float64 { return dotGo(x, y) }

func axpy(alpha float64, x, y []float64) { axpyGo(alpha, x, y) }

func mulAdd(x, y, dst []float64) { mulAddGo(x, y, dst) }

func scaledMulAdd(alpha float64, x, y, dst []float64) { scaledMulAddGo(alpha, x, y, dst) }

func addAbs(x, dst []float64) { addAbsGo(x, dst) }

func scale(alpha float64, x, dst []float64) { scaleGo(alpha, x, dst) }

func rotate(c, s float64, x, y []float64) { rotateGo(c, s, x, y) }

func sweep(a Matrix, n int, v, w, u, p []float64) { sweepGo(a, n, v, w, u, p) }

// With no vector instructions, these leave every element to their callers.

func sumPoleQuads(_, _ []float64, _ Root, _ *PoleSums) int { return 0 }

func mulGapRatioQuads(_ []float64, _ Root, _ float64, _ []float64) int { return 0 }

func divideByGapQuads(_, _ []float64, _ Root, _ []float64) int { return 0 }

func invertPivotQuads(_, _ float64, _, _, _ []float64) int { return 0 }

func addDeviationQuads(_, _, _, _, _ []float64) int { return 0 }

func reflectRowQuads(_ float64, _ []float64, _ Matrix) int { return 0 }
