package db

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"

	"workbench/internal/record"
)

// Start is a run with what is known before it is computed.
type Start struct {
	Run   record.Run
	Setup record.Setup
}

// StartRun records a run as unfinished, with an optional note, and returns its id.
func (s *Store) StartRun(ctx context.Context, run record.Run, setup record.Setup, note string) (int64, error) {
	ids, err := s.StartRuns(ctx, []Start{{run, setup}}, note)
	return ids[0], err
}

// StartRuns is StartRun for several runs, all or none.
func (s *Store) StartRuns(ctx context.Context, starts []Start, note string) ([]int64, error) {
	ids, stores := make([]int64, len(starts)), make([]func(*writer) error, len(starts))
	for i, start := range starts {
		stores[i] = func(w *writer) error {
			err := w.startRun(&start.Run, start.Setup, note)
			ids[i] = start.Run.ID
			return err
		}
	}
	return ids, s.writeWithin(ctx, lockWait, stores...)
}

// startRun gives the run the next id.
func (w *writer) startRun(run *record.Run, setup record.Setup, note string) error {
	if err := w.tx.QueryRowContext(w.ctx, `SELECT coalesce(max(run_id), 0) + 1 FROM runs`).Scan(&run.ID); err != nil {
		return err
	}
	if retracted, err := w.isRetracted(run.ParentID); err != nil || retracted {
		return cmp.Or(err, fmt.Errorf("run %d has just been retracted; choose another from `workbench runs`", run.ParentID))
	}
	w.about(*run, record.ActionRunStart, note)
	featuresDigest := ""
	if setup.Features != nil {
		featuresDigest = digestOf(encodeIDs(setup.Features))
		w.saveFeatureList(featuresDigest, setup.Features)
	}
	w.into("runs", `run_id, kind, parent_run_id, dataset, version, outcome, unit,
		n_samples, n_groups, n_features, features_digest, settings`)(
		run.ID, run.Kind, orNull(run.ParentID), orNull(run.Dataset), orNull(int64(run.Version)), orNull(run.Outcome),
		orNull(run.Unit), run.Samples, run.Groups, run.Features, orNull(featuresDigest), run.Settings.JSON())
	w.saveOutcome(*run)
	w.saveSetup(run.ID, setup)
	w.saveScreen(*run, setup.Skipped)
	w.saveTask(run.ID, setup.Task)
	return nil
}

// about makes the event one that concerns a run.
func (w *writer) about(run record.Run, action, reason string) {
	w.event.Action, w.event.Subject, w.event.Reason = action, fmt.Sprintf("run %d", run.ID), reason
	w.event.dataset, w.event.runID = orNull(run.Dataset), orNull(run.ID)
}

// saveOutcome repeats two settings as columns, as SQL would round the horizon in reading it from JSON.
func (w *writer) saveOutcome(run record.Run) {
	if s := run.Settings; s.OutcomeKind != "" {
		horizon := sql.NullFloat64{Float64: s.Horizon, Valid: s.Event != ""}
		w.into("run_outcomes", "run_id, kind, horizon")(run.ID, s.OutcomeKind, horizon)
	}
}

func (w *writer) saveSetup(id int64, setup record.Setup) {
	insertPoint := w.intoLater("grid_points", "run_id, position, t")
	for position, t := range setup.Grid {
		insertPoint(id, position, t)
	}
	insertExclusion := w.into("exclusions", "run_id, sample, reason")
	for _, exclusion := range setup.Exclusions {
		insertExclusion(id, exclusion.Sample, exclusion.Reason)
	}
	insertFold := w.intoLater("folds", "run_id, method, sample, fold")
	for _, fold := range setup.Folds {
		insertFold(id, fold.Method, fold.Sample, fold.Fold)
	}
	insertSample := w.intoLater("run_samples", "run_id, sample, fold, time")
	for _, sample := range setup.Samples {
		fold := sql.Null[int]{V: sample.Fold, Valid: sample.Fold != record.NoFold}
		insertSample(id, sample.ID, fold, sample.Time)
	}
	w.saveWarnings("run_warnings", id, setup.Warnings)
}

func (w *writer) saveWarnings(table string, id int64, warnings []record.Warning) {
	insert := w.into(table, "run_id, position, topic, sample, text")
	for position, warning := range warnings {
		insert(id, position, warning.Topic, orNull(warning.Sample), warning.Text)
	}
}

// Setup returns what was recorded when a run started.
func (s *Store) Setup(ctx context.Context, id int64) (setup record.Setup, err error) {
	var featuresDigest string
	err = s.pool.QueryRowContext(ctx, `SELECT coalesce(features_digest, '') FROM runs WHERE run_id = ?`, id).Scan(&featuresDigest)
	if err == nil && featuresDigest != "" {
		setup.Features, err = s.featureList(ctx, featuresDigest)
	}
	if err != nil {
		return record.Setup{}, err
	}
	setup.Grid, err = collect(ctx, s.pool, whole[float64], `SELECT t FROM grid_points WHERE run_id = ? ORDER BY position`, id)
	if err != nil {
		return record.Setup{}, err
	}
	setup.Exclusions, err = collect(ctx, s.pool, func(e *record.Exclusion) []any { return []any{&e.Sample, &e.Reason} },
		`SELECT sample, reason FROM exclusions WHERE run_id = ? ORDER BY sample`, id)
	if err != nil {
		return record.Setup{}, err
	}
	setup.Folds, err = collect(ctx, s.pool, func(f *record.Fold) []any { return []any{&f.Method, &f.Sample, &f.Fold} },
		`SELECT method, sample, fold FROM folds WHERE run_id = ? ORDER BY length(method), method, fold, sample`, id)
	if err != nil {
		return record.Setup{}, err
	}
	setup.Samples, err = collect(ctx, s.pool, func(s *record.Sample) []any { return []any{&s.ID, &s.Fold, nanIfNull{&s.Time}} },
		`SELECT sample, coalesce(fold, ?), time FROM run_samples WHERE run_id = ? ORDER BY sample`, record.NoFold, id)
	if err != nil {
		return record.Setup{}, err
	}
	if setup.Skipped, err = s.Skipped(ctx, id); err != nil {
		return record.Setup{}, err
	}
	if setup.Task, err = s.readTask(ctx, id); err != nil {
		return record.Setup{}, err
	}
	setup.Warnings, err = s.readWarnings(ctx, "run_warnings", id)
	return setup, err
}

func (s *Store) readWarnings(ctx context.Context, table string, id int64) ([]record.Warning, error) {
	return collect(ctx, s.pool, func(w *record.Warning) []any { return []any{&w.Topic, &w.Sample, &w.Text} },
		`SELECT topic, coalesce(sample, ''), text FROM `+table+` WHERE run_id = ? ORDER BY position`, id)
}

// RunWarnings returns all of a run's warnings, those of its Setup first.
func (s *Store) RunWarnings(ctx context.Context, id int64) ([]record.Warning, error) {
	atStart, err := s.readWarnings(ctx, "run_warnings", id)
	if err != nil {
		return nil, err
	}
	computed, err := s.ResultWarnings(ctx, id)
	return append(atStart, computed...), err
}
