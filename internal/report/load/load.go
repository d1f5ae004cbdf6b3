// Package load reads what reports show. It is the only part of them that touches the database,
// and it checks all that it reads against the digests of the audit log, so that no report
// shows an altered result as genuine.
package load

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"workbench/internal/db"
	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/report"
)

// Subject reads what every report must state of a run, in whatever state it is.
func Subject(ctx context.Context, store *db.Store, run record.Run) (report.Subject, error) {
	return subject(ctx, store, run)
}

// subject also checks further parts of the run, which the caller is about to read.
func subject(ctx context.Context, store *db.Store, run record.Run, further ...db.Part) (s report.Subject, err error) {
	if err := store.VerifyParts(ctx, []int64{run.ID}, append(further, db.Listing, db.Details)...); err != nil {
		return report.Subject{}, err
	}
	if _, err := outcome.Named(run.Settings.OutcomeKind); err != nil {
		return report.Subject{}, fmt.Errorf("run %d: %w", run.ID, err)
	}
	s.Run = run
	if s.Setup, err = store.Setup(ctx, run.ID); err != nil {
		return report.Subject{}, err
	}
	computed, err := store.ResultWarnings(ctx, run.ID)
	if err != nil {
		return report.Subject{}, err
	}
	s.Warnings = slices.Concat(s.Setup.Warnings, computed)
	if s.Attempts, err = store.CountAnalyses(ctx, run.Dataset, run.Outcome); err != nil {
		return report.Subject{}, err
	}
	if s.Withdrawn, err = withdrawn(ctx, store, run); err != nil {
		return report.Subject{}, err
	}
	if run.ParentID != 0 {
		if err := store.VerifyParts(ctx, []int64{run.ParentID}, db.Listing); err != nil {
			return report.Subject{}, err
		}
		if s.Parent, err = store.Run(ctx, run.ParentID); err != nil {
			return report.Subject{}, err
		}
		if s.WithdrawnFromParent, err = withdrawn(ctx, store, s.Parent); err != nil {
			return report.Subject{}, err
		}
	}
	s.Head, err = store.Head(ctx)
	return s, err
}

// Results reads a run and its results. It neither reads nor checks the paths.
func Results(ctx context.Context, store *db.Store, run record.Run) (report.Stored, error) {
	return stored(ctx, store, run, db.Summaries, db.Predictions)
}

// Whole is a run of which every record has been checked, so that its paths may be read too.
type Whole struct {
	report.Stored
	store *db.Store

	// Recompute gives all paths of a run that stored none. It takes a refit, so the caller supplies it.
	Recompute func(context.Context, record.Run) ([]record.Path, error)
}

// Run reads a run and its results, and checks all of it.
func Run(ctx context.Context, store *db.Store, run record.Run) (Whole, error) {
	s, err := stored(ctx, store, run, db.Summaries, db.Predictions, db.Paths)
	return Whole{Stored: s, store: store}, err
}

func stored(ctx context.Context, store *db.Store, run record.Run, checked ...db.Part) (report.Stored, error) {
	s, err := subject(ctx, store, run, checked...)
	if err != nil {
		return report.Stored{}, err
	}
	results, err := resultsOf(ctx, store, run)
	if err != nil {
		return report.Stored{}, err
	}
	var training []float64
	if run.ParentID != 0 {
		training, err = trainingOutcomes(ctx, store, s.Parent)
	}
	return report.NewStored(s, results, training), err
}

func resultsOf(ctx context.Context, store *db.Store, run record.Run) (results record.Results, err error) {
	for _, evaluation := range run.Evaluations() {
		if err := addEvaluation(ctx, store, run, evaluation, &results); err != nil {
			return record.Results{}, err
		}
	}
	if results.Blend, err = store.BlendWeights(ctx, run.ID); err != nil {
		return record.Results{}, err
	}
	results.Guarantee, err = store.Guarantee(ctx, run.ID)
	return results, err
}

func trainingOutcomes(ctx context.Context, store *db.Store, analysis record.Run) ([]float64, error) {
	if err := store.VerifyParts(ctx, []int64{analysis.ID}, db.Summaries, db.Predictions); err != nil {
		return nil, err
	}
	predictions, err := store.Predictions(ctx, analysis.ID, record.InSample)
	var outcomes []float64
	for _, p := range predictions {
		if p.Method == report.PAV {
			outcomes = append(outcomes, p.Observed)
		}
	}
	return outcomes, err
}

// Path reads the path of one sample that the run predicted.
func (w Whole) Path(ctx context.Context, evaluation record.Evaluation, sample string) (record.Path, error) {
	if w.Settings.StoresPaths() {
		return w.store.Path(ctx, w.ID, evaluation, sample)
	}
	paths, err := w.Paths(ctx, evaluation)
	for _, path := range paths {
		if path.Sample == sample {
			return path, nil
		}
	}
	return record.Path{}, cmp.Or(err, fmt.Errorf("run %d has no path of sample %q", w.ID, sample))
}

// Paths reads all paths of the given evaluations.
func (w Whole) Paths(ctx context.Context, evaluations ...record.Evaluation) ([]record.Path, error) {
	if !w.Settings.StoresPaths() && w.Status == record.Done {
		all, err := w.Recompute(ctx, w.Run)
		return slices.DeleteFunc(all, func(p record.Path) bool { return !slices.Contains(evaluations, p.Evaluation) }), err
	}
	var all []record.Path
	for _, evaluation := range evaluations {
		paths, err := w.store.Paths(ctx, w.ID, evaluation, "")
		if err != nil {
			return nil, err
		}
		all = append(all, paths...)
	}
	return all, nil
}

// Dossier reads the rest of what the run's page shows.
func (w Whole) Dossier(ctx context.Context) (d report.Dossier, err error) {
	if w.Status != record.Done {
		return d, fmt.Errorf("run %d is %s, so it has no results; `workbench show %[1]d` prints what is known of it",
			w.ID, w.Status)
	}
	d.Stored = w.Stored
	if d.Data, err = data(ctx, w.store, w.Run); err != nil {
		return d, err
	}
	if d.Paths, err = w.Paths(ctx, w.MainEvaluation()); err != nil {
		return d, err
	}
	if d.Events, err = w.store.Events(ctx, db.EventFilter{RunID: w.ID}); err != nil {
		return d, err
	}
	if d.History, err = w.History(ctx); err != nil {
		return d, err
	}
	d.Model, d.ModelData = d.Stored, d.Data
	if w.ParentID == 0 {
		return d, nil
	}
	if d.Model, err = Results(ctx, w.store, w.Parent); err != nil {
		return d, err
	}
	if w.Parent.Reference() != w.Reference() {
		d.ModelData, err = data(ctx, w.store, w.Parent)
	}
	return d, err
}
