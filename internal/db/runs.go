package db

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"workbench/internal/record"
)

// RunFilter selects runs. A zero field selects all.
type RunFilter struct {
	Dataset string // that a run used, or that its parent did
	Version int
	Outcome string
	Person  string // the actor or the account, or some words of either
	Kind    record.Kind
	Status  record.Status
	Period
	OnlyRetracted bool
	Last          int // keep only the newest so many
}

// Runs returns the matching runs, oldest first.
func (s *Store) Runs(ctx context.Context, f RunFilter) ([]record.Run, error) {
	since, before := f.bounds()
	if f.Last == 0 {
		f.Last = -1 // SQLite's "no limit"
	}
	names, err := s.namesOf(ctx, f.Person)
	if err != nil {
		return nil, err
	}
	runs, err := s.readRuns(ctx, `(?1 IN ('', dataset) AND ?2 IN (0, version)
			OR parent_run_id IN (SELECT run_id FROM runs WHERE dataset = ?1 AND ?2 IN (0, version)))
		AND ?3 COLLATE NOCASE IN ('', outcome)
		AND (?4 = '' OR created_by IN (SELECT value FROM json_each(?11)) OR account IN (SELECT value FROM json_each(?11)))
		AND ?5 IN ('', kind) AND ?6 IN ('', status)
		AND started_at >= ?7 AND started_at < ?8 AND retracted >= ?9 ORDER BY run_id DESC LIMIT ?10`,
		f.Dataset, f.Version, f.Outcome, f.Person, f.Kind, f.Status, since, before, f.OnlyRetracted, f.Last, names)
	slices.Reverse(runs)
	return runs, err
}

// namesOf lists, as JSON, the actors and accounts in the log that hold every word of a name, in any case.
func (s *Store) namesOf(ctx context.Context, person string) (string, error) {
	if person == "" {
		return "[]", nil
	}
	names, err := collect(ctx, s.pool, whole[string], `SELECT actor FROM events UNION SELECT account FROM events`)
	wanted := wordsOf(person)
	names = slices.DeleteFunc(names, func(name string) bool {
		has := wordsOf(name)
		lacksAWord := slices.ContainsFunc(wanted, func(word string) bool { return !slices.Contains(has, word) })
		return name != person && (len(wanted) == 0 || lacksAWord)
	})
	return string(encodeIDs(names)), s.explain(err)
}

// wordsOf splits a name, and drops case and accents, so that "maria" is a word of "María López".
func wordsOf(name string) []string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name))
	return strings.FieldsFunc(plain, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Run returns one run.
func (s *Store) Run(ctx context.Context, id int64) (record.Run, error) {
	runs, err := s.readRuns(ctx, `run_id = ?`, id)
	if err != nil {
		return record.Run{}, err
	}
	if len(runs) > 0 {
		return runs[0], nil
	}
	var newest int64
	if err := s.pool.QueryRowContext(ctx, `SELECT coalesce(max(run_id), 0) FROM runs`).Scan(&newest); err != nil {
		return record.Run{}, err
	}
	if newest == 0 {
		return record.Run{}, fmt.Errorf("unknown run %d: %s holds none yet; make one with `workbench run`", id, s.name)
	}
	return record.Run{}, fmt.Errorf("unknown run %d; the runs are numbered 1 to %d, and `workbench runs` lists them", id, newest)
}

// NewestRun returns the newest finished, unretracted run of one of the kinds.
func (s *Store) NewestRun(ctx context.Context, kinds ...record.Kind) (record.Run, error) {
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		names[i] = string(kind)
	}
	runs, err := s.readRuns(ctx, `status = 'done' AND NOT retracted AND kind IN (SELECT value FROM json_each(?))
		ORDER BY run_id DESC LIMIT 1`, string(encodeIDs(names)))
	if err != nil {
		return record.Run{}, err
	}
	if len(runs) == 0 {
		return record.Run{}, fmt.Errorf("%s has no finished, unretracted run that this command accepts; "+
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

func (s *Store) readRuns(ctx context.Context, condition string, args ...any) ([]record.Run, error) {
	runs, err := collect(ctx, s.pool, func(r *record.Run) []any {
		return []any{
			&r.ID, &r.ParentID, &r.Kind, &r.Dataset, &r.Version, &r.Outcome, &r.Unit, &r.Samples, &r.Groups, &r.Features,
			settingsJSON{&r.Settings}, &r.Status, &r.Message, &r.ContentDigest, &r.NewestVersion, &r.StartedAt, &r.EndedAt,
			&r.Retracted, &r.RetractionReason, &r.Actor, &r.Account, &r.Host, &r.Command, &r.ProgramVersion, &r.ProgramCommit,
			&r.Note, &r.ScreenID,
		}
	}, `SELECT run_id, coalesce(parent_run_id, 0), kind, coalesce(dataset, ''), coalesce(version, 0),
			coalesce(outcome, ''), coalesce(unit, ''), n_samples, n_groups, n_features,
			settings, status, coalesce(message, ''), coalesce(content_digest, ''), coalesce(newest_version, 0),
			started_at, coalesce(ended_at, ''), retracted, coalesce(retraction_reason, ''),
			created_by, account, host, command, program_version, program_commit, coalesce(note, ''),
			coalesce(screen_id, 0)
		FROM v_runs WHERE `+condition, args...)
	if err == nil {
		err = s.inferScreens(ctx, runs)
	}
	return runs, s.explain(err)
}
