package solver

import (
	"context"
	"fmt"
	"math"
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/scale"
	"workbench/internal/solver/work"
)

// TopFeatures is how many features of a held-out fit count as its strongest.
const TopFeatures = 50

// FeatureWeights say which features matter to one method.
type FeatureWeights struct {
	// Weight is, by feature, how much one standard deviation of it adds to the linear predictor of the fit on all
	// samples. It is in the unit of a number, and otherwise on the scale of the link. For blend it is the mean slope
	// over the training samples. For a method that selects a penalty for each patient, it is the mean over those
	// samples, each at their own penalty.
	Weight []float64
	// InTop is, by feature, the number of held-out fits in which it was among the TopFeatures by the size of its
	// weight, with the sign that Weight has. There a method that selects for each patient takes the penalties of the
	// held-out ones.
	InTop []int
	// Fits is the number of held-out fits.
	Fits int
}

// FeatureWeights fits one method on all samples and without each fold, at about the cost of evaluating it. The study
// has one outcome.
func (s Study) FeatureWeights(ctx context.Context, method string, progress Progress) (FeatureWeights, error) {
	s.Settings.Methods = []string{method}
	p, err := newSingleProblem(s, Data{})
	if err != nil {
		return FeatureWeights{}, err
	}
	if !p.methods[0].needs.Features() {
		return FeatureWeights{}, fmt.Errorf("%s uses no features, so it gives them no weights; "+
			"choose another method", method)
	}
	if err := p.checkHoldingOut(); err != nil {
		return FeatureWeights{}, err
	}
	costs := newCosts(s)
	meter := work.NewMeter(progress, costs.total())
	return work.Run(ctx, p.Threads, meter, func(w *work.Worker) (FeatureWeights, error) {
		return p.featureWeights(w, costs)
	})
}

func (p *problem) featureWeights(w *work.Worker, costs costs) (FeatureWeights, error) {
	mark := w.Mark()
	whole, err := p.trainWithout(w, nil, nil)
	if err != nil {
		return FeatureWeights{}, err
	}
	whole.predictOwnRows(w)
	weights, err := whole.weights(w)
	if err != nil {
		return FeatureWeights{}, err
	}
	w.Meter.Advance(costs.wholeFit() + costs.inSample())

	agreeing := make([][]int, len(p.outer))
	note := func(f int, heldOut []float64) { agreeing[f] = strongestAgreeing(heldOut, weights) }
	if p.Scaling == Once {
		err = p.weighByDowndating(w, whole, costs, note)
	} else {
		w.Release(mark)
		err = p.weighPerFold(w, costs, note)
	}
	if err != nil {
		return FeatureWeights{}, err
	}
	result := FeatureWeights{Weight: weights, InTop: make([]int, len(weights)), Fits: len(p.outer)}
	for _, j := range slices.Concat(agreeing...) {
		result.InTop[j]++
	}
	w.Meter.Finish()
	return result, nil
}

func (p *problem) weighPerFold(w *work.Worker, costs costs, note func(f int, weights []float64)) error {
	return w.Each(len(p.outer), func(w *work.Worker, f int) error {
		defer w.Meter.Advance(costs.fold())
		heldOut := p.outer[f].samples
		set, err := p.train(w, p.scaleWithout(w, heldOut), heldOut, heldOut)
		if err != nil {
			return err
		}
		weights, err := set.weights(w)
		if err == nil {
			note(f, weights)
		}
		return err
	})
}

