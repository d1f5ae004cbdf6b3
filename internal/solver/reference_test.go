package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/solver/indices"
	"workbench/internal/solver/literal"
	"workbench/internal/solver/tune"
)

// plainAnswer is a patient's path by package literal, and for each method the curve that it minimises. For PAV that is
// the bound, infinite where it is not admissible.
type plainAnswer struct {
	path     Path
	mean     float64
	criteria map[string][]float64
	// Whether Xz and Xᵀy are zero but for rounding. Either makes ŷ zero at every t.
	zeroScores, zeroBeta bool
}

var plainLosses = map[Loss]func(float64) float64{Absolute: math.Abs, Squared: literal.Square}

// firstNearMinimum overlooks the last bits, so that exact ties stay ties.
func firstNearMinimum(curve []float64) int {
	if slices.Max(curve) <= (1+nearTie)*slices.Min(curve) {
		return 0
	}
	return floats.MinIdx(curve)
}

// plainAnswers trains on rows and answers for the targets.
func plainAnswers(data Data, y []float64, rows, targets []int, s Settings) []plainAnswer {
	from, intercept := rows, s.Preprocess == Standard
	if s.Scaling == Once {
		from = indices.Sequence(len(y))
	}
	scaled := literal.Scale(data.X, from, intercept)
	if s.Clip > 0 {
		literal.Clip(scaled, s.Clip)
	}
	x, y, groups := indices.Pick(scaled, rows), indices.Pick(y, rows), indices.Pick(data.Groups, rows)
	fit, loss := literal.Fit(x, y, intercept), plainLosses[s.Loss]
	shared, pilot := map[string][]float64{}, s.Grid[0]
	if slices.Contains(s.Methods, "loocv") {
		shared["loocv"] = literal.CrossValidation(x, y, groups, intercept, s.Grid, loss)
	}
	if slices.Contains(s.Methods, "fridge") {
		pilot = s.Grid[firstNearMinimum(literal.CrossValidation(x, y, groups, intercept, s.Grid, literal.Square))]
	}
	for _, name := range s.Methods {
		if k, ok := tune.FoldCount(name); ok {
			folds := indices.Pick(DealFolds(data.Groups, s.Seed, k), rows)
			shared[name] = literal.CrossValidation(x, y, folds, intercept, s.Grid, loss)
		}
	}
	var answers []plainAnswer
	for _, i := range targets {
		z := fit.Centred(scaled[i])
		a := plainPath(fit, z, s.Grid)
		a.mean = floats.Sum(y) / float64(len(y))
		a.criteria["fridge"] = fit.Risks(z, pilot, s.Grid)
		for name, losses := range shared {
			a.criteria[name] = losses
		}
		answers = append(answers, a)
	}
	return answers
}

func plainPath(fit literal.Ridge, z, grid []float64) plainAnswer {
	a := plainAnswer{path: Path{Intercept: fit.Intercept, Norm: floats.Norm(z, 2)}, criteria: map[string][]float64{}}
	for _, t := range grid {
		a.path.Fit, a.path.R = append(a.path.Fit, fit.Fitted(z, t)), append(a.path.R, fit.EdrPenalty(t))
		a.criteria["pav"] = append(a.criteria["pav"], fit.Bound(z, t))
		a.criteria["pav-ridge"] = append(a.criteria["pav-ridge"], fit.RidgeBound(z, t))
	}
	for _, bounds := range a.criteria {
		admissible, _ := literal.Admissible(a.path.Fit, bounds)
		for k := range bounds {
			if !admissible[k] {
				bounds[k] = math.Inf(1)
			}
		}
	}
	reach, largest := 0.0, fit.LargestSingularValue()
	for _, x := range fit.X {
		reach = math.Hypot(reach, floats.Dot(x, z))
	}
	a.zeroScores = largest == 0 || a.path.Norm < 1e-9 || reach < 1e-9*largest*a.path.Norm
	a.zeroBeta = floats.Norm(fit.Beta(1), 2) < 1e-13
	return a
}
