package solver

import (
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/system"
	"workbench/internal/solver/work"
)

// innerTest is one inner fold, and where its results go.
type innerTest struct {
	rows, test []int
	losses     []lossFunc      // by outcome
	totals     kernel.Matrix   // by outcome and t, to which the losses are added
	scores     []kernel.Matrix // by outcome, a row for each sample, which a test sample's scores go to; nil for none
}

// crossValidate returns each outcome's summed loss over the inner folds of the groups, in scratch memory.
func (r *regression) crossValidate(
	w *work.Worker, groups [][]int, folds folding, scores []kernel.Matrix,
) (kernel.Matrix, error) {
	totals := w.Zeros(len(r.outcomes), len(r.grid))
	err := w.Sum(totals, folds.count, func(w *work.Worker, fold int, part kernel.Matrix) error {
		training, test := folds.split(groups, fold)
		return r.runTest(w, innerTest{slices.Concat(training...), slices.Concat(test...), r.losses, part, scores})
	})
	return totals, err
}

// runTest fits on the rows and predicts the test samples. Without rows there is no fit, and no t is better than
// another.
func (r *regression) runTest(w *work.Worker, t innerTest) error {
	if len(t.rows) == 0 || len(t.test) == 0 {
		return nil
	}
	fit, err := r.newFit(t.rows, t.test)
	if err != nil {
		return err
	}
	predict, err := r.quickestSweep(w, fit)
	if err != nil {
		return err
	}
	w.EachOutcome(len(r.outcomes), func(o int) {
		on := r.responseOn(w, fit, o)
		fitted := predict(on.y)
		if t.scores != nil {
			for k, i := range t.test {
				copy(t.scores[o].Row(i), fitted.Row(k))
			}
		}
		r.subtractObserved(w, fitted, t.test, o, on)
		for k := range t.test {
			t.losses[o](fitted.Row(k), t.totals.Row(o))
		}
	})
	return nil
}

// subtractObserved turns ŷ for the test samples into prediction − y, in place.
func (r *regression) subtractObserved(w *work.Worker, fitted kernel.Matrix, test []int, o int, on response) {
	ones := w.Ones(fitted.Cols)
	for k, i := range test {
		kernel.Axpy(on.explained[k]-r.outcomes[o][i], ones, fitted.Row(k))
	}
}

// quickestSweep fits by a tridiagonal reduction if the system has full rank, and otherwise by its spectrum.
func (r *regression) quickestSweep(w *work.Worker, fit system.Fit) (system.Sweep, error) {
	features := r.data.features.Cols
	if singular := r.data.tall && (features == 0 || features > len(fit.Rows)); !singular {
		mark := w.Mark()
		reduced := r.system(w, fit).Reduce(w)
		if reduced.FullRank() {
			return reduced.Sweep(w, r.grid), nil
		}
		w.Release(mark)
	}
	s, err := r.decompose(w, fit)
	if err != nil {
		return nil, err
	}
	return s.sweep(w), nil
}
