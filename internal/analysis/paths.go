package analysis

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/analysis/compute"
	"workbench/internal/record"
)

// RecomputePaths gives the paths of a run that stored none, and fails unless they lead to PAV's stored predictions.
func (e Engine) RecomputePaths(ctx context.Context, run record.Run) ([]record.Path, error) {
	stored, err := e.Store.Results(ctx, run)
	if err != nil {
		return nil, err
	}
	again, job, err := e.refitPaths(ctx, run)
	if err != nil {
		return nil, fmt.Errorf("cannot recompute the paths of run %d: %w", run.ID, err)
	}
	ofPAV := func(results record.Results) record.Results {
		return record.Results{
			Predictions: slices.DeleteFunc(results.Predictions, func(p record.Prediction) bool { return p.Method != pav }),
		}
	}
	replay := compute.Compare(ofPAV(stored), ofPAV(again), job.Grid, stat.StdDev(job.Outcomes[0].Observed, nil))
	if !replay.Agrees {
		return nil, fmt.Errorf("the recomputed paths of run %d do not give its stored results: %s differs by %.3g; "+
			"run `workbench audit verify` and `workbench replay %[1]d`", run.ID, replay.Where, replay.LargestDifference)
	}
	return again.Paths, nil
}

// refitPaths computes a run again with its paths, and without the methods that need more than those.
func (e Engine) refitPaths(ctx context.Context, run record.Run) (record.Results, compute.Job, error) {
	narrow := func(s *record.Settings) {
		s.Paths, s.Methods, s.Threads = "", []string{pav, mean}, runtime.GOMAXPROCS(0)
	}
	if run.Kind == record.KindPrediction {
		f, err := e.reloadForecast(ctx, run)
		if err != nil {
			return record.Results{}, compute.Job{}, err
		}
		narrow(&f.job.Settings)
		results, err := compute.Predict(ctx, f.request())
		return results, f.job, err
	}
	t, err := e.loadTrained(ctx, run)
	if err != nil {
		return record.Results{}, compute.Job{}, err
	}
	narrow(&t.job.Settings)
	results, err := compute.Analyse(ctx, t.job, e.Progress)
	if err != nil {
		return record.Results{}, compute.Job{}, err
	}
	return results[0], t.job, nil
}
