package tune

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

// PAV applies the rule of the paper's Definition 3.2 to the fitted values ŷ of one path and their bounds b. With the
// grid sorted by bound, ties by t, a point is admissible if all pairs i, j at or after it have
//
//	|ŷᵢ − ŷⱼ| ≤ bᵢ + bⱼ.
//
// A pair passes when its two intervals ŷ ± b overlap, and intervals on a line that overlap in pairs all share a point.
// So it is enough to keep their intersection. Each new point is tested against the two that limit it: the one with the
// highest lower end, and the one with the lowest upper end. That takes O(m) for m points, where all pairs take O(m²).
//
// The paper's Algorithm 1, as printed, returns the first point that fails. Its definition and its authors' code return
// the last one that passes, and so does this function.
func PAV(fit, bounds []float64) Validation { return newValidator(len(fit)).validate(fit, bounds) }

// validator is memory for validating one path after another.
type validator struct {
	sorter     *sorter
	admissible []bool
}

func newValidator(points int) validator { return validator{newSorter(points), make([]bool, points)} }

// validate returns a Validation whose Admissible lasts until the next call.
func (r validator) validate(fit, bounds []float64) Validation {
	v := Validation{Selected: NoPoint, Admissible: r.admissible, Failed: NoPoint, Against: NoPoint}
	if len(fit) == 0 {
		return v
	}
	clear(v.Admissible)
	order := r.sorter.sort(bounds)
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

// Bounds returns b at every point of a path, or nil if the method has no bound.
func (m Method) Bounds(grid []float64, path Path) []float64 {
	if m.Bound == nil {
		return nil
	}
	return fillBounds(make([]float64, len(grid)), grid, path, m.Bound)
}

func fillBounds(bounds, grid []float64, path Path, bound func(t, fit, norm float64) float64) []float64 {
	for k, t := range grid {
		bounds[k] = min(bound(t, path.Fit[k], path.Norm), math.MaxFloat64)
	}
	return bounds
}

// validating returns the rule that applies PAV with the given bound to each patient's path.
func validating(bound func(t, fit, norm float64) float64) func(Batch) ([]Choice, error) {
	return func(batch Batch) ([]Choice, error) {
		grid := batch.Grid()
		rule, bounds := newValidator(len(grid)), make([]float64, len(grid))
		return ForEach(batch, func(patient int) Choice {
			path := batch.Path(patient)
			return Point(rule.validate(path.Fit, fillBounds(bounds, grid, path, bound)).Selected)
		}), nil
	}
}
