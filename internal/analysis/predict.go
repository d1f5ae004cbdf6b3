package analysis

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"workbench/internal/align"
	"workbench/internal/analysis/compute"
	"workbench/internal/cohort"
	"workbench/internal/endpoint"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// PredictRequest asks for predictions from a finished analysis.
type PredictRequest struct {
	Parent  record.Run
	Dataset string         // empty for the parent's own samples that lack the outcome
	Columns record.Columns // the new patients' columns, where they are not named as the parent's
	Align   bool
	Level   float64
	Threads int
	Note    string
}

// forecast is an analysis together with the patients that it is to predict.
type forecast struct {
	*trained
	prediction record.Run // the run that predicts; the embedded run is its parent
	version    record.Version
	source     *matrix
	endpoint   endpoint.Endpoint // the outcome in the patients' dataset
	patients   subjects
	samples    compute.Samples
	twins      []string // by patient: the training sample with the same values, if any
	absent     []string // the analysis's features that the patients' dataset lacks
	heldOut    []record.Prediction
	doubts     []record.Warning // found in reading the patients
}

// Predict stores predictions for patients whom the parent analysis did not train on.
func (e Engine) Predict(ctx context.Context, request PredictRequest) (record.Run, error) {
	f, setup, err := e.prepareForecast(ctx, request)
	if err != nil {
		return record.Run{}, err
	}
	setup.Warnings = f.warnings()
	e.announce(setup.Warnings)
	return e.carryOutForecast(ctx, f, setup, request.Note)
}

// prepareForecast checks a request in full. The setup that it returns lacks only the warnings.
func (e Engine) prepareForecast(ctx context.Context, request PredictRequest) (*forecast, record.Setup, error) {
	parent := request.Parent
	switch {
	case parent.Retracted:
		return nil, record.Setup{}, fmt.Errorf("run %d was retracted (%s), so it cannot predict; "+
			"choose another from `workbench runs`",
			parent.ID, parent.RetractionReason)
	case parent.Status != record.Done:
		return nil, record.Setup{}, fmt.Errorf("run %d has no results, as its status is %s", parent.ID, parent.Status)
	}
	parent.Settings.Threads = request.Threads
	version, err := e.Store.Version(ctx, cmp.Or(request.Dataset, parent.Reference()))
	if err != nil {
		return nil, record.Setup{}, err
	}
	f, err := e.newForecast(ctx, parent, newPredictionRun(request, parent, version))
	if err != nil {
		return nil, record.Setup{}, err
	}
	if err := e.checkNoneExcluded(ctx, f.trained); err != nil {
		return nil, record.Setup{}, err
	}
	exclusions, err := e.choosePatients(ctx, f)
	if err != nil {
		return nil, record.Setup{}, err
	}
	if err := f.readPatients(exclusions, f.newGroups()); err != nil {
		return nil, record.Setup{}, err
	}
	return f, record.Setup{Grid: f.job.Grid, Exclusions: exclusions, Samples: f.timedPatients()}, nil
}

func (e Engine) carryOutForecast(
	ctx context.Context, f *forecast, setup record.Setup, note string,
) (record.Run, error) {
	run := f.prediction
	run.Samples, run.Groups = len(f.patients.ids), cohort.CountDistinct(f.patients.groups)
	return e.carryOut(ctx, run, setup, note, func() (record.Results, error) { return compute.Predict(ctx, f.request()) })
}

func newPredictionRun(request PredictRequest, parent record.Run, version record.Version) record.Run {
	run := record.Run{
		Kind: record.KindPrediction, ParentID: parent.ID, Dataset: version.Dataset, Version: version.Number,
		Outcome: parent.Outcome, Unit: parent.Unit, Settings: parent.Settings, Features: parent.Features,
	}
	run.Settings.Level, run.Settings.OnlyUnknown = request.Level, request.Dataset == ""
	run.Settings.NewColumns, run.Settings.Align = request.Columns, request.Align
	run.Settings.LooseIDs = run.Reference() != parent.Reference()
	return run
}

