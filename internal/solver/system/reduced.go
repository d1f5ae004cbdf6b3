package system

import (
	"workbench/internal/eigen"
	"workbench/internal/kernel"
	"workbench/internal/solver/work"
)

// A matrix has full rank if its smallest eigenvalue is this many times the rounding level.
const fullRankMargin = 10

// Sweep returns ŷ(t) for an outcome y less its intercept, with a row for each target and a column for each penalty.
type Sweep func(y []float64) kernel.Matrix

// Reduced is a system whose matrix has been brought to tridiagonal form.
//
// With Matrix = QTQᵀ for an orthogonal Q, the fitted values are (Targets·Q)·(T + tI)⁻¹·(Qᵀy). The reduction is the
// first step of an eigendecomposition and a fraction of its cost. It does not depend on t or y, and each solve with the
// tridiagonal T + tI then takes O(n).
type Reduced struct {
	system    System
	reduction eigen.Reduction
	t         tridiagonal
}

// Reduce overwrites the system, whose matrix must not be empty.
func (s System) Reduce(w *work.Worker) Reduced {
	s.MoveUnpenalised(w, s.Size)
	reduction := eigen.Tridiagonalize(s.Matrix, w.Threads())
	reduction.ToBasis(s.Targets)
	return Reduced{s, reduction, tridiagonal{reduction.Diagonal, reduction.OffDiagonal}}
}

// FullRank reports whether every eigenvalue is well above rounding error. The tridiagonal form cannot set the others to
// zero, so without full rank it is accurate only at penalties that are themselves well above rounding error.
func (r Reduced) FullRank() bool {
	return r.t.exceeds(fullRankMargin * r.system.RoundingLevel(r.t.normBound()))
}

// Sweep factors T + tI at each of the penalties.
func (r Reduced) Sweep(w *work.Worker, penalties []float64) Sweep {
	solve := r.t.factor(w, penalties)
	return func(y []float64) kernel.Matrix {
		if r.system.Tall {
			y = w.Combine(y, r.system.Design)
		}
		rotated := w.Clone(kernel.RowVector(y))
		r.reduction.ToBasis(rotated)
		return w.Product(r.system.Targets, solve(rotated.Row(0)))
	}
}

// Solve returns (Matrix + tI)⁻¹y with a row for each penalty, in scratch memory. It overwrites the matrix of the system,
// which must be wide.
func (s System) Solve(w *work.Worker, y, penalties []float64) kernel.Matrix {
	s.Targets.Rows = 0
	r, rotated := s.Reduce(w), w.Clone(kernel.RowVector(y))
	r.reduction.ToBasis(rotated)
	byColumn, solutions := r.t.factor(w, penalties)(rotated.Row(0)), w.Matrix(len(penalties), len(y))
	for i := range y {
		for k, x := range byColumn.Row(i) {
			solutions.Set(k, i, x)
		}
	}
	r.reduction.FromBasis(solutions)
	return solutions
}

// Predict is one Sweep of a wide system, which it overwrites. It applies Q to the targets or to the solutions, whichever
// are fewer.
func (s System) Predict(w *work.Worker, y, penalties []float64) kernel.Matrix {
	if s.Targets.Rows <= len(penalties) {
		return s.Reduce(w).Sweep(w, penalties)(y)
	}
	fitted := w.Matrix(s.Targets.Rows, len(penalties))
	kernel.MulT(fitted, s.Targets, s.Solve(w, y, penalties), w.Threads())
	return fitted
}
