package solver

import (
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/tune"
	"workbench/internal/solver/work"
)

// directFit is one decomposed training set and the patients that it predicts.
type directFit struct {
	*spectrum
	groups    [][]int // the training samples; laid end to end they are the spectrum's rows
	projected projections
}

// fit trains on the groups and predicts the targets, which are rows of the scaled data.
func (r *regression) fit(w *work.Worker, groups [][]int, targets []int) (*directFit, error) {
	layout, err := r.newFit(slices.Concat(groups...), targets)
	if err != nil {
		return nil, err
	}
	s, err := r.decompose(w, layout)
	if err != nil {
		return nil, err
	}
	return &directFit{s, groups, s.targets}, nil
}

// ridgeCases returns the paths by outcome and patient, as they are if no baseline came before.
func (d *directFit) ridgeCases(w *work.Worker) [][]patientCase {
	defer w.Release(w.Mark())
	count := len(d.projected.norms)
	cases := indices.Table[patientCase](len(d.outcomes), count)
	fitWeights, normWeights := d.resolvents(w), d.normWeights(w)
	w.EachOutcome(len(d.outcomes), func(o int) {
		r := d.response(w, o)
		fits := w.ScaledProduct(kernel.New(count, len(d.grid)), d.projected.a, r.w, fitWeights)
		penalties := slices.Clone(w.Combine(w.Times(r.w, r.w), normWeights))
		for k, t := range d.grid {
			penalties[k] = d.penalty(t, penalties[k])
		}
		for i := range count {
			path := Path{Intercept: r.intercept, Norm: d.projected.norms[i], Fit: fits.Row(i), R: penalties}
			cases[o][i] = patientCase{Path: path, average: r.mean, baseline: r.mean}
		}
	})
	return cases
}

func (d *directFit) leaveOutLosses(w *work.Worker, loss lossFunc) (curves, error) {
	losses := w.Zeros(len(d.outcomes), len(d.grid))
	defer w.Release(w.Mark())
	b := d.newLeaveGroupOut(w, d.groups)
	w.EachOutcome(len(d.outcomes), func(o int) {
		e := b.holdOut(w, b.residuals(w, d.response(w, o)))
		for _, f := range b.blocks {
			for i := range f.size() {
				loss(e.Row(f.first+i), losses.Row(o))
			}
		}
	})
	err := w.Sum(losses, len(b.unserved), func(w *work.Worker, i int, part kernel.Matrix) error {
		group, sameLoss := b.unserved[i], slices.Repeat([]lossFunc{loss}, len(d.outcomes))
		rest := indices.Without(d.rows, group)
		return d.runTest(w, innerTest{rows: rest, test: group, losses: sameLoss, totals: part})
	})
	return sharedCurves(losses), err
}

// sharedCurves gives all patients the row of their outcome.
func sharedCurves(byOutcome kernel.Matrix) curves {
	return func(outcome, _ int) []float64 { return byOutcome.Row(outcome) }
}

// errorTerms takes the pilot fit β(t₀) for the truth. Ridge at t keeps the share λ/(λ + t) of the truth in each
// direction and so loses t/(λ + t) of it. Noise of variance 1 gives every wₖ the variance 1. Therefore
//
//	bias = t·Σ aₖwₖ/((λₖ + t)(λₖ + t₀)),   variance factor = Σ aₖ²/(λₖ + t)².
func (d *directFit) errorTerms(w *work.Worker, pilots [][]int, use termsReceiver) error {
	a := d.projected.a
	factors := w.Product(w.Squares(a), w.Squares(d.resolvents(w)))
	shrinkage := d.overShifted(w, d.grid)
	w.EachOutcome(len(d.outcomes), func(o int) {
		r, pilot := d.response(w, o), d.grid[pilots[o][0]]
		dual := w.Floats(len(d.values))
		for k, lambda := range d.values {
			if lambda > 0 {
				dual[k] = r.w[k] / (lambda + pilot)
			}
		}
		bias, variance := w.Product(w.ScaleColumns(a, dual), shrinkage), d.noiseVariance(w, r, pilot)
		for i := range a.Rows {
			use(o, i, tune.ErrorTerms{Bias: bias.Row(i), VarianceFactor: factors.Row(i), NoiseVariance: variance})
		}
	})
	return w.Err()
}

// noiseVariance returns RSS(t)/(n − df), or 0 when no freedom is left.
func (s *spectrum) noiseVariance(w *work.Worker, r response, t float64) float64 {
	freedom := s.residualFreedom(t)
	if freedom <= 0 {
		return 0
	}
	parts := w.Floats(len(s.values))
	if !s.data.tall {
		for k, lambda := range s.values {
			parts[k] = r.w[k] * (t / (lambda + t))
		}
		return kernel.Dot(parts, parts) / freedom
	}
	for k, lambda := range s.values {
		parts[k] = r.w[k] * lambda / (lambda + t)
	}
	rss := 0.0
	for i, y := range r.y {
		residual := y - kernel.Dot(s.basis.Row(i), parts)
		rss += residual * residual
	}
	return rss / freedom
}
