package blend

import (
	"slices"

	"workbench/internal/solver/work"
)

// mostScreened is the number of features that a screened weighting keeps.
const mostScreened = 1000

// weights returns the weight of each feature in scratch memory. The largest is 1, unless all are 0. A screened
// weighting has max(0, u − the next largest u after mostScreened) in place of each weight u.
func (g *weighting) weights(w *work.Worker, norms, correlations []float64) []float64 {
	weights := w.Floats(len(norms))
	largest := 0.0
	for j, norm := range norms {
		if norm > 0 {
			weights[j] = g.of(norm, correlations[j])
			largest = max(largest, weights[j])
		}
	}
	floor := 0.0
	if g.screened && len(weights) > mostScreened {
		spare := w.Floats(len(weights))
		copy(spare, weights)
		floor = descendingAt(spare, mostScreened)
	}
	for j, weight := range weights {
		weights[j] = 0
		if weight > floor {
			weights[j] = (weight - floor) / (largest - floor)
		}
	}
	return weights
}

// descendingAt returns the value that a descending sort would put at the index, and reorders values. It is Hoare's
// selection, which takes linear time where a sort of every feature would be most of a small study's blend.
func descendingAt(values []float64, index int) float64 {
	low, high := 0, len(values)-1
	for low < high {
		pivot, i, j := values[index], low, high
		for i <= j {
			for values[i] > pivot {
				i++
			}
			for values[j] < pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < index {
			low = i
		}
		if index < i {
			high = j
		}
	}
	return values[index]
}

// positive lists the indices of the weights above 0.
func positive(weights []float64) []int {
	kept := make([]int, 0, min(len(weights), mostScreened))
	for j, weight := range weights {
		if weight > 0 {
			kept = append(kept, j)
		}
	}
	return slices.Clip(kept)
}
