package solver

import "workbench/internal/kernel"

// residualSet is one outcome's residuals under the fit on all samples, My, and
// with each sample's block held out, e.
type residualSet struct{ own, heldOut kernel.Matrix }

func (f *onceFit) residualSets(w *worker) []residualSet {
	sets := make([]residualSet, len(f.outcomes))
	for o := range sets {
		sets[o] = residualSet{w.matrix(len(f.rows), len(f.Grid)), w.matrix(len(f.rows), len(f.Grid))}
	}
	w.eachOutcome(len(sets), func(o int) {
		residuals := f.residuals(w, f.response(w, o))
		copyMatrix(sets[o].own, residuals)
		copyMatrix(sets[o].heldOut, f.holdOut(w, residuals))
	})
	return sets
}

// servesAllGroups reports whether the formulas can leave out any second group.
// If not, every training set needs a refit, and it doubts them all.
func (f *onceFit) servesAllGroups() bool {
	if len(f.others) > 0 {
		f.doubt(f.groups...)
	}
	return len(f.others) == 0
}

// eachBlock runs a job of the given total cost for every small block. It doubts
// the others, whose couplings would take more time and memory than a refit.
func (f *onceFit) eachBlock(w *worker, cost float64, job func(w *worker, out block)) error {
	return w.each(len(f.list), func(w *worker, g int) error {
		if out := f.list[g]; out.size() > smallBlock {
			f.doubt(out.samples)
		} else {
			job(w, out)
		}
		w.meter.advance(cost / float64(len(f.list)))
		return nil
	})
}

// coupling holds, for every sample j, a matrix with a row for each sample of a
// block F and a column for each t.
type coupling struct {
	kernel.Matrix
	size int
}

func (c coupling) of(j int) kernel.Matrix { return c.Slice(j*c.size, (j+1)*c.size, 0, c.Cols) }

// member returns every sample's row for one sample of the block.
func (c coupling) member(i int) kernel.Matrix {
	return kernel.Matrix{Rows: c.Rows / c.size, Cols: c.Cols, Stride: c.size * c.Stride, Data: c.Data[i*c.Stride:]}
}

// couple returns Ω_Fj for all j.
func (f *onceFit) couple(w *worker, out block) coupling {
	c := coupling{w.matrix(len(f.rows)*out.size(), len(f.Grid)), out.size()}
	defer w.release(w.inUse)
	weights := w.matrix(f.omega.Rows, f.omega.Cols)
	for i := range out.size() {
		for k, u := range f.basis.Row(out.first + i) {
			kernel.Scale(u, f.omega.Row(k), weights.Row(k))
		}
		kernel.Mul(c.member(i), f.basis, weights, w.threads)
	}
	return c
}

// solved returns (M_FF)⁻¹ times each sample's matrix.
func (f *onceFit) solved(w *worker, out block, c coupling) coupling {
	result := coupling{w.clone(c.Matrix), c.size}
	for j := range f.rows {
		out.triangleOf(f.factors).solve(w, result.of(j))
	}
	return result
}

// leaveOutLosses uses that the fit without F has, over the other samples,
//
//	M′ = M − M_{·F}(M_FF)⁻¹M_{F·},   M′y = My − M_{·F}·e.
func (f *onceFit) leaveOutLosses(w *worker, loss Loss) (curves, error) {
	losses := f.newLosses(w)
	if !f.servesAllGroups() {
		return f.curves(losses), nil
	}
	defer w.release(w.inUse)
	sets := f.residualSets(w)
	err := f.eachBlock(w, f.costs.leaveOutLosses(), func(w *worker, out block) {
		negated := f.couple(w, out) // −M_Fj
		for row := range negated.Rows {
			f.complete(negated.Row(row), -f.share)
			kernel.Scale(-1, negated.Row(row), negated.Row(row))
		}
		factors, accurate := f.factorsWithout(w, out, negated)
		if !accurate {
			f.doubt(out.samples)
			return
		}
		w.eachOutcome(len(sets), func(o int) {
			f.addLossesWithout(w, out, negated, factors, sets[o], loss, losses.of(o, out.samples))
		})
	})
	return f.curves(losses), err
}

// factorsWithout factors M′ on every other block.
func (f *onceFit) factorsWithout(w *worker, out block, negated coupling) (factors kernel.Matrix, accurate bool) {
	factors = w.matrix(f.factors.Rows, f.factors.Cols)
	defer w.release(w.inUse)
	weights := f.solved(w, out, negated)
	kernel.Scale(-1, weights.Data, weights.Data)
	for _, inner := range f.list {
		if inner.first == out.first {
			continue
		}
		m := inner.triangleOf(factors)
		f.fill(m, inner)
		for i := range inner.size() {
			for j := range i + 1 {
				for k := range out.size() {
					kernel.MulAdd(weights.of(inner.first+i).Row(k), negated.of(inner.first+j).Row(k), m.at(i, j))
				}
			}
		}
		if !f.factor(w, m, inner) {
			return factors, false
		}
	}
	return factors, true
}

func (f *onceFit) addLossesWithout(w *worker, out block, negated coupling, factors kernel.Matrix, set residualSet, loss Loss, total []float64) {
	e := out.of(set.heldOut)
	for _, inner := range f.list {
		if inner.first == out.first {
			continue
		}
		mark := w.inUse
		residuals := w.clone(inner.of(set.own))
		for i := range inner.size() {
			for k := range out.size() {
				kernel.MulAdd(negated.of(inner.first+i).Row(k), e.Row(k), residuals.Row(i))
			}
		}
		inner.triangleOf(factors).solve(w, residuals)
		for i := range inner.size() {
			loss.add(residuals.Row(i), total)
		}
		w.release(mark)
	}
}
