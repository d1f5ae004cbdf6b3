package kernel

// These routines check no bounds: their callers slice the operands first.
// Strides count values, not bytes.

//go:noescape
func tileAVX512(dst *float64, stride, rows, cols int, left, right *float64, depth int, sign float64)

//go:noescape
func tileAVX2(dst *float64, stride int, left *float64, quads *[3]*float64, depth int, sign float64)

//go:noescape
func packColumnsAVX2(panel, src *float64, stride, depth, cols int)

//go:noescape
func packRowsAVX2(panel *float64, rows *[Lanes][]float64, depth int)

//go:noescape
func packScaledAVX2(panel *float64, rows *[Lanes][]float64, depth int, shift, scale *float64)

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func axpyAVX2(alpha float64, x, y []float64)

//go:noescape
func mulAddAVX2(x, y, dst []float64)

//go:noescape
func scaledMulAddAVX2(alpha float64, x, y, dst []float64)

//go:noescape
func addAbsAVX2(x, dst []float64)

//go:noescape
func scaleAVX2(alpha float64, x, dst []float64)

//go:noescape
func rotateAVX2(c, s float64, x, y []float64)

//go:noescape
func sweepAVX512(a *float64, stride, n int, v, w, u, p *float64)

//go:noescape
func sweepAVX2(a *float64, stride, n int, v, w, u, p *float64)

//go:noescape
func sumPolesAVX2(poles, weights *float64, n int, origin, offset float64, sums *PoleSums)

//go:noescape
func mulGapRatiosAVX2(poles *float64, n int, origin, offset, pole float64, dst *float64)

//go:noescape
func divideByGapsAVX2(poles, x *float64, n int, origin, offset float64, dst *float64)

//go:noescape
func invertPivotsAVX2(diagonal, coupling float64, shifts, previous *float64, n int, dst *float64)

//go:noescape
func addDeviationsAVX2(x, centre *float64, n int, count, sum, squares *float64)
