package blend

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/kernel"
	"workbench/internal/solver/work"
)

// Shares returns each view's part of a target's score, in the order of Views. They sum to the score.
func (f *Fit) Shares(target int) []float64 {
	shares := make([]float64, len(views))
	for _, p := range f.parts {
		shares[p.view] = p.scores[target]
	}
	return shares
}

// Slopes returns the derivative of the score in each scaled feature, at one target.
func (f *Fit) Slopes(w *work.Worker, target int) []float64 {
	return f.meanSlopesAt(w, f.set.targets[target:target+1])
}

// MeanSlopes returns the derivative of the score in each scaled feature, averaged over the training rows.
func (f *Fit) MeanSlopes(w *work.Worker) []float64 { return f.meanSlopesAt(w, f.whole.Rows) }

// meanSlopesAt averages the slopes over some rows z of the set.
//
// For a linear view f(z) = Σᵢ αᵢ·Σⱼ wⱼzⱼxᵢⱼ, whose slope in feature j is wⱼ·Σᵢ αᵢxᵢⱼ wherever z lies. For a similar
// view f(z) = Σᵢ αᵢ·exp(−Σⱼ wⱼ(zⱼ − xᵢⱼ)²/m), whose slope is wⱼ·Σᵢ (2/m)·αᵢK(z, xᵢ)·(xᵢⱼ − zⱼ). Both are wⱼ times a
// combination of rows, and so is their mean over any z. One pass over the data therefore serves all views.
func (f *Fit) meanSlopesAt(w *work.Worker, at []int) []float64 {
	defer w.Release(w.Mark())
	coefficients := w.Zeros(len(f.parts), len(f.set.values))
	for k, p := range f.parts {
		row := coefficients.Row(k)
		if !views[p.view].Similar {
			copy(row, p.alpha)
			continue
		}
		factor := 2 / p.width / float64(len(at))
		for _, z := range at {
			kernel.ScaledMulAdd(factor, p.alpha, p.kernel.Cross.Row(z), row)
			row[z] -= factor * p.f[z]
		}
	}
	combined, slopes := f.set.scaling.Combine(w, coefficients, f.set.values), make([]float64, len(f.set.norms))
	for k, p := range f.parts {
		kernel.MulAdd(p.linear.weights, combined.Row(k), slopes)
	}
	return slopes
}

// CovariateSlopes returns the derivative of the score in each coded covariate, which is the same for every patient.
func (f *Fit) CovariateSlopes(w *work.Worker) []float64 {
	defer w.Release(w.Mark())
	total := w.Floats(len(f.set.values))
	for _, p := range f.parts {
		kernel.Axpy(1, p.f, total)
	}
	slopes := f.whole.Coefficients(w, f.whole.Split(w, total))
	floats.Scale(-1, slopes)
	return slopes
}

// Likeness returns exp(−D) for each training row, where D is its squared distance from a target over the mean of that
// between training rows, averaged over the views by their shares. So 1 is identical, and about 0.37 is typical.
func (f *Fit) Likeness(target int) []float64 {
	likeness := make([]float64, f.set.size)
	for i := range likeness {
		distance := 0.0
		for _, p := range f.parts {
			relative := squaredDistance(p.linear.products, f.set.targets[target], i) / p.width
			distance += f.Weights[p.view].Weight * relative
		}
		likeness[i] = math.Exp(-distance)
	}
	return likeness
}
