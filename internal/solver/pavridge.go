package solver

import "math"

// PAV with the paper's bound for plain ridge, b = t·|‖z‖ + ŷ(t)|.
func init() {
	register(20, "pav-ridge", validating(func(t, fit, norm float64) float64 { return t * math.Abs(norm+fit) }))
}
