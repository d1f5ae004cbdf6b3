package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/db"
	"workbench/internal/phrase"
	"workbench/internal/solver"
)

// PredictRequest asks for predictions from a finished analysis.
type PredictRequest struct {
	Parent  db.Run
	Dataset string // empty for the parent's own samples that lack the outcome
	Level   float64
	Threads int
	Note    string
}

// forecast is an analysis together with the patients that it is to predict.
type forecast struct {
	*trained
	patients   subjects
	version    db.Version
	rows       [][]float64
	absent     []string // the analysis's features that the patients' dataset lacks
	exclusions []db.Exclusion
	heldOut    []db.Prediction // the analysis's leave-one-out predictions
}

// Predict stores predictions for patients whom the parent analysis did not train on.
func (e Engine) Predict(ctx context.Context, request PredictRequest) (db.Run, error) {
	parent := request.Parent
	if parent.Retracted {
		return db.Run{}, fmt.Errorf("run %d was retracted (%s), so it cannot predict; choose another from `workbench runs`",
			parent.ID, parent.RetractionReason)
	}
	parent.Settings.Threads = request.Threads
	f, err := e.loadForecast(ctx, parent, request.Dataset)
	if err != nil {
		return db.Run{}, err
	}
	run := db.Run{
		Kind: db.KindPrediction, ParentID: parent.ID, Dataset: f.version.Dataset, Version: f.version.Number,
		Outcome: parent.Outcome, Unit: parent.Unit, Settings: parent.Settings,
		Samples: len(f.patients.ids), Groups: cohort.CountDistinct(f.patients.groups), Features: parent.Features,
	}
	run.Settings.Level, run.Settings.OnlyUnknown = request.Level, request.Dataset == ""
	setup := db.Setup{Grid: f.settings.Grid, Exclusions: f.exclusions, Warnings: f.warnings(request.Level)}
	e.announce(setup.Warnings)
	return e.carryOut(ctx, run, setup, request.Note, func() (db.Results, error) { return f.compute(ctx, request.Level) })
}

// reloadForecast rebuilds a stored prediction run.
func (e Engine) reloadForecast(ctx context.Context, run db.Run) (*forecast, error) {
	parent, err := e.Store.Run(ctx, run.ParentID)
	if err != nil {
		return nil, err
	}
	if run.Settings.OnlyUnknown {
		return e.loadForecast(ctx, parent, "")
	}
	return e.loadForecast(ctx, parent, run.Reference())
}

func (e Engine) loadForecast(ctx context.Context, parent db.Run, reference string) (f *forecast, err error) {
	f = &forecast{}
	onlyUnknown := reference == ""
	if onlyUnknown {
		reference = parent.Reference()
	}
	if f.version, err = e.Store.Version(ctx, reference); err != nil {
		return nil, err
	}
	if f.heldOut, err = e.Store.Predictions(ctx, parent.ID, db.LeaveOneOut); err != nil {
		return nil, err
	}
	if f.trained, err = e.loadTrained(ctx, parent); err != nil {
		return nil, err
	}
	source := f.matrix
	if reference != parent.Reference() {
		if source, err = e.loadPatients(ctx, f); err != nil {
			return nil, err
		}
	}
	f.choosePatients(source, onlyUnknown)
	if len(f.patients.ids) == 0 {
		return nil, fmt.Errorf("every sample of %s has a value for %s, so there is no one to predict; "+
			"ingest the new patients and name their dataset: `workbench predict %d DATASET`", f.version, parent.Outcome, parent.ID)
	}
	f.rows, err = source.rows(f.patients.positions)
	return f, err
}

// loadPatients reads another dataset, matching its features by id.
func (e Engine) loadPatients(ctx context.Context, f *forecast) (*matrix, error) {
	content, err := e.Store.Content(ctx, f.version)
	if err != nil {
		return nil, err
	}
	source, err := e.loadMatrix(ctx, content, f.matrix.transform, f.matrix.features)
	if err != nil {
		return nil, err
	}
	for j, column := range source.columns {
		if column == absent {
			f.absent = append(f.absent, source.features[j])
		}
	}
	if 5*len(f.absent) > len(source.features) {
		return nil, fmt.Errorf("%d of run %d's %d features are absent from %s, which is more than a fifth (absent: %s; it has: %s); "+
			"use data with the same ids, or make a run on the common features with --features",
			len(f.absent), f.run.ID, len(source.features), f.version, phrase.Few(f.absent), phrase.Few(content.Features))
	}
	return source, nil
}

func (f *forecast) choosePatients(source *matrix, onlyUnknown bool) {
	outcome, _ := source.Annotation(f.run.Outcome)
	group, _ := source.Annotation(f.run.Settings.Group)
	sameUnit := outcome.Unit == f.run.Unit || outcome.Unit == "" || f.run.Unit == ""
	for i, id := range source.Samples {
		observed, label := outcome.Cell(id).Value, id
		if onlyUnknown && !math.IsNaN(observed) {
			f.exclusions = append(f.exclusions, db.Exclusion{Sample: id, Reason: "the outcome is known"})
			continue
		}
		if !sameUnit {
			observed = math.NaN()
		}
		if cell := group.Cell(id); !cell.IsMissing() {
			label = cell.Text
		}
		f.patients.add(i, id, label, observed)
	}
}

func (f *forecast) compute(ctx context.Context, level float64) (db.Results, error) {
	evaluation, err := solver.Predict(ctx, f.data, f.observed, f.rows, f.settings)
	if err != nil {
		return db.Results{}, err
	}
	var results db.Results
	addEvaluation(&results, db.New, evaluation, f.patients, f.settings.Grid)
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
