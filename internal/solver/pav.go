package solver

import "math"

// PAV validates a path with the bound b = c·r·‖z‖ = 2t·|ŷ(t)|.
func init() {
	register(10, "pav", validating(func(t, fit, _ float64) float64 { return t * (2 * math.Abs(fit)) }))
}

// validating returns the method that applies Validate with the given bound.
func validating(bound func(t, fit, norm float64) float64) method {
	m := method{bound: bound, cost: costModel.validation}
	m.choose = func(w *worker, b *batch) ([][]int, error) {
		rule, bounds := newValidator(len(b.Grid)), w.floats(len(b.Grid))
		return b.perPatient(w, func(o, i int) int {
			path := b.path[o][i]
			return rule.validate(path.Fit, m.fillBounds(bounds, b.Grid, path)).Selected
		}), nil
	}
	return m
}

func (m method) fillBounds(bounds, grid []float64, path Path) []float64 {
	for k, t := range grid {
		bounds[k] = min(m.bound(t, path.Fit[k], path.Norm), math.MaxFloat64)
	}
	return bounds
}

// Bounds returns b at every grid point for pav and pav-ridge, and nil for other methods.
func Bounds(method string, grid []float64, path Path) []float64 {
	m, err := findMethod(method)
	if err != nil || m.bound == nil {
		return nil
	}
	return m.fillBounds(make([]float64, len(grid)), grid, path)
}
