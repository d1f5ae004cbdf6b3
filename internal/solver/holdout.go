package solver

import (
	"workbench/internal/eigen"
	"workbench/internal/kernel"
)

// add adds the loss of each residual to its entry of total.
func (l Loss) add(residuals, total []float64) {
	if l == Squared {
		kernel.MulAdd(residuals, residuals, total)
	} else {
		kernel.AddAbs(residuals, total)
	}
}

// sweep returns ŷ(t) for an outcome y less its intercept, with a row for each
// target and a column for each grid point.
type sweep func(y []float64) kernel.Matrix

// testLosses fits on rows, and adds each outcome's loss on test to its row of
// losses. Without rows there is no fit, and no t is better than another.
func (f *frame) testLosses(w *worker, rows, test []int, loss Loss, losses kernel.Matrix) error {
	if len(rows) == 0 || len(test) == 0 {
		return nil
	}
	mark := w.inUse
	predict, ok := f.tridiagonalSweep(w, rows, test)
	if !ok {
		w.release(mark)
		s, err := f.decompose(w, rows, test)
		if err != nil {
			return err
		}
		predict = s.sweep(w)
	}
	w.eachOutcome(len(f.outcomes), func(o int) {
		r := f.responseOn(w, rows, o)
		residuals := f.subtractObserved(w, predict(r.y), test, o, r.intercept)
		for k := range test {
			loss.add(residuals.Row(k), losses.Row(o))
		}
	})
	return nil
}

// subtractObserved turns ŷ for the test samples into prediction − y, in place.
func (f *frame) subtractObserved(w *worker, fitted kernel.Matrix, test []int, outcome int, intercept float64) kernel.Matrix {
	ones := w.ones(fitted.Cols)
	for k, i := range test {
		kernel.Axpy(intercept-f.outcomes[outcome][i], ones, fitted.Row(k))
	}
	return fitted
}

// sweep gives ŷ(t) = Σ aₖwₖ/(λₖ + t) for the targets.
func (s *spectrum) sweep(w *worker) sweep {
	weights := s.weights(w, resolvent)
	return func(y []float64) kernel.Matrix {
		return w.product(w.scaleColumns(s.targets.a, w.combine(y, s.basis)), weights)
	}
}

// tridiagonalSweep reduces the system's matrix to QTQᵀ and solves with T + tI,
// for a fraction of the cost of eigenvectors. It cannot set rounding-level
// eigenvalues to zero, so it declines a matrix that has one.
func (f *frame) tridiagonalSweep(w *worker, rows, targets []int) (sweep, bool) {
	if f.tall && (f.entries.Cols == 0 || f.entries.Cols > len(rows)) {
		return nil, false // XᵀX is empty or singular.
	}
	sys := f.system(w, rows, targets)
	if f.intercept && !f.tall {
		sys.setOnes(w, sys.size)
	}
	reduction := eigen.Tridiagonalize(sys.matrix, w.threads)
	t := tridiagonal{reduction.Diagonal, reduction.OffDiagonal}
	if !t.exceeds(10 * sys.roundingLevel(t.normBound())) {
		return nil, false
	}
	reduction.ToBasis(sys.targets)
	solve := t.factor(w, f.Grid)
	return func(y []float64) kernel.Matrix {
		if f.tall {
			y = w.combine(y, sys.design)
		}
		reduction.ToBasis(kernel.Matrix{Rows: 1, Cols: len(y), Stride: len(y), Data: y})
		return w.product(sys.targets, solve(y))
	}, true
}
