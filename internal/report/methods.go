package report

import (
	"math"
	"slices"

	"workbench/internal/record"
	"workbench/internal/simulate"
	"workbench/internal/solver/tune"
)

// describeMethod says in plain words what a method, or a simulation's point of reference, does.
func describeMethod(name string) string {
	switch name {
	case Zero:
		return "Always predicts 0: the prediction with no data."
	case simulate.Oracle:
		return "The t with the smallest bound that covers the noise drawn, where there is one. " +
			"Only a simulation can know it."
	case simulate.Optimal:
		return "The best t in hindsight for each test vector. No method can do better."
	}
	method, err := tune.Find(name)
	if err != nil {
		return "A method that this version of the program does not know."
	}
	return method.Description
}

// inShort is describeMethod in few enough words for one line of a terminal.
func inShort(method string) string {
	switch {
	case CrossValidates(method):
		return "ridge regression, with one penalty chosen by cross-validation"
	case method == PAV:
		return "ridge regression, with a penalty chosen for each patient"
	case method == Blend:
		return "a weighted average of several ridge regressions"
	case method == Clinical:
		return "the covariates alone, with no expression data"
	case method == Mean || method == Median:
		return "one guess for everyone, with no expression data"
	}
	return describeMethod(method)
}

// CrossValidates reports whether a method is cvK or loocv.
func CrossValidates(method string) bool {
	_, hasFolds := tune.FoldCount(method)
	return hasFolds || method == "loocv"
}

// SelectsPenalty reports whether the method chose a t for any sample.
func (r Row) SelectsPenalty() bool { return slices.ContainsFunc(r.Predictions, HasPenalty) }

// HasPenalty reports whether a prediction was made at a point of the grid.
func HasPenalty(p record.Prediction) bool { return !math.IsNaN(p.T) }

// ChoosesOnce reports whether the method selects one t for a whole training set.
func (r Row) ChoosesOnce() bool {
	method, err := tune.Find(r.Method)
	return err == nil && !method.PerPatient && r.SelectsPenalty()
}
