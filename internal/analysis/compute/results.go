package compute

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"workbench/internal/cohort"
	"workbench/internal/record"
	"workbench/internal/solver"
)

// addEvaluation turns the solver's answers into records.
func addEvaluation(
	results *record.Results, name record.Evaluation, evaluation solver.Evaluation,
	s Samples, observed, grid []float64,
) {
	for i, path := range evaluation.Paths {
		validation := solver.Validate(path.Fit, solver.Bounds("pav", grid, path))
		results.Paths = append(results.Paths, record.Path{
			Evaluation: name, Sample: s.IDs[i], Intercept: path.Intercept, Norm: path.Norm, Fit: path.Fit, R: path.R,
			Admissible: validation.Admissible, Selected: validation.Selected,
		})
	}
	for _, method := range evaluation.Methods {
		predictions := make([]record.Prediction, len(method.Selections))
		for i, selection := range method.Selections {
			predictions[i] = newPrediction(name, method.Method, selection, grid)
			predictions[i].Sample, predictions[i].Group, predictions[i].Observed = s.IDs[i], s.Groups[i], observed[i]
			if selection.Index != solver.NoPoint {
				predictions[i].R = evaluation.Paths[i].R[selection.Index]
			}
		}
		addMethod(results, name, method.Method, method.Seconds, predictions)
	}
}

func newPrediction(evaluation record.Evaluation, method string, selection solver.Selection, grid []float64) record.Prediction {
	none := math.NaN()
	p := record.Prediction{
		Evaluation: evaluation, Method: method, Predicted: selection.Predicted,
		T: none, R: none, Lower: none, Upper: none, Level: none, Fold: record.NoFold, Time: none,
	}
	if k := selection.Index; k != solver.NoPoint {
		p.T, p.AtGridEdge = grid[k], k == 0 || k == len(grid)-1
	}
	return p
}

// addMethod adds one method's predictions, and the summary of those whose outcome is known.
func addMethod(results *record.Results, evaluation record.Evaluation, method string, seconds float64, predictions []record.Prediction) {
	var absErrors []float64
	var groups []string
	for _, p := range predictions {
		if !math.IsNaN(p.Observed) {
			absErrors, groups = append(absErrors, p.AbsError()), append(groups, p.Group)
		}
	}
	summary := record.Comparison{
		Evaluation: evaluation, Method: method, Samples: len(absErrors), Groups: cohort.CountDistinct(groups), Seconds: seconds,
		MeanAbsError: math.NaN(), SDAbsError: math.NaN(), RMSE: math.NaN(),
	}
	if n := float64(len(absErrors)); n > 0 {
		summary.MeanAbsError, summary.RMSE = stat.Mean(absErrors, nil), floats.Norm(absErrors, 2)/math.Sqrt(n)
	}
	if len(absErrors) > 1 {
		// Equal errors can round to a variance just below zero.
		summary.SDAbsError = math.Sqrt(max(stat.Variance(absErrors, nil), 0))
	}
	results.Predictions = append(results.Predictions, predictions...)
	results.Comparisons = append(results.Comparisons, summary)
}
