package solver

import (
	"math"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"
)

// addDual adds share·wₖ/(λₖ + t) to dual, for the outcome with the coordinates w. Then α = U·dual, and β(t) = Xᵀα.
func (s *spectrum) addDual(dual, coordinates []float64, t, share float64) {
	for k, lambda := range s.values {
		if lambda > 0 {
			dual[k] += share * coordinates[k] / (lambda + t)
		}
	}
}

// coefficients returns β(t) for the scaled features: Σ vₖ·√λₖ·wₖ/(λₖ + t) when tall, and otherwise Xᵀα.
func (s *spectrum) coefficients(w *work.Worker, r response, t float64) []float64 {
	scaling := s.data.scaling
	beta, dual := make([]float64, len(scaling.Factor)), w.Floats(len(s.values))
	s.addDual(dual, r.w, t, 1)
	used := scaling.UsedFeatures()
	if s.data.tall {
		for k, lambda := range s.values {
			dual[k] *= math.Sqrt(lambda)
		}
		for k, value := range w.Combine(dual, s.axes) {
			beta[used[k]] = value
		}
		return beta
	}
	alpha := w.Floats(len(s.rows))
	for k := range alpha {
		alpha[k] = kernel.Dot(s.basis.Row(k), dual)
	}
	if s.intercept {
		kernel.Centre(alpha) // Xᵀα is then the same however X is centred.
	}
	for k, i := range s.rows {
		for _, j := range used {
			beta[j] += alpha[k] * scaling.Scaled(s.data.values[i], j)
		}
	}
	return beta
}

// manyCoefficients returns a row β = XᵀU·dual for each row of duals, by matrix products, in scratch memory. U has no
// part along the intercept or the covariates, so it does not matter that they have not been removed from X.
func (s *spectrum) manyCoefficients(w *work.Worker, duals kernel.Matrix) kernel.Matrix {
	alphas := w.Matrix(duals.Rows, len(s.rows))
	kernel.MulT(alphas, duals, s.basis, w.Threads())
	return s.data.scaling.Combine(w, alphas, indices.Pick(s.data.values, s.rows))
}
