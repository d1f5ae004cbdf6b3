package main

import (
	"os/exec"
	"strings"
	"testing"

	"workbench/internal/sharedtest"
)

// shell runs SQL in the stock sqlite3 shell.
func (l *lab) shell(statement string) (string, error) {
	out, err := exec.CommandContext(l.Context(), sharedtest.Program(l, "sqlite3"), "-bail", l.db, statement).CombinedOutput()
	return strings.TrimSpace(string(out)), err
}

// TestViewsAnswerInTheStockShell also pins the columns that users' queries rely on.
func TestViewsAnswerInTheStockShell(t *testing.T) {
	l := newFullLab(t)
	promised := map[string]string{
		"v_datasets":    "dataset, version, n_samples, n_features, n_missing, content_digest, created_at, created_by, title, reason, newest_version",
		"v_annotations": "dataset, version, sample, name, text, value, unit",
		"v_sources":     "dataset, version, role, name, size, sha256, url, final_url, last_modified, retrieved_at",
		"v_runs": `run_id, parent_run_id, kind, status, dataset, version, outcome, unit, n_samples, n_groups, n_features, settings,
			content_digest, program_version, program_commit, command, started_at, ended_at, created_by, account, host, message,
			retracted, retraction_reason, newest_version, outcome_kind, horizon, note, screen_id`,
		"v_skipped_outcomes": "screen_id, outcome, reason",
		"v_tasks": `run_id, plan, task, digest, folder, account, host, program_version, program_commit,
			threads, seconds,
			retracted`,
		"v_exclusions":       "run_id, sample, reason, retracted",
		"v_run_features":     "run_id, feature, retracted",
		"v_warnings":         "run_id, topic, sample, text, retracted",
		"v_folds":            "run_id, method, sample, fold, retracted",
		"v_predictions":      "run_id, evaluation, method, sample, group_id, observed, predicted, abs_error, t, r, at_grid_edge, lower, upper, level, retracted, fold, time",
		"v_measures":         "run_id, evaluation, method, measure, value, lower, upper, retracted",
		"v_blend":            "run_id, evaluation, fold, view, weight, g, group_id, retracted",
		"v_excluded_samples": "dataset, sample, reason, excluded_at, excluded_by",
		"v_paths":            "run_id, evaluation, sample, t, r, predicted, intercept, c, bound, admissible, selected, retracted",
		"v_comparison":       "run_id, evaluation, method, n_samples, n_groups, mean_abs_error, sd_abs_error, rmse, seconds, retracted",
		"v_audit": `seq, at, actor, action, subject, reason, digest, dataset, run_id, retracted, account, host, command,
			program_version, program_commit, recipe, records`,
	}
	for _, view := range rowsOf[struct{ Name string }](l, "sql", "SELECT name FROM sqlite_schema WHERE type = 'view'") {
		out, err := l.shell("SELECT " + promised[view.Name] + " FROM " + view.Name)
		if rows := strings.Count(out, "\n") + 1; err != nil || out == "" || rows < l.count("SELECT count(*) FROM "+view.Name) {
			t.Errorf("%s: %v\n%.300s", view.Name, err, out)
		}
		delete(promised, view.Name)
	}
	if len(promised) > 0 {
		t.Errorf("views are missing: %v", promised)
	}
}

func TestViewsAgreeWithEachOther(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	l.do("run", "study", "--outcome", "y", "--grid", "0.01:1000:40")
	for _, c := range []struct {
		claim, query string
		want         int
	}{
		{"the selected point is pav's prediction", `SELECT count(*) FROM v_paths a JOIN v_predictions b USING (run_id, evaluation, sample, t)
			WHERE selected AND method = 'pav' AND abs(a.predicted - b.predicted) < 1e-12 AND a.r = b.r`, 44},
		{"the admissible points are those with a bound no smaller", `SELECT count(*) FROM v_paths a
			JOIN (SELECT evaluation, sample, bound FROM v_paths WHERE selected LIMIT 99) b USING (evaluation, sample)
			WHERE a.admissible = (a.bound >= b.bound)`, 44 * 40},
		{"the bound is 2t|fit|, and c a cosine", `SELECT count(*) FROM v_paths
			WHERE abs(bound - 2 * t * abs(predicted - intercept)) < 1e-9 AND c > 0 AND c <= 1`, 44 * 40},
		{"the edges are the grid's ends", `SELECT count(*) FROM v_predictions WHERE at_grid_edge IS (t IN (0.01, 1000))`, 2 * 4 * 22},
		{"the summaries are those of the errors", `SELECT count(*) FROM v_comparison JOIN (
				SELECT evaluation, method, avg(abs_error) AS m, avg(abs_error * abs_error) AS m2 FROM v_predictions GROUP BY 1, 2
			) USING (evaluation, method) WHERE abs(mean_abs_error - m) < 1e-9 AND abs(rmse * rmse - m2) < 1e-9
			AND abs(sd_abs_error * sd_abs_error - (m2 - m * m) * 22 / 21) < 1e-9`, 8},
	} {
		if got := l.count(c.query); got != c.want {
			t.Errorf("%s: holds for %d rows, want %d", c.claim, got, c.want)
		}
	}
}
