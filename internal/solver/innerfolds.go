package solver

import (
	"workbench/internal/kernel"
	"workbench/internal/solver/system"
	"workbench/internal/solver/work"
)

// addTestLosses fits on rows, and adds each outcome's loss on test to its row of totals. Without rows there is no fit,
// and no t is better than another.
func (r *regression) addTestLosses(w *work.Worker, rows, test []int, losses []lossFunc, totals kernel.Matrix) error {
	if len(rows) == 0 || len(test) == 0 {
		return nil
	}
	predict, err := r.quickestSweep(w, rows, test)
	if err != nil {
		return err
	}
	w.EachOutcome(len(r.outcomes), func(o int) {
		on := r.responseOn(w, rows, o)
		errors := predict(on.y)
		r.subtractObserved(w, errors, test, o, on.intercept)
		for k := range test {
			losses[o](errors.Row(k), totals.Row(o))
		}
	})
	return nil
}

// subtractObserved turns ŷ for the test samples into prediction − y, in place.
func (r *regression) subtractObserved(w *work.Worker, fitted kernel.Matrix, test []int, o int, intercept float64) {
	ones := w.Ones(fitted.Cols)
	for k, i := range test {
		kernel.Axpy(intercept-r.outcomes[o][i], ones, fitted.Row(k))
	}
}

// quickestSweep fits on rows by a tridiagonal reduction if the system has full rank, and otherwise by its spectrum.
func (r *regression) quickestSweep(w *work.Worker, rows, targets []int) (system.Sweep, error) {
	features := r.data.features.Cols
	if singular := r.data.tall && (features == 0 || features > len(rows)); !singular {
		mark := w.Mark()
		reduced := r.system(w, rows, targets).Reduce(w)
		if reduced.FullRank() {
			return reduced.Sweep(w, r.grid), nil
		}
		w.Release(mark)
	}
	s, err := r.decompose(w, rows, targets)
	if err != nil {
		return nil, err
	}
	return s.sweep(w), nil
}
