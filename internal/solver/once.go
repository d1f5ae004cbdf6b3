package solver

import (
	"math"
	"slices"
	"sync/atomic"

	"workbench/internal/kernel"
)

// A sum is not trusted when it is below this share of the terms it came from.
const cancelledSum = 1e-6

// onceFit is every held-out fit under one scaling, reached from the fit on all
// samples by block formulas. Its patients are the spectrum's rows.
//
// Where a formula would lose digits, as it does when the others' outcome is
// constant, it marks the group as doubtful, and leaveOutOnce refits that one.
type onceFit struct {
	*blocks
	costs    nestedCosts
	doubtful [][]atomic.Bool // by outcome and a group's first sample
}

func newOnceFit(w *worker, whole *directFit, costs nestedCosts) *onceFit {
	f := &onceFit{whole.newBlocks(w, whole.groups), costs, table[atomic.Bool](len(whole.outcomes), len(whole.rows))}
	f.doubt(f.others...)
	return f
}

func (p *problem) leaveOutOnce(w *worker, whole *directFit, evaluations []Evaluation, costs costs) error {
	fit := newOnceFit(w, whole, costs.nested)
	if len(fit.list) > 0 {
		if err := p.answer(w, fit, whole.rows, evaluations); err != nil {
			return err
		}
	}
	var groups []int
	var wanted [][]Evaluation
	for g, group := range p.groups {
		if doubted := fit.doubted(group, evaluations); doubted != nil {
			groups, wanted = append(groups, g), append(wanted, doubted)
		}
	}
	return w.each(len(groups), func(w *worker, i int) error {
		defer w.meter.advance(costs.refit())
		return whole.refit(w, groups[i], wanted[i])
	})
}

// doubt marks groups for every outcome.
func (f *onceFit) doubt(groups ...[]int) {
	for _, group := range groups {
		for o := range f.doubtful {
			f.doubtful[o][group[0]].Store(true)
		}
	}
}

// doubted returns the evaluations in which a group is doubtful, with the
// others left empty, or nil if there are none.
func (f *onceFit) doubted(group []int, evaluations []Evaluation) []Evaluation {
	var doubted []Evaluation
	for o, e := range evaluations {
		if f.doubtful[o][group[0]].Load() {
			if doubted == nil {
				doubted = make([]Evaluation, len(evaluations))
			}
			doubted[o] = e
		}
	}
	return doubted
}

// restShare is 1/(n − |F|), or 0 without an intercept.
func (f *onceFit) restShare(out block) float64 {
	if !f.intercept {
		return 0
	}
	return 1 / float64(len(f.rows)-out.size())
}

func (f *onceFit) paths(w *worker) ([][]Path, [][]float64) {
	defer w.release(w.inUse)
	n, m := len(f.rows), len(f.Grid)
	paths, means := table[Path](len(f.outcomes), n), table[float64](len(f.outcomes), n)
	norms := w.floats(n)
	for _, out := range f.list {
		f.measurePatients(w, out, norms[out.first:])
	}
	normWeights := f.weights(w, f.normWeight)
	normPairs := f.pairSums(w, normWeights)
	unset := Path{Fit: make([]float64, m), R: make([]float64, m)}
	w.eachOutcome(len(f.outcomes), func(o int) {
		r := f.response(w, o)
		fits := kernel.New(n, m)
		kernel.Mul(fits, w.scaleColumns(f.basis, r.w), f.omega, w.threads)
		whole, overlap := w.combine(w.times(r.w, r.w), normWeights), f.apply(w, normWeights, r)
		paths[o] = slices.Repeat([]Path{unset}, n)
		for _, out := range f.list {
			mark := w.inUse
			excess := 0.0 // Σ (y − ȳ) over the block
			for _, i := range out.samples {
				excess += f.outcomes[o][i] - r.mean
			}
			shift := -excess * f.restShare(out)
			e := f.predictBlock(w, out, r.y[out.first:], shift, out.of(fits))
			penalties, accurate := f.penalties(w, e, whole, out.of(overlap), out.triangleOf(normPairs))
			if !accurate {
				f.doubtful[o][out.samples[0]].Store(true)
			}
			for i := out.first; i < out.first+out.size(); i++ {
				paths[o][i] = Path{Intercept: r.intercept + shift, Norm: norms[i], Fit: fits.Row(i), R: penalties}
				means[o][i] = r.mean - excess/float64(n-out.size())
			}
			w.release(mark)
		}
	})
	w.meter.advance(f.costs.paths())
	return paths, means
}

