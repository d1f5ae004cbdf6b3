package solver

import (
	"math"
	"slices"
)

// Validation is the outcome of the PAV rule on one path.
type Validation struct {
	Selected   int    // the admissible point with the smallest bound
	Admissible []bool // by grid point
	// Failed is the point next below Selected in the order of the bounds, and
	// Against an admissible point with |ŷᵢ − ŷⱼ| > bᵢ + bⱼ. Both are NoPoint
	// when every point is admissible.
	Failed, Against int
}

// Validate applies the PAV rule. With the grid sorted by bound, ties by t, a
// point is admissible if all pairs i, j at or after it have
//
//	|ŷᵢ − ŷⱼ| ≤ bᵢ + bⱼ.
//
// That holds exactly when the intervals ŷ ± b share a point, so each new point
// is tested only against the two that limit their intersection.
func Validate(fit, bounds []float64) Validation {
	return newValidator(len(fit)).validate(fit, bounds)
}

// validator is memory for validating one path after another.
type validator struct {
	sorter     runSorter
	admissible []bool
}

func newValidator(points int) *validator {
	return &validator{newRunSorter(points), make([]bool, points)}
}

// validate returns a Validation whose Admissible lasts until the next call.
func (r *validator) validate(fit, bounds []float64) Validation {
	v := Validation{Selected: NoPoint, Admissible: r.admissible, Failed: NoPoint, Against: NoPoint}
	if len(fit) == 0 {
		return v
	}
	clear(v.Admissible)
	order := r.sorter.ascending(bounds)
	floor, ceiling := order[len(order)-1], order[len(order)-1]
	for _, i := range slices.Backward(order) {
		for _, j := range [...]int{floor, ceiling} {
			if math.Abs(fit[i]-fit[j]) > bounds[i]+bounds[j] {
				v.Failed, v.Against = i, j
				return v
			}
		}
		v.Selected, v.Admissible[i] = i, true
		if fit[i]-bounds[i] > fit[floor]-bounds[floor] {
			floor = i
		}
		if fit[i]+bounds[i] < fit[ceiling]+bounds[ceiling] {
			ceiling = i
		}
	}
	return v
}
