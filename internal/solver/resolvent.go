package solver

import (
	"math"

	"workbench/internal/kernel"
)

// expandResolvent separates λ from t, with a row of each result for each term:
//
//	1/(λ + t) = Σᵢ 2sᵢ·ρᵢ(λ)/(λ + sᵢ)·ρᵢ(t)/(t + sᵢ),   ρᵢ(x) = Π_{j<i} (x − sⱼ)/(x + sⱼ).
//
// Stopping before term i leaves the relative error ρᵢ(λ)·ρᵢ(t), and |ρ| ≤ 1. Each
// s is the λ with the largest |ρ|, so a few dozen terms reach rounding error
// however many λ there are. No term exceeds twice the sum. A λ of 0 gets zeros.
func expandResolvent(w *worker, values, grid []float64) (left, right kernel.Matrix) {
	start := func() []float64 {
		rho := w.floats(len(values))
		for k, lambda := range values {
			if lambda > 0 {
				rho[k] = 1
			}
		}
		return rho
	}
	advance := func(rho, points []float64, shift float64) {
		for k, x := range points {
			rho[k] *= (x - shift) / (x + shift)
		}
	}
	var shifts []float64
	for rho := start(); ; {
		worst, shift := epsilon, 0.0
		for k, lambda := range values {
			if size := math.Abs(rho[k]); size > worst {
				worst, shift = size, lambda
			}
		}
		if shift == 0 {
			break
		}
		shifts = append(shifts, shift)
		advance(rho, values, shift)
	}
	left, right = w.matrix(len(shifts), len(values)), w.matrix(len(shifts), len(grid))
	atValues, atGrid := start(), w.ones(len(grid))
	for i, shift := range shifts {
		for k, lambda := range values {
			left.Set(i, k, 2*shift*atValues[k]/(lambda+shift))
		}
		for k, t := range grid {
			right.Set(i, k, atGrid[k]/(t+shift))
		}
		advance(atValues, values, shift)
		advance(atGrid, grid, shift)
	}
	return left, right
}
