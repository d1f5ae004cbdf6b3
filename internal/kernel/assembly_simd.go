//go:build amd64 || arm64

package kernel

// These routines are written with AVX2 on amd64 and with NEON on arm64. They
// check no bounds: their callers slice the operands first. Strides count values,
// not bytes.

//go:noescape
func packColumnsSIMD(panel, src *float64, stride, depth, cols int)

//go:noescape
func packRowsSIMD(panel *float64, rows *[Lanes][]float64, depth int)

//go:noescape
func packScaledSIMD(panel *float64, rows *[Lanes][]float64, depth int, shift, scale *float64)

//go:noescape
func scalePanelSIMD(panel, src, factors *float64, depth int)

//go:noescape
func dotSIMD(x, y []float64) float64

//go:noescape
func axpySIMD(alpha float64, x, y []float64)

//go:noescape
func mulAddSIMD(x, y, dst []float64)

//go:noescape
func scaledMulAddSIMD(alpha float64, x, y, dst []float64)

//go:noescape
func addAbsSIMD(x, dst []float64)

//go:noescape
func scaleSIMD(alpha float64, x, dst []float64)

//go:noescape
func rotateSIMD(c, s float64, x, y []float64)

//go:noescape
func sumPolesSIMD(poles, weights *float64, n int, origin, offset float64, sums *PoleSums)

//go:noescape
func mulGapRatiosSIMD(poles *float64, n int, origin, offset, pole float64, dst *float64)

//go:noescape
func divideByGapsSIMD(poles, x *float64, n int, origin, offset float64, dst *float64)

//go:noescape
func invertPivotsSIMD(diagonal, coupling float64, shifts, previous *float64, n int, dst *float64)

//go:noescape
func addDeviationsSIMD(x, centre *float64, n int, count, sum, squares *float64)

//go:noescape
func reflectSIMD(minusTau float64, u *float64, n int, m *float64, stride, rows int)
