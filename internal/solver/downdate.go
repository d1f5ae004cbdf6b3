package solver

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"workbench/internal/kernel"
	"workbench/internal/outcome"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"
)

const (
	// A sum is not trusted when it is below this share of the terms it came from.
	cancelledSum = 1e-6
	// A held-out patient's ‖Xz‖² over the other samples is not trusted below this share of that over all samples,
	cancelledProjection = 1e-10
	// nor is ‖Xz‖ below this share of the largest eigenvalue,
	vanishingProjection = 1e-9
	// or within this multiple of what rounding in the scaling can make it.
	scalingNoiseMargin = 10
)

// downdateFit is every held-out fit under one scaling, reached by updating the decomposition of all samples. Its
// patients are the spectrum's rows.
//
// As [leaveGroupOut] shows, the fit without a group F is the fit on all samples to an outcome that has the held-out
// residuals e taken off F. So every quantity of a held-out fit follows from the one spectrum, with w − U_Fᵀe in place
// of w. That holds only while the scaling stays the same, which is why it serves Once and not PerFold.
//
// Where a formula would lose digits, as it does when the other samples' outcome is constant, the group is marked, and
// leaveOutByDowndating refits it.
type downdateFit struct {
	*leaveGroupOut
	groups     [][]int
	costs      downdateCosts
	needsRefit [][]atomic.Bool // by outcome and a group's first sample
}

func newDowndateFit(w *work.Worker, whole *directFit, costs downdateCosts) *downdateFit {
	f := &downdateFit{
		leaveGroupOut: whole.newLeaveGroupOut(w, whole.groups), groups: whole.groups, costs: costs,
		needsRefit: indices.Table[atomic.Bool](len(whole.outcomes), len(whole.rows)),
	}
	f.markForRefit(f.unserved...)
	return f
}

func (p *problem) leaveOutByDowndating(w *work.Worker, whole *trainingSet, all sheet, costs costs) error {
	fit := newDowndateFit(w, whole.directFit, costs.nested)
	if len(fit.blocks) > 0 {
		if err := all.runMethods(w, fit, whole.rows); err != nil {
			return err
		}
	}
	var groups []int
	var sheets []sheet
	for g, group := range p.groups {
		some := all
		some.evaluations = fit.toRefit(group, all.evaluations)
		if some.evaluations != nil {
			groups, sheets = append(groups, g), append(sheets, some)
		}
	}
	return w.Each(len(groups), func(w *work.Worker, i int) error {
		defer w.Meter.Advance(costs.refit())
		return sheets[i].refit(w, whole.data, groups[i])
	})
}

// A study under Once is plain, so it has neither a blend nor links.
func (f *downdateFit) blendedScores(*work.Worker) ([]float64, error) {
	return nil, fmt.Errorf("blending needs the scaling %s", PerFold)
}

func (f *downdateFit) links(*work.Worker, method) ([]outcome.Model, error) { return nil, nil }

// markForRefit marks groups for every outcome.
func (f *downdateFit) markForRefit(groups ...[]int) {
	for _, group := range groups {
		for o := range f.needsRefit {
			f.needsRefit[o][group[0]].Store(true)
		}
	}
}

// toRefit returns the evaluations in which a group needs a refit, with the
// others left empty, or nil if there are none.
func (f *downdateFit) toRefit(group []int, evaluations []Evaluation) []Evaluation {
	var toRefit []Evaluation
	for o, e := range evaluations {
		if f.needsRefit[o][group[0]].Load() {
			if toRefit == nil {
				toRefit = make([]Evaluation, len(evaluations))
			}
			toRefit[o] = e
		}
	}
	return toRefit
}

// restWeight is 1/(n − |F|), or 0 without an intercept.
func (f *downdateFit) restWeight(out block) float64 {
	if !f.intercept {
		return 0
	}
	return 1 / float64(len(f.rows)-out.size())
}

