package covariate

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// constantSpread is the share of the largest absolute value up to which a spread is only rounding.
const constantSpread = 1e-10

// Scaling is a shift and a divisor. A Scale of 0 marks values that did not vary.
type Scaling struct{ Centre, Scale float64 }

// Standardise returns the mean of one or more finite values and twice their
// standard deviation (over n). That gives a number the spread of an even 0/1
// column, so that one penalty suits both.
func Standardise(values []float64) Scaling {
	n := float64(len(values))
	mean := 0.0
	for _, value := range values {
		mean += value / n
	}
	deviations := make([]float64, len(values))
	for i, value := range values {
		deviations[i] = value - mean
	}
	// A second pass removes what rounding left of a large mean.
	remainder := floats.Sum(deviations) / n
	floats.AddConst(-remainder, deviations)
	scaling := Scaling{Centre: mean + remainder, Scale: 2 * floats.Norm(deviations, 2) / math.Sqrt(n)}
	if scaling.Scale <= constantSpread*floats.Norm(values, math.Inf(1)) {
		scaling.Scale = 0
	}
	return scaling
}

// Apply returns (x − Centre)/Scale, or 0 if Scale is 0.
func (s Scaling) Apply(x float64) float64 {
	if s.Scale == 0 {
		return 0
	}
	return (x - s.Centre) / s.Scale
}
