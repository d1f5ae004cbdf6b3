package db

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
)

// currentRecipe numbers the way in which new events are hashed. docs/audit.md
// spells it out.
const currentRecipe = 1

// recordKind is one kind of logical record. Its name, fields and order are
// frozen by the recipe; a migration may change only where they are read from.
// A new kind needs no new recipe, as kinds with no records are not listed.
type recordKind struct {
	name   string
	owner  string // a table and condition that find a row if the record r belongs to its event
	fields string
	order  string
}

// A record may come only with the event that made the thing that it describes.
// Otherwise a later event could add to a run that a kept head was meant to seal.
const (
	byAnyEvent  = `events WHERE seq = r.seq`
	byIngest    = byAnyEvent + ` AND (action, dataset, subject) = ('ingest', r.dataset, r.dataset || '@' || r.version)`
	byExclusion = byAnyEvent + ` AND dataset = r.dataset AND action = iif(r.excluded, 'exclude', 'include')`
	withVersion = `versions WHERE (seq, dataset, version) = (r.seq, r.dataset, r.version)`
	withRun     = `runs WHERE (seq, run_id) = (r.seq, r.run_id)`
	withEnding  = `run_endings WHERE (seq, run_id) = (r.seq, r.run_id)`
)

func byAction(action string) string {
	return byAnyEvent + ` AND run_id = r.run_id AND action = ` + action
}

var recordKinds = []recordKind{
	// These two are named by the digest of their content, which Verify checks.
	{"sample_values", byAnyEvent, "digest", "digest"},
	{"feature_lists", byAnyEvent, "digest", "digest"},

	{"versions", byIngest, "dataset, version, title, n_samples, n_features, n_missing, features_digest, content_digest", "dataset, version"},
	{"samples", withVersion, "dataset, version, sample, values_digest", "dataset, version, sample"},
	{"annotation_columns", withVersion, "dataset, version, name, position, unit", "dataset, version, name"},
	{"annotations", withVersion, "dataset, version, name, sample, text, value", "dataset, version, name, sample"},
	{"sources", withVersion, "dataset, version, position, role, name, size, sha256, url, final_url, last_modified, retrieved_at", "dataset, version, position"},
	{"ingest_notes", withVersion, "dataset, version, position, topic, text, warning", "dataset, version, position"},
	{"runs", byAction("'run-start'"), "run_id, kind, parent_run_id, dataset, version, outcome, unit, n_samples, n_groups, n_features, features_digest, settings", "run_id"},
	{"exclusions", withRun, "run_id, sample, reason", "run_id, sample"},
	{"folds", withRun, "run_id, method, sample, fold", "run_id, method, sample"},
	{"grid_points", withRun, "run_id, position, t", "run_id, position"},
	{"run_warnings", withRun, "run_id, position, topic, sample, text", "run_id, position"},
	{"run_endings", byAction("'run-' || r.status"), "run_id, status, message", "run_id"},
	{"predictions", withEnding, "run_id, evaluation, method, sample, group_id, observed, predicted, t, r, at_grid_edge, lower, upper, level", "run_id, evaluation, method, sample"},
	{"paths", withEnding, "run_id, evaluation, sample, intercept, norm, selected, points", "run_id, evaluation, sample"},
	{"comparisons", withEnding, "run_id, evaluation, method, position, n_samples, n_groups, mean_abs_error, sd_abs_error, rmse, seconds", "run_id, evaluation, method"},
	{"guarantee_checks", withEnding, "run_id, n_tests, n_no_oracle, n_factor3_held, n_gaussian_held, n_at_smallest_t", "run_id"},
	{"retractions", byAction("'retract'"), "run_id", "run_id"},
	{"replays", byAction("'replay'"), "run_id, agrees, largest_difference, tolerance", "run_id"},

	// Format 2 added the rest.
	{"run_outcomes", withRun, "run_id, kind, horizon", "run_id"},
	{"run_samples", withRun, "run_id, sample, fold, time", "run_id, sample"},
	{"measures", withEnding, "run_id, evaluation, method, measure, value, lower, upper", "run_id, evaluation, method, measure"},
	{"blend_weights", withEnding, "run_id, evaluation, fold, view, position, group_id, weight, g", "run_id, evaluation, fold, view"},
	{"result_warnings", withEnding, "run_id, position, topic, sample, text", "run_id, position"},
	{"sample_exclusions", byExclusion, "dataset, sample, excluded", "dataset, sample"},
	{"screen_runs", withRun, "run_id, screen_id", "run_id"},
	{"screen_skips", withRun, "run_id, position, outcome, reason", "run_id, position"},
	{"run_tasks", withRun, "run_id, plan, task, digest, folder", "run_id"},
	{"run_workers", withEnding, "run_id, account, host, program_version, program_commit, threads, seconds", "run_id"},
	{"shared_r", withEnding, "run_id, evaluation, fold, position, r", "run_id, evaluation, fold, position"},
	{"kept_annotations", withVersion, "dataset, version, name, from_version", "dataset, version, name"},
}

// line returns "NAME COUNT DIGEST\n" for the records of this kind that an event
// stored, or nothing if there are none.
func (k recordKind) line(ctx context.Context, q querier, seq int64) (string, error) {
	hash, count := newFieldHash(), 0
	intoHash := slices.Repeat([]any{hash}, strings.Count(k.fields, ",")+1)
	err := forEach(ctx, q, func(rows *sql.Rows) error {
		count++
		return rows.Scan(intoHash...)
	}, fmt.Sprintf(`SELECT %s FROM %s WHERE seq = ? ORDER BY %s`, k.fields, k.name, k.order), seq)
	if err != nil || count == 0 {
		return "", err
	}
	return fmt.Sprintf("%s %d %s\n", k.name, count, hash.sum()), nil
}

// listRecords reads back what an event stored, so that writing and verifying hash the same thing.
func listRecords(ctx context.Context, q querier, kinds []recordKind, seq int64) (string, error) {
	var lines strings.Builder
	for _, kind := range kinds {
		line, err := kind.line(ctx, q, seq)
		if err != nil {
			return "", err
		}
		lines.WriteString(line)
	}
	return lines.String(), nil
}

// digestAfter hashes an event that follows the one with the given digest.
func (e storedEvent) digestAfter(previous string) string {
	hash := newFieldHash()
	hash.text("workbench event")
	hash.integer(e.Recipe)
	hash.text(previous)
	hash.integer(e.Seq)
	hash.text(e.At, e.Actor, e.Account, e.Host, e.Command, e.ProgramVersion, e.ProgramCommit, e.Action, e.Subject)
	if e.dataset.Valid {
		hash.text(e.dataset.V)
	} else {
		hash.null()
	}
	if e.runID.Valid {
		hash.integer(e.runID.V)
	} else {
		hash.null()
	}
	hash.text(e.Reason, e.Records)
	return hash.sum()
}
