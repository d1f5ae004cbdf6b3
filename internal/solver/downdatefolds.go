package solver

import (
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/work"
)

// nestedLosses holds a curve for every outcome and sample. A group's curve is
// in the row of its first sample.
type nestedLosses struct {
	kernel.Matrix
	samples int
}

func (l nestedLosses) of(outcome int, group []int) []float64 {
	return l.Row(outcome*l.samples + group[0])
}

func (f *downdateFit) newLosses(w *work.Worker) nestedLosses {
	return nestedLosses{w.Zeros(len(f.outcomes)*len(f.rows), len(f.grid)), len(f.rows)}
}

func (f *downdateFit) curves(losses nestedLosses) curves {
	groupOf := make([][]int, 0, len(f.rows))
	for _, group := range f.groups {
		for range group {
			groupOf = append(groupOf, group)
		}
	}
	return func(outcome, patient int) []float64 { return losses.of(outcome, groupOf[patient]) }
}

// foldLosses decomposes each inner fold's training rows once, for all held-out groups. A held-out group is either among
// the fold's test samples, and then only its own loss is missing from the sum, or among its training rows, and then the
// fold's fit is downdated.
func (f *downdateFit) foldLosses(w *work.Worker, folds folding) (curves, error) {
	k := folds.count
	losses := f.newLosses(w)
	err := w.Sum(losses.Matrix, k, func(w *work.Worker, fold int, part kernel.Matrix) error {
		defer w.Meter.Advance(f.costs.foldLosses(k) / float64(k))
		training, test := folds.split(f.groups, fold)
		layout, err := f.newFit(slices.Concat(training...), slices.Concat(test...))
		if err != nil {
			return err
		}
		s, err := f.decompose(w, layout)
		if err != nil {
			return err
		}
		totals := nestedLosses{part, len(f.rows)}
		inner := newInnerFold(w, s.newLeaveGroupOut(w, training), layout.Targets, totals)
		f.markForRefit(inner.unserved...)
		inner.addWithoutTestGroups(w, test)
		return inner.addWithoutTrainingGroups(w)
	})
	return f.curves(losses), err
}

// innerFold is one inner fold with nobody held out.
type innerFold struct {
	*leaveGroupOut
	totals  nestedLosses
	errors  []kernel.Matrix // by outcome: prediction − y of the test samples, by t
	heldOut []kernel.Matrix // by outcome: e of the training blocks, by t
}

func newInnerFold(w *work.Worker, b *leaveGroupOut, test []int, totals nestedLosses) *innerFold {
	f := &innerFold{leaveGroupOut: b, totals: totals}
	for range b.outcomes {
		f.errors = append(f.errors, w.Matrix(len(test), len(b.grid)))
		f.heldOut = append(f.heldOut, w.Matrix(len(b.rows), len(b.grid)))
	}
	predict := b.sweep(w)
	w.EachOutcome(len(b.outcomes), func(o int) {
		r := b.response(w, o)
		f.errors[o].CopyFrom(predict(r.y))
		b.subtractObserved(w, f.errors[o], test, o, r)
		f.heldOut[o].CopyFrom(b.holdOut(w, b.residuals(w, r)))
	})
	return f
}

// addWithoutTestGroups gives each test group the loss of the others: those
// before it plus those after, since taking its own from the total could cancel.
func (f *innerFold) addWithoutTestGroups(w *work.Worker, test [][]int) {
	w.EachOutcome(len(f.outcomes), func(o int) {
		before, after := w.Floats(len(f.grid)), w.Floats(len(f.grid))
		front, back := 0, f.errors[o].Rows-1
		for g, group := range test {
			mirror := test[len(test)-1-g]
			kernel.Axpy(1, before, f.totals.of(o, group))
			kernel.Axpy(1, after, f.totals.of(o, mirror))
			for range group {
				f.losses[o](f.errors[o].Row(front), before)
				front++
			}
			for range mirror {
				f.losses[o](f.errors[o].Row(back), after)
				back--
			}
		}
	})
}

// addWithoutTrainingGroups gives each training block F the loss of the fold's predictions without it.
//
// Let H map y to the predictions for the test samples. Leaving F out takes its held-out residuals e off y, so the
// predictions become Hy − H_{·F}·e, where
//
//	H_ji(t) = 1/n + Σₖ aⱼₖ·uᵢₖ/(λₖ + t).
//
// A sum over all λ for every pair of samples and every t would be the largest cost of the run. So expandResolvent
// writes 1/(λ + t) as a few dozen terms left(λ)·right(t). The sums over λ are then made once for each term, in
// termSums, and only the terms are summed for each t.
func (f *innerFold) addWithoutTrainingGroups(w *work.Worker) error {
	left, right := expandResolvent(w, f.values, f.grid)
	terms := left.Rows
	const rowsAtOnce = 256 // of weightedRows, which has one for each sample and term
	for batch := range slices.Chunk(f.blocks, max(1, rowsAtOnce*len(f.blocks)/max(terms*len(f.rows), 1))) {
		if err := w.Err(); err != nil {
			return err
		}
		mark := w.Mark()
		var rows []int
		for _, out := range batch {
			for i := range out.size() {
				rows = append(rows, out.first+i)
			}
		}
		weightedRows := w.Zeros(len(rows)*terms, len(f.values))
		for k := range weightedRows.Rows {
			kernel.MulAdd(left.Row(k%terms), f.basis.Row(rows[k/terms]), weightedRows.Row(k))
		}
		termSums := w.Matrix(weightedRows.Rows, f.targets.a.Rows)
		kernel.MulT(termSums, weightedRows, f.targets.a, w.Threads())
		for _, out := range batch {
			f.addWithout(w, out, termSums.Slice(0, out.size()*terms, 0, termSums.Cols), right)
			termSums = termSums.Slice(out.size()*terms, termSums.Rows, 0, termSums.Cols)
		}
		w.Release(mark)
	}
	return nil
}

// addWithout finishes H_{·F} from the sums of each term, and adds the losses. It takes a few test samples at a time, so
// that their part of H stays in the cache.
func (f *innerFold) addWithout(w *work.Worker, out block, termSums, right kernel.Matrix) {
	const chunk = 128
	defer w.Release(w.Mark())
	terms, m := right.Rows, len(f.grid)
	maps, ones := w.Matrix(out.size()*chunk, m), w.Ones(m)
	for first := 0; first < termSums.Cols; first += chunk {
		count := min(chunk, termSums.Cols-first)
		for i := range out.size() {
			h := maps.Slice(i*chunk, i*chunk+count, 0, m)
			kernel.TMul(h, termSums.Slice(i*terms, (i+1)*terms, first, first+count), right, w.Threads())
			for j := range count {
				kernel.Axpy(f.meanWeight, ones, h.Row(j))
			}
		}
		w.EachOutcome(len(f.outcomes), func(o int) {
			e, total, residual := out.of(f.heldOut[o]), f.totals.of(o, out.samples), w.Floats(m)
			for j := range count {
				kernel.Scale(-1, f.errors[o].Row(first+j), residual)
				for i := range out.size() {
					kernel.MulAdd(maps.Row(i*chunk+j), e.Row(i), residual)
				}
				f.losses[o](residual, total)
			}
		})
	}
}
