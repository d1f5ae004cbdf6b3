package literal

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A singular value of scaled features counts as zero up to this size.
const zeroSingularValue = 1e-13

// Ridge is the estimator that minimises ‖y − Xβ‖² + t‖β‖² (equation 4.1), for every penalty t > 0.
type Ridge struct {
	// Intercept is added to zᵀβ to give a prediction. It is the mean of y, or 0 in a fit without an intercept.
	Intercept float64
	// X and Y are the training data, both centred if there is an intercept.
	X [][]float64
	Y []float64

	hasIntercept bool
	centre       []float64
	components   []component
}

// component is one term d·u·vᵀ of the singular value decomposition X = UDVᵀ.
type component struct {
	d    float64
	u, v []float64
}

// Fit decomposes the training rows x. An intercept is not penalised, which is the same as centring x and y.
func Fit(x [][]float64, y []float64, intercept bool) Ridge {
	f := Ridge{Y: slices.Clone(y), hasIntercept: intercept, centre: make([]float64, len(x[0]))}
	if intercept {
		f.Intercept = mean(y)
		floats.AddConst(-f.Intercept, f.Y)
		for j := range f.centre {
			f.centre[j] = mean(column(x, j))
		}
	}
	for _, row := range x {
		f.X = append(f.X, f.Centred(row))
	}
	f.components = decompose(f.X, zeroSingularValue)
	return f
}

// decompose returns the components of x whose singular values exceed zero, largest first.
func decompose(x [][]float64, zero float64) []component {
	if len(x[0]) == 0 {
		return nil
	}
	var svd mat.SVD
	if !svd.Factorize(mat.NewDense(len(x), len(x[0]), slices.Concat(x...)), mat.SVDThin) {
		panic("literal: the singular value decomposition did not converge")
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	var components []component
	for k, d := range svd.Values(nil) {
		if d > zero {
			components = append(components, component{d, mat.Col(nil, k, &u), mat.Col(nil, k, &v)})
		}
	}
	return components
}

// Centred returns the z of a patient: their scaled features, centred as the training rows were.
func (f Ridge) Centred(features []float64) []float64 {
	return floats.SubTo(make([]float64, len(features)), features, f.centre)
}

// Beta returns β(t) = V·diag(d/(d² + t))·Uᵀy (Lemma 4.1).
func (f Ridge) Beta(t float64) []float64 {
	beta := make([]float64, len(f.centre))
	for _, c := range f.components {
		floats.AddScaled(beta, c.d*floats.Dot(c.u, f.Y)/(c.d*c.d+t), c.v)
	}
	return beta
}

// Fitted returns ŷ(t) = zᵀβ(t), which is the prediction less the intercept.
func (f Ridge) Fitted(z []float64, t float64) float64 { return floats.Dot(z, f.Beta(t)) }

// EdrPenalty returns the r at which the Euclidean distance ridge equals β(t). Theorem 4.1 gives it as
// ‖2Xᵀ(y − Xβ(t))‖. The ridge estimator satisfies Xᵀ(y − Xβ) = tβ, so that is 2t‖β(t)‖, a form that does not cancel.
func (f Ridge) EdrPenalty(t float64) float64 { return 2 * t * floats.Norm(f.Beta(t), 2) }

// LargestSingularValue returns the norm of X as an operator.
func (f Ridge) LargestSingularValue() float64 {
	if len(f.components) == 0 {
		return 0
	}
	return f.components[0].d
}
