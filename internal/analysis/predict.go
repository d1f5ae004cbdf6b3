package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/dataset"
	"workbench/internal/record"
	"workbench/internal/solver"
)

// PredictRequest asks for predictions from a finished analysis.
type PredictRequest struct {
	Parent  record.Run
	Dataset string // empty for the parent's own samples that lack the outcome
	Level   float64
	Threads int
	Note    string
}

// forecast is an analysis together with the patients that it is to predict.
type forecast struct {
	*trained
	patients   subjects
	version    record.Version
	source     *matrix
	rows       [][]float64
	twins      []string // by patient: the training sample with the same values, if any
	absent     []string // the analysis's features that the patients' dataset lacks
	exclusions []record.Exclusion
	heldOut    []record.Prediction // the analysis's leave-one-out predictions
}

// Predict stores predictions for patients whom the parent analysis did not train on.
func (e Engine) Predict(ctx context.Context, request PredictRequest) (record.Run, error) {
	parent := request.Parent
	if parent.Retracted {
		return record.Run{}, fmt.Errorf("run %d was retracted (%s), so it cannot predict; choose another from `workbench runs`",
			parent.ID, parent.RetractionReason)
	}
	parent.Settings.Threads = request.Threads
	f, err := e.loadForecast(ctx, parent, request.Dataset)
	if err != nil {
		return record.Run{}, err
	}
	run := record.Run{
		Kind: record.KindPrediction, ParentID: parent.ID, Dataset: f.version.Dataset, Version: f.version.Number,
		Outcome: parent.Outcome, Unit: parent.Unit, Settings: parent.Settings,
		Samples: len(f.patients.ids), Groups: cohort.CountDistinct(f.patients.groups), Features: parent.Features,
	}
	run.Settings.Level, run.Settings.OnlyUnknown = request.Level, request.Dataset == ""
	setup := record.Setup{Grid: f.settings.Grid, Exclusions: f.exclusions, Warnings: f.warnings(request.Level)}
	e.announce(setup.Warnings)
	return e.carryOut(ctx, run, setup, request.Note, func() (record.Results, error) { return f.compute(ctx, request.Level) })
}

// reloadForecast rebuilds a stored prediction run.
func (e Engine) reloadForecast(ctx context.Context, run record.Run) (*forecast, error) {
	parent, err := e.Store.Run(ctx, run.ParentID)
	if err != nil {
		return nil, err
	}
	if run.Settings.OnlyUnknown {
		return e.loadForecast(ctx, parent, "")
	}
	return e.loadForecast(ctx, parent, run.Reference())
}

func (e Engine) loadForecast(ctx context.Context, parent record.Run, reference string) (f *forecast, err error) {
	f = &forecast{}
	onlyUnknown := reference == ""
	if onlyUnknown {
		reference = parent.Reference()
	}
	if f.version, err = e.Store.Version(ctx, reference); err != nil {
		return nil, err
	}
	if f.heldOut, err = e.Store.Predictions(ctx, parent.ID, record.LeaveOneOut); err != nil {
		return nil, err
	}
	if f.trained, err = e.loadTrained(ctx, parent); err != nil {
		return nil, err
	}
	f.source = f.matrix
	if f.version.String() != parent.Reference() {
		if f.source, err = e.loadPatients(ctx, f); err != nil {
			return nil, err
		}
	}
	f.choosePatients(onlyUnknown)
	if len(f.patients.ids) == 0 {
		return nil, fmt.Errorf("every sample of %s has a value for %s, so there is no one to predict; "+
			"ingest the new patients and name their dataset: `workbench predict %d DATASET`", f.version, parent.Outcome, parent.ID)
	}
	if f.rows, err = f.source.rows(f.patients.positions); err != nil {
		return nil, err
	}
	f.twins = f.findTwins()
	return f, checkSize(dataset.Survey(f.rows))
}

func (f *forecast) compute(ctx context.Context, level float64) (record.Results, error) {
	evaluation, err := solver.Predict(ctx, f.data, f.observed, f.rows, f.settings)
	if err != nil {
		return record.Results{}, err
	}
	var results record.Results
	addEvaluation(&results, record.New, evaluation, f.patients, f.settings.Grid)
	margins := map[string]float64{}
	for method, absErrors := range f.heldOutErrors() {
		margins[method] = margin(absErrors, level)
	}
	for i := range results.Predictions {
		if p := &results.Predictions[i]; !math.IsNaN(margins[p.Method]) {
			p.Lower, p.Upper, p.Level = p.Predicted-margins[p.Method], p.Predicted+margins[p.Method], level
		}
	}
	return results, nil
}

func (f *forecast) heldOutErrors() map[string][]float64 {
	byMethod := map[string][]float64{}
	for _, p := range f.heldOut {
		byMethod[p.Method] = append(byMethod[p.Method], p.AbsError())
	}
	return byMethod
}

// margin is the ⌈(n+1)q⌉-th smallest of n errors, or NaN if there are too few.
func margin(absErrors []float64, level float64) float64 {
	// Without the slack, 0.55 × 100 = 55.00000000000001 would round up to 56.
	rank := max(int(math.Ceil(float64(len(absErrors)+1)*level-1e-9)), 1)
	if rank > len(absErrors) {
		return math.NaN()
	}
	return slices.Sorted(slices.Values(absErrors))[rank-1]
}