// weights returns each feature's weight per standard deviation under the study's only method, averaged over the
// penalties that it selects for the set's patients.
func (t *trainingSet) weights(w *work.Worker) ([]float64, error) {
	m := t.problem.methods[0]
	if m.needs.Blend {
		fit, d, err := t.decideByBlend(w)
		if err != nil {
			return nil, err
		}
		return perDeviation(fit.MeanSlopes(w), d.link.Slope, t.data.scaling), nil
	}
	d, err := t.problem.decide(w, t, m)
	if err != nil {
		return nil, err
	}
	r, duals := t.response(w, 0), w.Zeros(1, len(t.values))
	for _, choice := range d.choices {
		if choice.Index == NoPoint {
			return nil, fmt.Errorf("%s is not a point on the path, so it has no weights; choose another method", m.Name)
		}
		t.addDual(duals.Row(0), r.w, t.grid[choice.Index], 1/float64(len(d.choices)))
	}
	return perDeviation(t.manyCoefficients(w, duals).Row(0), d.link.Slope, t.data.scaling), nil
}

// weighByDowndating evaluates the method, and takes every held-out fit from the spectrum of all samples. As
// [downdateFit] shows, the fit without F at a penalty is that fit with w − U_Fᵀe in place of w, and the held-out
// residuals e can be read from the paths. Many fits then share each pass over the data.
func (p *problem) weighByDowndating(
	w *work.Worker, whole *trainingSet, costs costs, note func(f int, weights []float64),
) error {
	const fitsAtOnce = 256 // limits the memory for their weights
	sheet := p.newSheet(p.samples(), len(p.outer))
	if err := p.leaveOutByDowndating(w, whole, sheet, costs); err != nil {
		return err
	}
	heldOut, r, place := sheet.evaluations[0], whole.response(w, 0), make([]int, p.samples())
	for k, i := range whole.rows {
		place[i] = k
	}
	for folds := range slices.Chunk(indices.Sequence(len(p.outer)), fitsAtOnce) {
		mark := w.Mark()
		duals, downdated := w.Zeros(len(folds), len(whole.values)), w.Floats(len(whole.values))
		for k, f := range folds {
			group := p.outer[f].samples
			for _, patient := range group {
				point := heldOut.Methods[0].Selections[patient].Index
				if heldOut.Paths[patient].R[point] == 0 {
					continue // This fit is exactly zero, where the formula would leave rounding error.
				}
				copy(downdated, r.w)
				for _, i := range group {
					e := whole.outcomes[0][i] - heldOut.Paths[i].Intercept - heldOut.Paths[i].Fit[point]
					kernel.Axpy(-e, whole.basis.Row(place[i]), downdated)
				}
				whole.addDual(duals.Row(k), downdated, p.Grid[point], 1/float64(len(group)))
			}
		}
		coefficients := whole.manyCoefficients(w, duals)
		for k, f := range folds {
			note(f, perDeviation(coefficients.Row(k), 1, whole.data.scaling))
		}
		w.Release(mark)
	}
	return w.Err()
}

// perDeviation turns the slopes of a score in the scaled features into weights per standard deviation.
func perDeviation(slopes []float64, scoreSlope float64, scaling *scale.Scaling) []float64 {
	weights := make([]float64, len(slopes))
	if scoreSlope == 0 {
		return weights
	}
	for j, slope := range slopes {
		if deviation := scaling.Deviation(j); deviation > 0 {
			weights[j] = scoreSlope * slope * deviation
		}
	}
	return weights
}

// strongestAgreeing lists those of the TopFeatures largest weights, by size and then by index, whose sign is that of
// the reference. A weight of 0 has no sign.
func strongestAgreeing(weights, reference []float64) []int {
	var top []int
	for j, weight := range weights {
		size := math.Abs(weight)
		if len(top) == TopFeatures && size <= math.Abs(weights[top[TopFeatures-1]]) {
			continue
		}
		place := len(top)
		for place > 0 && size > math.Abs(weights[top[place-1]]) {
			place--
		}
		top = slices.Insert(top, place, j)
		top = top[:min(len(top), TopFeatures)]
	}
	return slices.DeleteFunc(top, func(j int) bool {
		agrees := weights[j] > 0 && reference[j] > 0 || weights[j] < 0 && reference[j] < 0
		return !agrees
	})
}
