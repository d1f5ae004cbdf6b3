package literal

import (
	"gonum.org/v1/gonum/floats"

	"workbench/internal/solver/indices"
)

// Square is the squared loss of an error. The absolute loss is math.Abs.
func Square(e float64) float64 { return e * e }

// CrossValidation returns, for each penalty of the grid, the summed loss of predicting every fold from the others.
// Rows with the same label form a fold. Each fit centres its own rows again, or the held-out ones would leak into it.
func CrossValidation[Label comparable](
	x [][]float64, y []float64, folds []Label, intercept bool, grid []float64, loss func(e float64) float64,
) []float64 {
	losses := make([]float64, len(grid))
	for _, test := range indices.ByLabel(folds) {
		training := indices.Without(indices.Sequence(len(y)), test)
		if len(training) == 0 {
			continue
		}
		fit := Fit(indices.Pick(x, training), indices.Pick(y, training), intercept)
		for k, t := range grid {
			beta := fit.Beta(t)
			for _, i := range test {
				losses[k] += loss(y[i] - fit.Intercept - floats.Dot(fit.Centred(x[i]), beta))
			}
		}
	}
	return losses
}

// Risks returns what the focused ridge of Hellton and Hjort (2018) minimises: for each penalty of the grid, the squared
// bias plus the variance of zᵀβ(t), if the fit at the pilot penalty were the truth.
func (f Ridge) Risks(z []float64, pilot float64, grid []float64) []float64 {
	truth, noise := f.Beta(pilot), f.noiseVariance(pilot)
	risks := make([]float64, len(grid))
	for k, t := range grid {
		bias, varianceFactor := 0.0, 0.0
		for _, c := range f.components {
			along, shrunk := floats.Dot(c.v, z), c.d*c.d+t
			bias += along * floats.Dot(c.v, truth) * t / shrunk
			varianceFactor += Square(along * c.d / shrunk)
		}
		if varianceFactor > 0 {
			risks[k] = bias*bias + noise*varianceFactor
		}
	}
	return risks
}

// noiseVariance returns the residual sum of squares at t over the residual degrees of freedom.
func (f Ridge) noiseVariance(t float64) float64 {
	beta, squares := f.Beta(t), 0.0
	for i, x := range f.X {
		squares += Square(f.Y[i] - floats.Dot(x, beta))
	}
	freedom := float64(len(f.Y))
	if f.hasIntercept {
		freedom--
	}
	for _, c := range f.components {
		freedom -= c.d * c.d / (c.d*c.d + t)
	}
	return squares / freedom
}
