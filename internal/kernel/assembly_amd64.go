package kernel

// These are the routines that assembly_simd.go does not declare. Its rules hold for them too.

//go:noescape
func tileAVX512(dst *float64, stride, rows, cols int, left, right *float64, depth int, sign float64)

//go:noescape
func tileAVX2(dst *float64, stride, rows, cols int, left, right *float64, depth int, sign float64)

//go:noescape
func sweepAVX512(a *float64, stride, n int, v, w, u, p *float64)

//go:noescape
func sweepAVX2(a *float64, stride, n int, v, w, u, p *float64)
