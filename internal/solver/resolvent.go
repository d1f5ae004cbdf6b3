package solver

import (
	"math"

	"workbench/internal/kernel"
	"workbench/internal/solver/work"
)

// expandResolvent writes 1/(λ + t) as a short sum of products of a function of λ and a function of t. Each result has a
// row for each term, and a λ of 0 gets zeros. For any shift s > 0,
//
//	1/(λ + t) = 2s/((λ + s)(t + s)) + (λ − s)/(λ + s)·(t − s)/(t + s)·1/(λ + t).
//
// Applying that to its own last term with the shifts s₁, s₂, … gives
//
//	1/(λ + t) = Σᵢ 2sᵢ·ρᵢ(λ)/(λ + sᵢ)·ρᵢ(t)/(t + sᵢ),   ρᵢ(x) = Π_{j<i} (x − sⱼ)/(x + sⱼ).
//
// Stopping before term i leaves the relative error ρᵢ(λ)·ρᵢ(t), and |ρ| ≤ 1. Each shift is the λ with the largest |ρ|
// so far, so a few dozen terms reach rounding error however many λ there are. No term exceeds twice the sum.
func expandResolvent(w *work.Worker, values, grid []float64) (left, right kernel.Matrix) {
	start := func() []float64 {
		rho := w.Floats(len(values))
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
		worst, shift := kernel.Epsilon, 0.0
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
	left, right = w.Matrix(len(shifts), len(values)), w.Matrix(len(shifts), len(grid))
	atValues, atGrid := start(), w.Ones(len(grid))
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
