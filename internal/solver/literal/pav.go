package literal

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/solver/indices"
)

// Correlation returns the factor c = |zᵀβ|/(‖z‖‖β‖) of Lemma 3.1, or 0 where that is undefined.
func Correlation(z, beta []float64) float64 {
	norms := floats.Norm(z, 2) * floats.Norm(beta, 2)
	if norms == 0 {
		return 0
	}
	return math.Abs(floats.Dot(z, beta)) / norms
}

// Bound returns the bound b = c·r·‖z‖ of Lemma 3.1 on the error of the Euclidean distance ridge.
func (f Ridge) Bound(z []float64, t float64) float64 {
	return Correlation(z, f.Beta(t)) * f.EdrPenalty(t) * floats.Norm(z, 2)
}

// RidgeBound returns the bound for plain ridge that follows Lemma 3.1, t·|‖z‖ + zᵀβ|.
func (f Ridge) RidgeBound(z []float64, t float64) float64 {
	return t * math.Abs(floats.Norm(z, 2)+f.Fitted(z, t))
}

// PAV returns the index of the penalty that the paper's method selects for z (Definition 3.2).
func (f Ridge) PAV(z, grid []float64) int {
	fitted, bounds := make([]float64, len(grid)), make([]float64, len(grid))
	for k, t := range grid {
		fitted[k], bounds[k] = f.Fitted(z, t), f.Bound(z, t)
	}
	_, selected := Admissible(fitted, bounds)
	return selected
}

// Admissible sorts the points of a path by their bounds (equation 4.5), ties by index. A point is admissible if every
// pair i, j at or after it in that order has |ŷᵢ − ŷⱼ| ≤ bᵢ + bⱼ. The selected one is the first that is admissible.
func Admissible(fitted, bounds []float64) (admissible []bool, selected int) {
	order := indices.Sequence(len(fitted))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(bounds[i], bounds[j]) })
	allPairsPass := func(points []int) bool {
		for _, i := range points {
			for _, j := range points {
				if math.Abs(fitted[i]-fitted[j]) > bounds[i]+bounds[j] {
					return false
				}
			}
		}
		return true
	}
	admissible = make([]bool, len(fitted))
	for position, point := range slices.Backward(order) {
		admissible[point] = allPairsPass(order[position:])
		if admissible[point] {
			selected = point
		}
	}
	return admissible, selected
}