// predictBlock turns fits from (Ωy)_F into the held-out ŷ, and returns the
// held-out residuals e. With d = y_F less the intercept of the rest,
//
//	ŷ = (M_FF)⁻¹(Ω_FF·d − (Ωy)_F),   e = d − ŷ.
//
// Unlike d − e, this keeps the relative accuracy of ŷ at large t.
func (f *onceFit) predictBlock(w *worker, out block, y []float64, shift float64, fits kernel.Matrix) kernel.Matrix {
	omega := out.triangleOf(f.pairs)
	for i := range out.size() {
		kernel.Scale(-1, fits.Row(i), fits.Row(i))
		for j := range out.size() {
			kernel.Axpy(y[j]-shift, omega.symmetric(i, j), fits.Row(i))
		}
	}
	out.triangleOf(f.factors).solve(w, fits)
	e := w.matrix(fits.Rows, fits.Cols)
	for i := range out.size() {
		for k, fit := range fits.Row(i) {
			e.Set(i, k, y[i]-shift-fit)
		}
	}
	return e
}

// penalties returns r for the fit without F, which is the fit on all samples
// with w − U_Fᵀe in place of w. With N = U·diag(normWeight)·Uᵀ the sum over
// normWeight is yᵀNy − 2eᵀ(Ny)_F + eᵀN_FF·e, from whole, overlap and pairs.
func (f *onceFit) penalties(w *worker, e kernel.Matrix, whole []float64, overlap kernel.Matrix, pairs triangle) (r []float64, accurate bool) {
	r, accurate = slices.Clone(whole), true
	term := w.floats(len(r))
	for i := range e.Rows {
		kernel.Scale(-2, overlap.Row(i), term)
		for j := range e.Rows {
			kernel.MulAdd(pairs.symmetric(i, j), e.Row(j), term)
		}
		kernel.MulAdd(term, e.Row(i), r)
	}
	for k, t := range f.Grid {
		accurate = accurate && r[k] > cancelledSum*whole[k]
		r[k] = f.penalty(t, r[k])
	}
	return r, accurate
}

// measurePatients sets ‖z‖ for a block's samples, centred on the rest: z has the
// coordinates √λ·ζ, with ζ = u + Σ_F u/(n − |F|). It doubts the block if Xz over
// the rest nearly vanishes, as the formulas cannot give an exact zero.
func (f *onceFit) measurePatients(w *worker, out block, norms []float64) {
	defer w.release(w.inUse)
	u, share := out.of(f.basis), f.restShare(out)
	sum := w.combine(w.ones(u.Rows), u)
	for i := range u.Rows {
		zeta := w.floats(u.Cols)
		kernel.Scale(share, sum, zeta)
		kernel.Axpy(1, u.Row(i), zeta)
		a := w.times(zeta, f.values)
		norms[i] = math.Sqrt(kernel.Dot(a, zeta))
		whole, ofSum := kernel.Dot(a, a), kernel.Dot(sum, a)
		rest := whole - share*ofSum*ofSum
		for j := range u.Rows {
			own := kernel.Dot(u.Row(j), a)
			rest -= own * own
		}
		floor := 1e-9*f.largest + 10*f.scaling.noise*math.Sqrt(f.largest)
		if rest <= 1e-10*whole+floor*floor {
			f.doubt(out.samples)
		}
	}
}
