package kernel

// InvertPivots is one row of the LDLᵀ factorisation of a tridiagonal T + sI,
// for many shifts s at once. From the previous row's 1/D and the square of the
// entry that couples the two rows, it sets
//
//	dst = 1/(diagonal + shifts − coupling·previous).
func InvertPivots(diagonal, coupling float64, shifts, previous, dst []float64) {
	n := len(shifts)
	for k := invertPivotQuads(diagonal, coupling, shifts, previous[:n], dst[:n]); k < n; k++ {
		dst[k] = 1 / (diagonal + shifts[k] - coupling*previous[k])
	}
}
