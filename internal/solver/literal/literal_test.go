package literal

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/solver/indices"
)

func randomFit(n, p int) (fit Ridge, z []float64) {
	rng := rand.New(rand.NewPCG(1, 1))
	x, y := indices.Table[float64](n+1, p), make([]float64, n)
	for i, row := range x {
		for j := range row {
			row[j] = rng.NormFloat64()
		}
		y[i%n] = 3 + row[0] + rng.NormFloat64()
	}
	scaled := Scale(x, indices.Sequence(n), true)
	fit = Fit(scaled[:n], y, true)
	return fit, fit.Centred(scaled[n])
}

// Edr minimises ‖y − Xβ‖² + r‖β‖, so its solution has 2Xᵀ(y − Xβ) = r·β/‖β‖. Taking norms gives Theorem 4.1.
func TestRidgeIsEdrAtTheMappedPenalty(t *testing.T) {
	for _, shape := range [][2]int{{8, 20}, {20, 4}} {
		fit, z := randomFit(shape[0], shape[1])
		for _, penalty := range []float64{0.01, 1, 100} {
			beta, r := fit.Beta(penalty), fit.EdrPenalty(penalty)
			gradient := make([]float64, len(beta))
			for i, x := range fit.X {
				floats.AddScaled(gradient, 2*(fit.Y[i]-floats.Dot(x, beta)), x)
			}
			floats.AddScaled(gradient, -r/floats.Norm(beta, 2), beta)
			if miss := floats.Norm(gradient, 2); !(miss < 1e-11*r) {
				t.Errorf("%v at t = %g: the condition is missed by %g", shape, penalty, miss)
			}
			got, want := fit.Bound(z, penalty), 2*penalty*math.Abs(fit.Fitted(z, penalty))
			if !(math.Abs(got-want) < 1e-13*want) {
				t.Errorf("%v at t = %g: the bound is %g, and 2t|ŷ| is %g", shape, penalty, got, want)
			}
		}
	}
}

func TestAdmissibleStopsAtThePairThatFails(t *testing.T) {
	// The intervals are 9 ± 1, 5 ± 2, 4 ± 3 and 3 ± 4, and the first misses the second.
	admissible, selected := Admissible([]float64{4, 9, 3, 5}, []float64{3, 1, 4, 2})
	if selected != 3 || admissible[1] || !admissible[0] || !admissible[2] {
		t.Errorf("selected %d of %v", selected, admissible)
	}
}
