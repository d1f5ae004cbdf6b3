package solver

import (
	"workbench/internal/kernel"
	"workbench/internal/solver/work"
)

// triangle is a small symmetric matrix at every grid point. Each entry of its
// lower triangle is a row over t, so its arithmetic runs along whole rows.
type triangle struct {
	entries kernel.Matrix
	size    int
}

func pairCount(size int) int { return size * (size + 1) / 2 }

// at returns entry i, j for j ≤ i.
func (m triangle) at(i, j int) []float64 { return m.entries.Row(pairCount(i) + j) }

// factor finds LDLᵀ in place, leaving −L below the diagonal and 1/D on it.
func (m triangle) factor(w *work.Worker) {
	defer w.Release(w.Mark())
	multiplier := w.Floats(m.entries.Cols)
	for j := range m.size {
		inverse := m.at(j, j)
		for k, pivot := range inverse {
			inverse[k] = 1 / pivot
		}
		// Upwards, so that the entries above are still unscaled when they are needed.
		for i := m.size - 1; i > j; i-- {
			for k, entry := range m.at(i, j) {
				multiplier[k] = -entry * inverse[k]
			}
			for l := j + 1; l <= i; l++ {
				kernel.MulAdd(multiplier, m.at(l, j), m.at(i, l))
			}
			copy(m.at(i, j), multiplier)
		}
	}
}

// solve multiplies each column of x by the inverse of the factored matrix at that grid point.
func (m triangle) solve(w *work.Worker, x kernel.Matrix) {
	defer w.Release(w.Mark())
	for i := range m.size {
		for j := range i {
			kernel.MulAdd(m.at(i, j), x.Row(j), x.Row(i))
		}
	}
	for i := m.size - 1; i >= 0; i-- {
		copy(x.Row(i), w.Times(x.Row(i), m.at(i, i)))
		for j := i + 1; j < m.size; j++ {
			kernel.MulAdd(m.at(j, i), x.Row(j), x.Row(i))
		}
	}
}

// symmetric returns entry i, j for any i and j.
func (m triangle) symmetric(i, j int) []float64 { return m.at(max(i, j), min(i, j)) }
