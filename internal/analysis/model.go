package analysis

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/analysis/compute"
	"workbench/internal/cohort"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/solver/tune"
)

// Model refits one method on all of an analysis's samples, and fails unless that gives the stored in-sample
// predictions again. With no method it takes the run's first that is one linear model of the features.
func (e Engine) Model(ctx context.Context, run record.Run, method string) (compute.Model, error) {
	if method == "" {
		method = cmp.Or(firstCrossValidation(run), pav)
	}
	if err := checkHasMethod(run, method); err != nil {
		return compute.Model{}, err
	}
	if err := checkIsOneModel(run, method); err != nil {
		return compute.Model{}, err
	}
	stored, err := e.Store.Predictions(ctx, run.ID, record.InSample)
	if err != nil {
		return compute.Model{}, err
	}
	stored = slices.DeleteFunc(stored, func(p record.Prediction) bool { return p.Method != method })
	t, err := e.loadTrained(ctx, run)
	if err != nil {
		return compute.Model{}, err
	}
	model, err := compute.FitModel(ctx, t.job, stored[0])
	if err != nil {
		return compute.Model{}, err
	}
	rows, scale := cohort.Positions(t.ids), stat.StdDev(t.observed, nil)
	for _, p := range stored {
		if err := checkAgainstStored(run, p, model.Fitted[rows[p.Sample]], scale); err != nil {
			return compute.Model{}, err
		}
	}
	return model, nil
}

func checkIsOneModel(run record.Run, name string) error {
	method, err := tune.Find(name)
	if err != nil {
		return err
	}
	var why string
	switch {
	case method.PerPatient:
		why = "picks another penalty for each patient, and so other coefficients"
	case name == blend:
		why = "also goes by how like each training patient a new one is, which needs their data"
	default:
		return nil
	}
	other := "run the analysis with --methods cv5 for a model that is one table"
	if linear := firstCrossValidation(run); linear != "" {
		other = "export --method " + linear
	}
	return fmt.Errorf("there is no single table for %s, as it %s; predict new patients with "+
		"`workbench predict %d DATASET`, or %s", name, why, run.ID, other)
}

// RankFeatures refits one method of an analysis on all samples and without each held-out set, to see which
// features it leans on. With no method it takes blend, or else the first cross-validation, or else pav.
func (e Engine) RankFeatures(ctx context.Context, run record.Run, method string) (record.FeatureRanking, error) {
	if method == "" && slices.Contains(run.Settings.Methods, blend) {
		method = blend
	}
	method = cmp.Or(method, firstCrossValidation(run), pav)
	if err := checkHasMethod(run, method); err != nil {
		return record.FeatureRanking{}, err
	}
	run.Settings.Threads = runtime.GOMAXPROCS(0)
	t, err := e.loadTrained(ctx, run)
	if err != nil {
		return record.FeatureRanking{}, err
	}
	return compute.RankFeatures(ctx, t.job, method, e.Progress)
}

// firstCrossValidation returns "" if the run has none.
func firstCrossValidation(run record.Run) string {
	for _, method := range run.Settings.Methods {
		if _, hasFolds := tune.FoldCount(method); hasFolds || method == "loocv" {
			return method
		}
	}
	return ""
}

func checkHasMethod(run record.Run, method string) error {
	if slices.Contains(run.Settings.Methods, method) {
		return nil
	}
	return fmt.Errorf("run %d has no method %q; choose from: %s", run.ID, method, phrase.Nearest(method, run.Settings.Methods))
}
