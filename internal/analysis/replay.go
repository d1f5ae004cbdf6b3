package analysis

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/analysis/compute"
	"workbench/internal/db"
	"workbench/internal/record"
)

// Replay recomputes a finished run from its stored data and settings, and logs the verdict.
func (e Engine) Replay(ctx context.Context, run record.Run) (record.Replay, error) {
	stored, err := e.Store.Results(ctx, run)
	if err != nil {
		return record.Replay{}, err
	}
	setup, err := e.Store.Setup(ctx, run.ID)
	if err != nil {
		return record.Replay{}, err
	}
	run.Settings.Threads = runtime.GOMAXPROCS(0)
	recomputed, outcomes, err := e.recompute(ctx, run, setup)
	if err != nil {
		return record.Replay{}, fmt.Errorf("cannot replay run %d: %w", run.ID, err)
	}
	scale := stat.StdDev(outcomes, nil)
	if !(scale > 0) { // a simulation of one test vector
		scale = 1
	}
	replay := compute.Compare(stored, recomputed, setup.Grid, scale)
	err = e.Store.RecordReplay(ctx, run, replay)
	if errors.Is(err, db.ErrCannotWrite) {
		e.warn("this replay is not logged: " + err.Error())
		return replay, nil
	}
	return replay, err
}

// recompute returns a run's results, and outcomes whose spread is the yardstick for differences.
func (e Engine) recompute(ctx context.Context, run record.Run, setup record.Setup) (results record.Results, outcomes []float64, err error) {
	switch run.Kind {
	case record.KindPrediction:
		f, err := e.reloadForecast(ctx, run)
		if err != nil {
			return record.Results{}, nil, err
		}
		results, err = compute.Predict(ctx, f.request())
		return results, f.observed, err
	case record.KindSimulation:
		design, err := e.loadDesign(ctx, run.Reference(), setup.Exclusions)
		if err != nil {
			return record.Results{}, nil, err
		}
		results, err = compute.Simulate(ctx, run.Settings, design, setup.Grid, e.Progress)
		for _, p := range results.Predictions {
			outcomes = append(outcomes, p.Observed)
		}
		return results, outcomes, err
	case record.KindAnalysis:
		t, err := e.loadTrained(ctx, run)
		if err != nil {
			return record.Results{}, nil, err
		}
		evaluated, err := compute.Analyse(ctx, t.job, e.Progress)
		if err != nil {
			return record.Results{}, nil, err
		}
		return evaluated[0], t.observed, nil
	}
	return record.Results{}, nil, fmt.Errorf("this workbench does not know runs of kind %q; upgrade it", run.Kind)
}
