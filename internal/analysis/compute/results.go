package compute

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"workbench/internal/cohort"
	"workbench/internal/outcome"
	"workbench/internal/parallel"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/solver"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/tune"
)

// writer turns the solver's answers for some samples into records.
type writer struct {
	job     Job
	samples Samples
	outcome solver.Outcome // of those samples, with NaN where it is not known
	results *record.Results
}

func (w writer) addEvaluation(name record.Evaluation, evaluation solver.Evaluation) {
	if w.job.Settings.StoresPaths() {
		w.addPaths(name, evaluation.Paths)
	}
	for _, method := range evaluation.Methods {
		predictions := w.predictions(name, method, evaluation.Paths)
		summary := summarise(name, method.Method, method.Seconds, predictions)
		if !w.outcome.Kind.Traits().HasAbsError {
			summary.MeanAbsError, summary.SDAbsError, summary.RMSE = math.NaN(), math.NaN(), math.NaN()
		}
		w.results.Predictions = append(w.results.Predictions, predictions...)
		w.results.Comparisons = append(w.results.Comparisons, summary)
		w.addMeasures(name, method.Method, predictions)
	}
	w.addBlends(name, evaluation.Blends)
	for _, clipped := range evaluation.Clipped {
		w.results.Warnings = append(w.results.Warnings, w.clipWarning(clipped))
	}
}

// addPaths marks on each path what PAV made of it.
func (w writer) addPaths(name record.Evaluation, paths []solver.Path) {
	pav, _ := tune.Find("pav") // It is always in the list.
	marked := make([]record.Path, len(paths))
	parallel.Ranges(len(paths), func(from, to int) {
		for i := from; i < to; i++ {
			path := paths[i]
			validation := tune.PAV(path.Fit, pav.Bounds(w.job.Grid, path))
			marked[i] = record.Path{
				Evaluation: name, Sample: w.samples.IDs[i], Intercept: path.Intercept, Norm: path.Norm,
				Fit: path.Fit, R: path.R, Admissible: validation.Admissible, Selected: validation.Selected,
			}
		}
	})
	w.results.Paths = append(w.results.Paths, marked...)
}

func (w writer) predictions(name record.Evaluation, method solver.MethodResult, paths []solver.Path) []record.Prediction {
	predictions := make([]record.Prediction, len(method.Selections))
	for i, selection := range method.Selections {
		p := newPrediction(name, method.Method, selection, w.job.Grid)
		p.Sample, p.Group, p.Observed = w.samples.IDs[i], w.samples.Groups[i], w.outcome.Observed[i]
		if selection.Index != solver.NoPoint {
			p.R = paths[i].R[selection.Index]
		}
		if name == record.KFold {
			p.Fold = w.job.OuterFolds[i]
		}
		if w.outcome.Time != nil {
			p.Time = w.outcome.Time[i]
		}
		predictions[i] = p
	}
	return predictions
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

// summarise sums up the absolute errors of the predictions whose outcome is known.
func summarise(evaluation record.Evaluation, method string, seconds float64, predictions []record.Prediction) record.Comparison {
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
	return summary
}

// addMeasures judges the predictions whose outcome is known.
func (w writer) addMeasures(name record.Evaluation, method string, predictions []record.Prediction) {
	known := slices.DeleteFunc(indices.Sequence(len(predictions)), func(i int) bool { return math.IsNaN(predictions[i].Observed) })
	if len(known) == 0 {
		return
	}
	predicted := make([]float64, len(known))
	for k, i := range known {
		predicted[k] = predictions[i].Predicted
	}
	for _, m := range outcome.Assess(w.outcome.Kind, w.outcome.Subset(known), method, predicted) {
		w.results.Measures = append(w.results.Measures, record.Measure{
			Evaluation: name, Method: method, Name: m.Name, Value: m.Value, Lower: m.Low, Upper: m.High,
		})
	}
}

func (w writer) addBlends(name record.Evaluation, blends []solver.BlendWeights) {
	for _, fit := range blends {
		weight := record.BlendWeight{Evaluation: name, Fold: record.NoFold}
		if fit.Fold != solver.NoFold {
			weight.Fold = fit.Fold
		}
		if name == record.LeaveOneOut {
			weight.Group = w.samples.Groups[fit.HeldOut[0]]
		}
		for _, view := range fit.Views {
			weight.View, weight.Weight, weight.G = view.View, view.Weight, view.G
			w.results.Blend = append(w.results.Blend, weight)
		}
	}
}

func (w writer) clipWarning(clipped solver.Clipping) record.Warning {
	id, farthest := w.samples.IDs[clipped.Sample], clipped.Farthest[0]
	which := w.job.Features[farthest.Feature]
	if clipped.Count > 1 {
		which += " and " + phrase.Count(clipped.Count-1, "other feature")
	}
	return record.Warning{Topic: "clipped", Sample: id, Text: fmt.Sprintf(
		"sample %s lies far outside the training samples in %s (scaled value %.3g, where theirs lie within ±1), and was "+
			"clipped to ±%g; check the sample, or leave out features that barely vary with --features",
		id, which, farthest.Scaled, w.job.Settings.Clip)}
}
