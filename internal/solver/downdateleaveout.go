package solver

import (
	"workbench/internal/kernel"
	"workbench/internal/solver/work"
)

// residualSet is one outcome's residuals under the fit on all samples, My, and
// with each sample's block held out, e.
type residualSet struct{ own, heldOut kernel.Matrix }

func (f *downdateFit) residualSets(w *work.Worker) []residualSet {
	sets := make([]residualSet, len(f.outcomes))
	for o := range sets {
		sets[o] = residualSet{w.Matrix(len(f.rows), len(f.grid)), w.Matrix(len(f.rows), len(f.grid))}
	}
	w.EachOutcome(len(sets), func(o int) {
		residuals := f.residuals(w, f.response(w, o))
		sets[o].own.CopyFrom(residuals)
		sets[o].heldOut.CopyFrom(f.holdOut(w, residuals))
	})
	return sets
}

// servesAllGroups reports whether the formulas can leave out any second group.
// If not, every training set needs a refit, and it marks them all.
func (f *downdateFit) servesAllGroups() bool {
	if len(f.unserved) > 0 {
		f.markForRefit(f.groups...)
	}
	return len(f.unserved) == 0
}

// eachBlock runs a job of the given total cost for every small block. It marks
// the others for a refit, which takes less time and memory than their couplings would.
func (f *downdateFit) eachBlock(w *work.Worker, cost float64, job func(w *work.Worker, out block)) error {
	return w.Each(len(f.blocks), func(w *work.Worker, g int) error {
		out := f.blocks[g]
		if out.size() > smallBlock {
			f.markForRefit(out.samples)
		} else {
			job(w, out)
		}
		w.Meter.Advance(cost / float64(len(f.blocks)))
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
func (f *downdateFit) couple(w *work.Worker, out block) coupling {
	c := coupling{w.Matrix(len(f.rows)*out.size(), len(f.grid)), out.size()}
	defer w.Release(w.Mark())
	weights := w.Matrix(f.omega.Rows, f.omega.Cols)
	for i := range out.size() {
		for k, u := range f.basis.Row(out.first + i) {
			kernel.Scale(u, f.omega.Row(k), weights.Row(k))
		}
		kernel.Mul(c.member(i), f.basis, weights, w.Threads())
	}
	return c
}

// solved returns (M_FF)⁻¹ times each sample's matrix.
func (f *downdateFit) solved(w *work.Worker, out block, c coupling) coupling {
	result := coupling{w.Clone(c.Matrix), c.size}
	for j := range f.rows {
		out.triangleOf(f.factors).solve(w, result.of(j))
	}
	return result
}

// leaveOutLosses leaves out a second group from each held-out fit.
//
// The fit without F has the residuals My − M_{·F}·e, and e = (M_FF)⁻¹(My)_F is itself linear in y. So over the other
// samples its own map from y to the residuals is
//
//	M′ = M − M_{·F}(M_FF)⁻¹M_{F·}.
//
// The formula of [leaveGroupOut], with M′ in place of M, then gives the residuals of any second group.
func (f *downdateFit) leaveOutLosses(w *work.Worker, loss lossFunc) (curves, error) {
	losses := f.newLosses(w)
	if !f.servesAllGroups() {
		return f.curves(losses), nil
	}
	defer w.Release(w.Mark())
	sets := f.residualSets(w)
	err := f.eachBlock(w, f.costs.leaveOutLosses(), func(w *work.Worker, out block) {
		negated := f.couple(w, out) // −M_Fj
		for row := range negated.Rows {
			f.complete(negated.Row(row), -f.meanWeight)
			kernel.Scale(-1, negated.Row(row), negated.Row(row))
		}
		factors, accurate := f.factorsWithout(w, out, negated)
		if !accurate {
			f.markForRefit(out.samples)
			return
		}
		w.EachOutcome(len(sets), func(o int) {
			f.addLossesWithout(w, out, negated, factors, sets[o], loss, losses.of(o, out.samples))
		})
	})
	return f.curves(losses), err
}

// factorsWithout factors M′ on every other block, and reports whether enough digits survived.
func (f *downdateFit) factorsWithout(w *work.Worker, out block, negated coupling) (kernel.Matrix, bool) {
	factors := w.Matrix(f.factors.Rows, f.factors.Cols)
	defer w.Release(w.Mark())
	weights := f.solved(w, out, negated)
	kernel.Scale(-1, weights.Data, weights.Data)
	for _, inner := range f.blocks {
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

func (f *downdateFit) addLossesWithout(
	w *work.Worker, out block, negated coupling, factors kernel.Matrix, set residualSet, loss lossFunc, total []float64,
) {
	e := out.of(set.heldOut)
	for _, inner := range f.blocks {
		if inner.first == out.first {
			continue
		}
		mark := w.Mark()
		residuals := w.Clone(inner.of(set.own))
		for i := range inner.size() {
			for k := range out.size() {
				kernel.MulAdd(negated.of(inner.first+i).Row(k), e.Row(k), residuals.Row(i))
			}
		}
		inner.triangleOf(factors).solve(w, residuals)
		for i := range inner.size() {
			loss(residuals.Row(i), total)
		}
		w.Release(mark)
	}
}
