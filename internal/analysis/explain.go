package analysis

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/analysis/compute"
	"workbench/internal/record"
)

// Explain refits the model behind a stored prediction, and fails unless it gives that prediction again.
func (e Engine) Explain(
	ctx context.Context, run record.Run, stored record.Prediction, path record.Path,
) (compute.Explanation, error) {
	if stored.Method == mean {
		return compute.Explanation{}, errors.New("mean uses no features, so there is nothing to explain; choose another --method")
	}
	job, patients, err := e.loadPredicted(ctx, run)
	if err != nil {
		return compute.Explanation{}, err
	}
	x, err := compute.Explain(ctx, job, compute.Question{Stored: stored, Path: path, Patients: patients})
	if err != nil {
		return compute.Explanation{}, err
	}
	scale := max(stat.StdDev(job.Outcomes[0].Observed, nil), math.Abs(stored.Predicted-path.Intercept))
	return x, checkAgainstStored(run, stored, x.Recomputed, scale)
}

// loadPredicted returns the job behind a run's predictions, and the samples that it predicted.
func (e Engine) loadPredicted(ctx context.Context, run record.Run) (compute.Job, compute.Samples, error) {
	if run.Kind == record.KindPrediction {
		f, err := e.reloadForecast(ctx, run)
		if err != nil {
			return compute.Job{}, compute.Samples{}, err
		}
		return f.job, f.samples, nil
	}
	t, err := e.loadTrained(ctx, run)
	if err != nil {
		return compute.Job{}, compute.Samples{}, err
	}
	return t.job, t.job.Samples, nil
}

func checkAgainstStored(run record.Run, stored record.Prediction, recomputed, scale float64) error {
	if math.Abs(recomputed-stored.Predicted) <= compute.Tolerance*scale {
		return nil
	}
	return fmt.Errorf("the stored data gives %v for sample %s, but the stored prediction is %v; "+
		"run `workbench audit verify` and `workbench replay %d`", recomputed, stored.Sample, stored.Predicted, run.ID)
}