// checkNoneExcluded refuses to learn from a sample that has been excluded since the analysis.
func (e Engine) checkNoneExcluded(ctx context.Context, t *trained) error {
	excluded, err := e.Store.Excluded(ctx, t.run.Dataset)
	var used []string
	for _, exclusion := range excluded {
		if slices.Contains(t.ids, exclusion.Sample) {
			used = append(used, exclusion.Sample)
		}
	}
	if len(used) > 0 {
		return fmt.Errorf("run %d was trained on %s since excluded (%s), so it cannot predict; "+
			"run the analysis again, which will leave them out", t.run.ID, phrase.Count(len(used), "sample"), phrase.Few(used))
	}
	return err
}

// reloadForecast rebuilds a stored prediction run, with the patients that it had.
func (e Engine) reloadForecast(ctx context.Context, run record.Run) (*forecast, error) {
	parent, err := e.Store.Run(ctx, run.ParentID)
	if err != nil {
		return nil, err
	}
	setup, err := e.Store.Setup(ctx, run.ID)
	if err != nil {
		return nil, err
	}
	f, err := e.newForecast(ctx, parent, run)
	if err != nil {
		return nil, err
	}
	groups, err := e.storedGroups(ctx, run)
	if err != nil {
		return nil, err
	}
	return f, f.readPatients(setup.Exclusions, groups)
}

// newForecast loads the analysis and the dataset of the patients.
func (e Engine) newForecast(ctx context.Context, parent, prediction record.Run) (f *forecast, err error) {
	f = &forecast{prediction: prediction}
	if f.version, err = e.Store.Version(ctx, prediction.Reference()); err != nil {
		return nil, err
	}
	if f.heldOut, err = e.Store.Predictions(ctx, parent.ID, parent.MainEvaluation()); err != nil {
		return nil, err
	}
	if f.trained, err = e.loadTrained(ctx, parent); err != nil {
		return nil, err
	}
	f.source = f.matrix
	if prediction.Reference() != parent.Reference() {
		if f.source, err = e.loadPatients(ctx, f); err != nil {
			return nil, err
		}
	}
	return f, f.findEndpoint()
}

// readPatients reads all samples of the patients' dataset but those that are left out.
func (f *forecast) readPatients(exclusions []record.Exclusion, group cohort.Annotation) error {
	c := &f.source.Cohort
	for _, i := range keptPositions(c.Samples, exclusions) {
		id, label := c.Samples[i], c.Samples[i]
		if cell := group.Cell(id); !cell.IsMissing() {
			label = cell.Text
		}
		f.patients.add(i, id, label, f.readOutcome(id))
	}
	f.samples = compute.Samples{IDs: f.patients.ids, Groups: f.patients.groups}
	var err error
	if f.samples.Covariates, err = endpoint.NewCovariates(c, f.job.Covariates, f.patients.ids); err != nil {
		return err
	}
	if f.samples.X, err = f.source.rows(f.patients.positions); err != nil {
		return err
	}
	f.twins = f.findTwins()
	if err := checkSize(f.samples.X); err != nil || !f.prediction.Settings.Align {
		return err
	}
	var aligned record.Warning
	f.samples.X, aligned, err = align.Rescale(f.job.X, f.samples.X)
	f.doubts = append(f.doubts, aligned)
	return err
}

// timedPatients lists the known survival times.
func (f *forecast) timedPatients() []record.Sample {
	var samples []record.Sample
	for i, time := range f.patients.times {
		if !math.IsNaN(time) {
			samples = append(samples, record.Sample{ID: f.patients.ids[i], Fold: record.NoFold, Time: time})
		}
	}
	return samples
}

// request describes the forecast to the computation.
func (f *forecast) request() compute.Forecast {
	return compute.Forecast{
		Job: f.job, Patients: f.samples, Known: f.patients.observations(f.endpoint.Kind, f.run.Settings.Horizon),
		HeldOut: f.heldOut, Level: f.prediction.Settings.Level,
	}
}
