package solver

import (
	"slices"

	"workbench/internal/kernel"
)

// directFit is one decomposed training set and the patients that it predicts.
type directFit struct {
	*spectrum
	groups   [][]int // the training samples; laid end to end they are the spectrum's rows
	patients scores
}

// fit trains on the groups and predicts the targets, which are rows of the frame.
func (f *frame) fit(w *worker, groups [][]int, targets []int) (*directFit, error) {
	s, err := f.decompose(w, slices.Concat(groups...), targets)
	if err != nil {
		return nil, err
	}
	return &directFit{s, groups, s.targets}, nil
}

func (d *directFit) paths(w *worker) ([][]Path, [][]float64) {
	defer w.release(w.inUse)
	count := len(d.patients.norms)
	paths, means := table[Path](len(d.outcomes), count), table[float64](len(d.outcomes), count)
	fitWeights, normWeights := d.weights(w, resolvent), d.weights(w, d.normWeight)
	w.eachOutcome(len(d.outcomes), func(o int) {
		r := d.response(w, o)
		fits := kernel.New(count, len(d.Grid))
		kernel.Mul(fits, w.scaleColumns(d.patients.a, r.w), fitWeights, w.threads)
		penalties := slices.Clone(w.combine(w.times(r.w, r.w), normWeights))
		for k, t := range d.Grid {
			penalties[k] = d.penalty(t, penalties[k])
		}
		for i := range count {
			paths[o][i] = Path{Intercept: r.intercept, Norm: d.patients.norms[i], Fit: fits.Row(i), R: penalties}
			means[o][i] = r.mean
		}
	})
	return paths, means
}

func (d *directFit) foldLosses(w *worker, k int, loss Loss) (curves, error) {
	losses := w.zeros(len(d.outcomes), len(d.Grid))
	err := w.sum(losses, k, func(w *worker, fold int, part kernel.Matrix) error {
		training, test := d.splitFold(d.groups, k, fold)
		return d.testLosses(w, slices.Concat(training...), slices.Concat(test...), loss, part)
	})
	return sharedCurves(losses), err
}

func (d *directFit) leaveOutLosses(w *worker, loss Loss) (curves, error) {
	losses := w.zeros(len(d.outcomes), len(d.Grid))
	defer w.release(w.inUse)
	b := d.newBlocks(w, d.groups)
	w.eachOutcome(len(d.outcomes), func(o int) {
		e := b.holdOut(w, b.residuals(w, d.response(w, o)))
		for _, f := range b.list {
			for i := range f.size() {
				loss.add(e.Row(f.first+i), losses.Row(o))
			}
		}
	})
	err := w.sum(losses, len(b.others), func(w *worker, i int, part kernel.Matrix) error {
		return d.testLosses(w, without(d.rows, b.others[i]), b.others[i], loss, part)
	})
	return sharedCurves(losses), err
}

// sharedCurves gives all patients the row of their outcome.
func sharedCurves(byOutcome kernel.Matrix) curves {
	return func(outcome, _ int) []float64 { return byOutcome.Row(outcome) }
}

// errorTerms follows from
//
//	bias = t·Σ aₖwₖ/((λₖ+t)(λₖ+t₀)),   gain = Σ aₖ²/(λₖ+t)².
func (d *directFit) errorTerms(w *worker, pilots [][]int, use func(outcome, patient int, terms errorTerms)) error {
	a := d.patients.a
	if a.Rows == 0 {
		return nil
	}
	squares := w.zeros(a.Rows, a.Cols)
	for i := range a.Rows {
		kernel.MulAdd(a.Row(i), a.Row(i), squares.Row(i))
	}
	gain := w.product(squares, d.weights(w, func(lambda, t float64) float64 { return 1 / ((lambda + t) * (lambda + t)) }))
	shrinkage := d.weights(w, func(lambda, t float64) float64 { return t / (lambda + t) })
	w.eachOutcome(len(d.outcomes), func(o int) {
		r, pilot := d.response(w, o), d.Grid[pilots[o][0]]
		dual := w.floats(len(d.values))
		for k, lambda := range d.values {
			if lambda > 0 {
				dual[k] = r.w[k] / (lambda + pilot)
			}
		}
		bias, variance := w.product(w.scaleColumns(a, dual), shrinkage), d.noiseVariance(w, r, pilot)
		for i := range a.Rows {
			use(o, i, errorTerms{bias.Row(i), gain.Row(i), variance})
		}
	})
	return nil
}

// noiseVariance returns RSS(t)/(n − df), or 0 when no freedom is left.
func (s *spectrum) noiseVariance(w *worker, r response, t float64) float64 {
	freedom := s.residualFreedom(t)
	if freedom <= 0 {
		return 0
	}
	parts := w.floats(len(s.values))
	if !s.tall {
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