func (f *downdateFit) cases(w *work.Worker) ([][]patientCase, error) {
	defer w.Release(w.Mark())
	n, m := len(f.rows), len(f.grid)
	cases := make([][]patientCase, len(f.outcomes))
	norms := w.Floats(n)
	for _, out := range f.blocks {
		f.measurePatients(w, out, norms[out.first:])
	}
	normWeights := f.normWeights(w)
	normPairs := f.pairSums(w, normWeights)
	unset := Path{Fit: make([]float64, m), R: make([]float64, m)}
	w.EachOutcome(len(f.outcomes), func(o int) {
		r := f.response(w, o)
		fits := w.ScaledProduct(kernel.New(n, m), f.basis, r.w, f.omega)
		whole, overlap := w.Combine(w.Times(r.w, r.w), normWeights), f.apply(w, normWeights, r)
		cases[o] = slices.Repeat([]patientCase{{Path: unset}}, n)
		for _, out := range f.blocks {
			mark := w.Mark()
			excess := 0.0 // Σ (y − ȳ) over the block
			for _, i := range out.samples {
				excess += f.outcomes[o][i] - r.mean
			}
			shift := -excess * f.restWeight(out)
			e := f.predictBlock(w, out, r.y[out.first:], shift, out.of(fits))
			penalties, accurate := f.penalties(w, e, whole, out.of(overlap), out.triangleOf(normPairs))
			if !accurate {
				f.needsRefit[o][out.samples[0]].Store(true)
			}
			mean := r.mean - excess/float64(n-out.size())
			for i := out.first; i < out.first+out.size(); i++ {
				path := Path{Intercept: r.intercept + shift, Norm: norms[i], Fit: fits.Row(i), R: penalties}
				cases[o][i] = patientCase{Path: path, average: mean, baseline: mean}
			}
			w.Release(mark)
		}
	})
	w.Meter.Advance(f.costs.paths())
	return cases, w.Err()
}

// predictBlock turns fits from (Ωy)_F into the held-out ŷ, and returns the held-out residuals e.
//
// Let d be y_F less the intercept of the other samples, so that ŷ = d − e. At large t that difference cancels, since ŷ
// is then tiny. Putting e = (M_FF)⁻¹(My)_F into it gives (M_FF)⁻¹(M_FF·d − (My)_F), in which the parts of M that do not
// depend on t drop out exactly. What is left keeps its relative accuracy:
//
//	ŷ = (M_FF)⁻¹(Ω_FF·d − (Ωy)_F).
func (f *downdateFit) predictBlock(
	w *work.Worker, out block, y []float64, shift float64, fits kernel.Matrix,
) kernel.Matrix {
	omega := out.triangleOf(f.pairs)
	for i := range out.size() {
		kernel.Scale(-1, fits.Row(i), fits.Row(i))
		for j := range out.size() {
			kernel.Axpy(y[j]-shift, omega.symmetric(i, j), fits.Row(i))
		}
	}
	out.triangleOf(f.factors).solve(w, fits)
	e := w.Matrix(fits.Rows, fits.Cols)
	for i := range out.size() {
		for k, fit := range fits.Row(i) {
			e.Set(i, k, y[i]-shift-fit)
		}
	}
	return e
}

// penalties returns r for the fit without F. With N = U·diag(normWeights)·Uᵀ, the sum behind ‖β‖² is the quadratic form
// yᵀNy. Taking e off y on F turns it into yᵀNy − 2eᵀ(Ny)_F + eᵀN_FF·e, whose three terms come from whole, overlap and
// pairs.
func (f *downdateFit) penalties(
	w *work.Worker, e kernel.Matrix, whole []float64, overlap kernel.Matrix, pairs triangle,
) (r []float64, accurate bool) {
	r, accurate = slices.Clone(whole), true
	term := w.Floats(len(r))
	for i := range e.Rows {
		kernel.Scale(-2, overlap.Row(i), term)
		for j := range e.Rows {
			kernel.MulAdd(pairs.symmetric(i, j), e.Row(j), term)
		}
		kernel.MulAdd(term, e.Row(i), r)
	}
	for k, t := range f.grid {
		accurate = accurate && r[k] > cancelledSum*whole[k]
		r[k] = f.penalty(t, r[k])
	}
	return r, accurate
}

// measurePatients sets ‖z‖ for the samples of a block, centred on the other samples.
//
// A sample with the row u of U has the coordinates √λ·u. All rows sum to zero, so the mean of the others is
// −Σ_F u/(n − |F|), and z has the coordinates √λ·ζ with ζ = u + Σ_F u/(n − |F|). If z is nearly orthogonal to all the
// other samples, its path should be exactly zero. The formulas cannot give an exact zero, so the block is then
// refitted.
func (f *downdateFit) measurePatients(w *work.Worker, out block, norms []float64) {
	defer w.Release(w.Mark())
	u, weight := out.of(f.basis), f.restWeight(out)
	sum := w.Combine(w.Ones(u.Rows), u)
	for i := range u.Rows {
		zeta := w.Floats(u.Cols)
		kernel.Scale(weight, sum, zeta)
		kernel.Axpy(1, u.Row(i), zeta)
		a := w.Times(zeta, f.values)
		norms[i] = math.Sqrt(kernel.Dot(a, zeta))
		whole, ofSum := kernel.Dot(a, a), kernel.Dot(sum, a)
		rest := whole - weight*ofSum*ofSum
		for j := range u.Rows {
			own := kernel.Dot(u.Row(j), a)
			rest -= own * own
		}
		floor := vanishingProjection*f.largest + scalingNoiseMargin*f.data.scaling.Noise*math.Sqrt(f.largest)
		if rest <= cancelledProjection*whole+floor*floor {
			f.markForRefit(out.samples)
		}
	}
}
