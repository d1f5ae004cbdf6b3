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
func scaleAVX2(alpha float64, x, dst []float64)
