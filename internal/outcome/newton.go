package outcome

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	mostNewtonSteps = 200
	mostHalvings    = 60
	// lastStep is the relative size of a step that ends the search. Newton's method
	// doubles its digits with each step, so what remains after it is rounding.
	lastStep = 1e-9
	// roundingLoss is the relative fall in a log-likelihood that rounding alone can cause.
	roundingLoss = 1e-12
)

var errNoConvergence = errors.New("the model of the covariates did not converge; check them for extreme values")

// expansion is a log-likelihood at one point, with its first two derivatives.
type expansion struct {
	value       float64
	gradient    []float64
	information *mat.SymDense // minus the second derivatives
}

func newExpansion(size int) expansion {
	return expansion{gradient: make([]float64, size), information: mat.NewSymDense(size, nil)}
}

// penalise subtracts penalty·‖θ‖², where θ is the first of the parameters.
func (e *expansion) penalise(penalty float64, theta []float64) {
	for j, coefficient := range theta {
		e.value -= penalty * coefficient * coefficient
		e.gradient[j] -= 2 * penalty * coefficient
		e.information.SetSym(j, j, e.information.At(j, j)+2*penalty)
	}
}

// solve returns information⁻¹·v.
func (e expansion) solve(v []float64) ([]float64, error) {
	var factor mat.Cholesky
	if !factor.Factorize(e.information) {
		return nil, errNoConvergence
	}
	solution := make([]float64, len(v))
	if err := factor.SolveVecTo(mat.NewVecDense(len(v), solution), mat.NewVecDense(len(v), v)); err != nil {
		return nil, errNoConvergence
	}
	return solution, nil
}

// maximise finds the peak of a strictly concave function by Newton's method,
// halving any step that would go downhill.
func maximise(expand func(at []float64) expansion, start []float64) ([]float64, error) {
	at := slices.Clone(start)
	here := expand(at)
	for range mostNewtonSteps {
		step, err := here.solve(here.gradient)
		if err != nil {
			return nil, err
		}
		if floats.Norm(step, 2) <= lastStep*(1+floats.Norm(at, 2)) {
			floats.Add(at, step)
			return at, nil
		}
		floor := here.value - roundingLoss*(1+math.Abs(here.value))
		next := make([]float64, len(at))
		for range mostHalvings {
			here = expand(floats.AddTo(next, at, step))
			if here.value >= floor {
				break
			}
			floats.Scale(0.5, step)
		}
		at = next
	}
	return nil, errNoConvergence
}

// logAddExp returns log(exp(a) + exp(b)) without overflow. One of them may be −∞.
func logAddExp(a, b float64) float64 { return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b))) }
