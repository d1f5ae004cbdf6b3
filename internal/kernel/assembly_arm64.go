package kernel

// These are the routines that assembly_simd.go does not declare. Its rules hold for them too.

//go:noescape
func tileNEON(dst *float64, stride int, left *float64, quads *[3]*float64, depth int, sign float64)

//go:noescape
func sweepNEON(a *float64, stride, n int, v, w, u, p *float64)
