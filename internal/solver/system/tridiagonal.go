package system

import (
	"math"

	"workbench/internal/kernel"
	"workbench/internal/solver/work"
)

// tridiagonal is a symmetric matrix T that is not empty.
type tridiagonal struct{ diagonal, offDiagonal []float64 }

// normBound is at least the largest eigenvalue.
func (t tridiagonal) normBound() float64 {
	diagonal, offDiagonal := 0.0, 0.0
	for _, d := range t.diagonal {
		diagonal = max(diagonal, d)
	}
	for _, e := range t.offDiagonal {
		offDiagonal = max(offDiagonal, math.Abs(e))
	}
	return diagonal + 2*offDiagonal
}

// exceeds reports whether all eigenvalues are above level, that is, whether
// T − level·I has positive pivots.
func (t tridiagonal) exceeds(level float64) bool {
	pivot := t.diagonal[0] - level
	for i, e := range t.offDiagonal {
		if pivot <= 0 {
			return false
		}
		pivot = t.diagonal[i+1] - level - e*e/pivot
	}
	return pivot > 0
}

// factor finds T + tI = LDLᵀ at all grid points at once, and returns the
// function that gives (T + tI)⁻¹b with a column for each.
func (t tridiagonal) factor(w *work.Worker, grid []float64) func(b []float64) kernel.Matrix {
	n := len(t.diagonal)
	inverse := w.Matrix(n, len(grid)) // 1/D
	previous, coupling := w.Floats(len(grid)), 0.0
	for i, d := range t.diagonal {
		kernel.InvertPivots(d, coupling, grid, previous, inverse.Row(i))
		if i < n-1 {
			previous, coupling = inverse.Row(i), t.offDiagonal[i]*t.offDiagonal[i]
		}
	}
	return func(b []float64) kernel.Matrix {
		x := w.Matrix(n, len(grid))
		couple := func(i, neighbour int) {
			kernel.ScaledMulAdd(-t.offDiagonal[min(i, neighbour)], x.Row(neighbour), inverse.Row(i), x.Row(i))
		}
		for i := range n {
			kernel.Scale(b[i], inverse.Row(i), x.Row(i))
			if i > 0 {
				couple(i, i-1)
			}
		}
		for i := n - 2; i >= 0; i-- {
			couple(i, i+1)
		}
		return x
	}
}
