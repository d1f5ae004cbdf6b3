package analysis

import (
	"context"
	"fmt"

	"workbench/internal/analysis/compute"
	"workbench/internal/cohort"
	"workbench/internal/dataset"
	"workbench/internal/record"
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
	setup := record.Setup{Grid: f.job.Grid, Exclusions: f.exclusions, Warnings: f.warnings(request.Level)}
	e.announce(setup.Warnings)
	return e.carryOut(ctx, run, setup, request.Note, func() (record.Results, error) {
		return compute.Predict(ctx, f.request(request.Level))
	})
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

// request describes the forecast to the computation.
func (f *forecast) request(level float64) compute.Forecast {
	return compute.Forecast{
		Job: f.job, Patients: f.patients.samples(f.rows), Observed: f.patients.observed,
		HeldOut: f.heldOut, Level: level,
	}
}
