package db

import (
	"context"
	"fmt"
	"slices"

	"workbench/internal/provenance"
)

// Kind is what a run does.
type Kind string

// The kinds of run.
const (
	KindAnalysis   Kind = "analysis"
	KindPrediction Kind = "prediction"
	KindSimulation Kind = "simulation"
)

// Kinds lists them all.
func Kinds() []Kind { return []Kind{KindAnalysis, KindPrediction, KindSimulation} }

// Status is how far a run got.
type Status string

// The statuses.
const (
	Unfinished  Status = "unfinished" // still running, or killed
	Done        Status = "done"
	Failed      Status = "failed"
	Interrupted Status = "interrupted"
)

// Run describes a stored run.
type Run struct {
	ID       int64
	ParentID int64 // 0 unless it is a prediction
	Kind     Kind
	Dataset  string // empty for a simulation on a random design
	Version  int
	Outcome  string
	Unit     string
	Samples  int // analysed, or predicted; for a simulation, n
	Groups   int
	Features int
	Settings Settings

	// The rest is filled in by the database.
	Status           Status
	Message          string // why it failed
	ContentDigest    string
	NewestVersion    int
	StartedAt        string
	EndedAt          string
	Retracted        bool
	RetractionReason string
	provenance.Origin
}

// Reference names the run's dataset version, such as "kidney@2", or is empty if it has none.
func (r Run) Reference() string {
	if r.Dataset == "" {
		return ""
	}
	return Version{Dataset: r.Dataset, Number: r.Version}.String()
}

// Superseded reports whether the run's dataset has a newer version.
func (r Run) Superseded() bool { return r.NewestVersion > r.Version }

// RunFilter selects runs. A zero field selects all.
type RunFilter struct {
	Dataset string // that a run used, or that its parent did
	Version int
	Outcome string
	Person  string // the actor or the account
	Kind    Kind
	Status  Status
	Period
	OnlyRetracted bool
	Last          int // keep only the newest so many
}

// Runs returns the matching runs, oldest first.
func (s *Store) Runs(ctx context.Context, f RunFilter) ([]Run, error) {
	since, before := f.bounds()
	if f.Last == 0 {
		f.Last = -1 // SQLite's "no limit"
	}
	runs, err := s.readRuns(ctx, `(?1 IN ('', dataset) AND ?2 IN (0, version)
			OR parent_run_id IN (SELECT run_id FROM runs WHERE dataset = ?1 AND ?2 IN (0, version)))
		AND ?3 COLLATE NOCASE IN ('', outcome)
		AND ?4 COLLATE NOCASE IN ('', created_by, account) AND ?5 IN ('', kind) AND ?6 IN ('', status)
		AND started_at >= ?7 AND started_at < ?8 AND retracted >= ?9 ORDER BY run_id DESC LIMIT ?10`,
		f.Dataset, f.Version, f.Outcome, f.Person, f.Kind, f.Status, since, before, f.OnlyRetracted, f.Last)
	slices.Reverse(runs)
	return runs, err
}

// Run returns one run.
func (s *Store) Run(ctx context.Context, id int64) (Run, error) {
	runs, err := s.readRuns(ctx, `run_id = ?`, id)
	if err != nil {
		return Run{}, err
	}
	if len(runs) > 0 {
		return runs[0], nil
	}
	var newest int64
	if err := s.pool.QueryRowContext(ctx, `SELECT coalesce(max(run_id), 0) FROM runs`).Scan(&newest); err != nil {
		return Run{}, err
	}
	if newest == 0 {
		return Run{}, fmt.Errorf("unknown run %d: %s holds none yet; make one with `workbench run`", id, s.name)
	}
	return Run{}, fmt.Errorf("unknown run %d; the runs are numbered 1 to %d, and `workbench runs` lists them", id, newest)
}

// NewestRun returns the newest finished, unretracted run of one of the kinds.
func (s *Store) NewestRun(ctx context.Context, kinds ...Kind) (Run, error) {
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		names[i] = string(kind)
	}
	runs, err := s.readRuns(ctx, `status = 'done' AND NOT retracted AND kind IN (SELECT value FROM json_each(?))
		ORDER BY run_id DESC LIMIT 1`, string(encodeIDs(names)))
	if err != nil {
		return Run{}, err
	}
	if len(runs) == 0 {
		return Run{}, fmt.Errorf("%s has no finished, unretracted run that this command accepts; "+
			"name one from `workbench runs`, or make one with `workbench run`", s.name)
	}
	return runs[0], nil
}

// CountAnalyses counts the analyses of an outcome over all versions of a dataset, finished or not.
func (s *Store) CountAnalyses(ctx context.Context, dataset, outcome string) (count int, err error) {
	err = s.pool.QueryRowContext(ctx, `SELECT count(*) FROM runs
		WHERE dataset = ? AND outcome = ? COLLATE NOCASE AND kind = 'analysis'`, dataset, outcome).Scan(&count)
	return count, err
}

func (s *Store) readRuns(ctx context.Context, condition string, args ...any) ([]Run, error) {
	runs, err := collect(ctx, s.pool, func(r *Run) []any {
		return []any{
			&r.ID, &r.ParentID, &r.Kind, &r.Dataset, &r.Version, &r.Outcome, &r.Unit, &r.Samples, &r.Groups, &r.Features,
			&r.Settings, &r.Status, &r.Message, &r.ContentDigest, &r.NewestVersion, &r.StartedAt, &r.EndedAt,
			&r.Retracted, &r.RetractionReason, &r.Actor, &r.Account, &r.Host, &r.Command, &r.ProgramVersion, &r.ProgramCommit,
		}
	}, `SELECT run_id, coalesce(parent_run_id, 0), kind, coalesce(dataset, ''), coalesce(version, 0),
			coalesce(outcome, ''), coalesce(unit, ''), n_samples, n_groups, n_features,
			settings, status, coalesce(message, ''), coalesce(content_digest, ''), coalesce(newest_version, 0),
			started_at, coalesce(ended_at, ''), retracted, coalesce(retraction_reason, ''),
			created_by, account, host, command, program_version, program_commit
		FROM v_runs WHERE `+condition, args...)
	return runs, s.explain(err)
}
