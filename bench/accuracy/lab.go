package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/outcome"
	"workbench/internal/record"
)

//go:embed glmnet.R
var peerScript []byte

// lab runs both sides in a scratch folder.
type lab struct {
	options
	scratch string
}

// result holds each method's held-out loss on one task.
type result struct {
	task
	kind       outcome.Kind
	covariates bool
	losses     map[string]float64
}

func (l *lab) path(name string) string { return filepath.Join(l.scratch, name) }

func (l *lab) prepare(ctx context.Context) error {
	if l.program == "" {
		l.program = l.path("workbench.exe")
		if _, err := execute(ctx, "go", "build", "-o", l.program, "workbench/cmd/workbench"); err != nil {
			return err
		}
	}
	return errors.Join(os.WriteFile(l.path("glmnet.R"), peerScript, 0o600), os.WriteFile(l.path("config.yaml"), nil, 0o600))
}

// execute keeps the user's own settings from steering workbench.
func execute(ctx context.Context, name string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "WORKBENCH_") })
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, stderr.Bytes())
	}
	return out, nil
}

func (l *lab) workbench(ctx context.Context, args ...string) ([]byte, error) {
	return execute(ctx, l.program, append([]string{"--db", l.path("task.db"), "--config", l.path("config.yaml")}, args...)...)
}

func query[Row any](ctx context.Context, l *lab, statement string) ([]Row, error) {
	out, err := l.workbench(ctx, "sql", statement, "--format", "json")
	if err != nil {
		return nil, err
	}
	var rows []Row
	return rows, json.Unmarshal(out, &rows)
}

// compare runs workbench on a task, and then glmnet on the same folds.
func (l *lab) compare(ctx context.Context, t task) (result, error) {
	settings, err := l.analyse(ctx, t)
	if err != nil {
		return result{}, err
	}
	r := result{task: t, covariates: len(settings.Covariates) > 0, losses: map[string]float64{"ridge": t.ridge, "lasso": t.lasso}}
	if r.kind, err = outcome.Named(settings.OutcomeKind); err != nil {
		return result{}, err
	}
	measures, err := query[struct {
		Method, Measure string
		Value           float64
	}](ctx, l, "SELECT method, measure, value FROM v_measures WHERE evaluation = 'kfold'")
	for _, m := range measures {
		if m.Measure == r.kind.Traits().Loss.Name {
			r.losses[m.Method] = m.Value
		}
	}
	if err != nil || l.recorded {
		return r, err
	}
	return r, l.runPeer(ctx, r, settings)
}

func (l *lab) cohortFile(t task, name string) string { return filepath.Join(l.folder, t.cohort, name) }

func (l *lab) analyse(ctx context.Context, t task) (settings record.Settings, err error) {
	if err := os.Remove(l.path("task.db")); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return settings, err
	}
	for _, args := range [][]string{
		{"ingest", l.cohortFile(t, "expression.tsv.gz"), "--outcomes", l.cohortFile(t, "outcomes.tsv"), "--name", "cohort"},
		slices.Concat([]string{"run", "cohort", "--outcome", t.outcome, "--methods", "pav,cv5,blend"}, t.flags),
	} {
		if _, err := l.workbench(ctx, args...); err != nil {
			return settings, err
		}
	}
	runs, err := query[struct{ Settings string }](ctx, l, "SELECT settings FROM v_runs")
	if err != nil {
		return settings, err
	}
	return settings, json.Unmarshal([]byte(runs[0].Settings), &settings)
}

const samplesQuery = `SELECT p.sample, p.observed, p.time, p.fold, f.fold AS inner_fold
	FROM v_predictions p JOIN v_folds f USING (run_id, sample)
	WHERE evaluation = 'kfold' AND p.method = 'mean' AND f.method = 'cv5' ORDER BY sample`

// runPeer has R predict every held-out sample, and judges those predictions by workbench's own loss.
func (l *lab) runPeer(ctx context.Context, r result, settings record.Settings) error {
	table, err := l.workbench(ctx, "sql", samplesQuery, "--format", "tsv")
	if err != nil {
		return err
	}
	if err := os.WriteFile(l.path("samples.tsv"), table, 0o600); err != nil {
		return err
	}
	out, err := execute(ctx, "Rscript", l.path("glmnet.R"), l.cohortFile(r.task, "expression.tsv.gz"),
		l.cohortFile(r.task, "outcomes.tsv"), l.path("samples.tsv"), r.kind.Traits().Name,
		strconv.FormatFloat(settings.Horizon, 'g', -1, 64), strings.Join(settings.Covariates, "\t"), strings.Join(settings.Categorical, "\t"))
	if err != nil {
		return err
	}
	samples, err := query[struct{ Observed, Time float64 }](ctx, l, samplesQuery)
	if err != nil {
		return err
	}
	y := outcome.Observations{Horizon: settings.Horizon}
	printed, ridge, lasso := bytes.NewReader(out), make([]float64, len(samples)), make([]float64, len(samples))
	for i, sample := range samples {
		y.Observed, y.Time = append(y.Observed, sample.Observed), append(y.Time, sample.Time)
		if _, err := fmt.Fscanln(printed, &ridge[i], &lasso[i]); err != nil {
			return fmt.Errorf("glmnet's prediction %d: %w", i+1, err)
		}
	}
	r.losses["ridge"], r.losses["lasso"] = stat.Mean(r.kind.Losses(y, ridge), nil), stat.Mean(r.kind.Losses(y, lasso), nil)
	return nil
}
