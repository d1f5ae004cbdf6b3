package solver

import (
	"slices"

	"workbench/internal/kernel"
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

func (f *onceFit) newLosses(w *worker) nestedLosses {
	return nestedLosses{w.zeros(len(f.outcomes)*len(f.x), len(f.Grid)), len(f.x)}
}

func (f *onceFit) curves(losses nestedLosses) curves {
	groupOf := make([][]int, 0, len(f.rows))
	for _, group := range f.groups {
		for range group {
			groupOf = append(groupOf, group)
		}
	}
	return func(outcome, patient int) []float64 { return losses.of(outcome, groupOf[patient]) }
}

// foldLosses decomposes each inner fold's training set once, for all held-out groups.
func (f *onceFit) foldLosses(w *worker, k int, loss Loss) (curves, error) {
	losses := f.newLosses(w)
	err := w.sum(losses.Matrix, k, func(w *worker, fold int, part kernel.Matrix) error {
		defer w.meter.advance(f.costs.foldLosses(k) / float64(k))
		training, test := f.splitFold(f.groups, k, fold)
		s, err := f.decompose(w, slices.Concat(training...), slices.Concat(test...))
		if err != nil {
			return err
		}
		inner := newInnerFold(w, s.newBlocks(w, training), slices.Concat(test...), loss, nestedLosses{part, len(f.x)})
		f.doubt(inner.others...)
		inner.addWithoutTestGroups(w, test)
		return inner.addWithoutTrainingGroups(w)
	})
	return f.curves(losses), err
}

// innerFold is one inner fold with nobody held out.
type innerFold struct {
	*blocks
	loss    Loss
	losses  nestedLosses
	errors  []kernel.Matrix // by outcome: prediction − y of the test samples, by t
	heldOut []kernel.Matrix // by outcome: e of the training blocks, by t
}

func newInnerFold(w *worker, b *blocks, test []int, loss Loss, losses nestedLosses) *innerFold {
	f := &innerFold{blocks: b, loss: loss, losses: losses}
	for range b.outcomes {
		f.errors = append(f.errors, w.matrix(len(test), len(b.Grid)))
		f.heldOut = append(f.heldOut, w.matrix(len(b.rows), len(b.Grid)))
	}
	predict := b.sweep(w)
	w.eachOutcome(len(b.outcomes), func(o int) {
		r := b.response(w, o)
		copyMatrix(f.errors[o], b.subtractObserved(w, predict(r.y), test, o, r.intercept))
		copyMatrix(f.heldOut[o], b.holdOut(w, b.residuals(w, r)))
	})
	return f
}

// addWithoutTestGroups gives each test group the loss of the others: those
// before it plus those after, since taking its own from the total could cancel.
func (f *innerFold) addWithoutTestGroups(w *worker, test [][]int) {
	w.eachOutcome(len(f.outcomes), func(o int) {
		before, after := w.floats(len(f.Grid)), w.floats(len(f.Grid))
		front, back := 0, f.errors[o].Rows-1
		for g, group := range test {
			mirror := test[len(test)-1-g]
			kernel.Axpy(1, before, f.losses.of(o, group))
			kernel.Axpy(1, after, f.losses.of(o, mirror))
			for range group {
				f.loss.add(f.errors[o].Row(front), before)
				front++
			}
			for range mirror {
				f.loss.add(f.errors[o].Row(back), after)
				back--
			}
		}
	})
}

// addWithoutTrainingGroups gives each training block F the loss of the fold's
// predictions without it. These are Hy − H_{·F}·e, H being the map from y to
// the predictions: H_ji(t) = 1/n + Σₖ aⱼₖ·uᵢₖ/(λₖ + t).
func (f *innerFold) addWithoutTrainingGroups(w *worker) error {
	left, right := expandResolvent(w, f.values, f.Grid)
	terms := left.Rows
	const rowsAtOnce = 256 // of lifted, which has one for each sample and term
	for batch := range slices.Chunk(f.list, max(1, rowsAtOnce*len(f.list)/max(terms*len(f.rows), 1))) {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		mark := w.inUse
		var rows []int
		for _, out := range batch {
			for i := range out.size() {
				rows = append(rows, out.first+i)
			}
		}
		lifted := w.zeros(len(rows)*terms, len(f.values))
		for k := range lifted.Rows {
			kernel.MulAdd(left.Row(k%terms), f.basis.Row(rows[k/terms]), lifted.Row(k))
		}
		mixed := w.matrix(lifted.Rows, f.targets.a.Rows)
		kernel.MulT(mixed, lifted, f.targets.a, w.threads)
		for _, out := range batch {
			f.addWithout(w, out, mixed.Slice(0, out.size()*terms, 0, mixed.Cols), right)
			mixed = mixed.Slice(out.size()*terms, mixed.Rows, 0, mixed.Cols)
		}
		w.release(mark)
	}
	return nil
}

// addWithout finishes H_{·F} from each sample's terms in mixed, a few test
// samples at a time so that it stays in the cache.
func (f *innerFold) addWithout(w *worker, out block, mixed, right kernel.Matrix) {
	const chunk = 128
	defer w.release(w.inUse)
	terms, m := right.Rows, len(f.Grid)
	maps, ones := w.matrix(out.size()*chunk, m), w.ones(m)
	for first := 0; first < mixed.Cols; first += chunk {
		count := min(chunk, mixed.Cols-first)
		for i := range out.size() {
			h := maps.Slice(i*chunk, i*chunk+count, 0, m)
			kernel.TMul(h, mixed.Slice(i*terms, (i+1)*terms, first, first+count), right, w.threads)
			for j := range count {
				kernel.Axpy(f.share, ones, h.Row(j))
			}
		}
		w.eachOutcome(len(f.outcomes), func(o int) {
			e, total, residual := out.of(f.heldOut[o]), f.losses.of(o, out.samples), w.floats(m)
			for j := range count {
				kernel.Scale(-1, f.errors[o].Row(first+j), residual)
				for i := range out.size() {
					kernel.MulAdd(maps.Row(i*chunk+j), e.Row(i), residual)
				}
				f.loss.add(residual, total)
			}
		})
	}
}
