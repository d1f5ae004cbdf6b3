package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/analysis/compute"
	"workbench/internal/record"
)

// Explain refits the model behind a stored prediction, and fails unless it gives that prediction again.
func (e Engine) Explain(ctx context.Context, run record.Run, stored record.Prediction, path record.Path) (compute.Explanation, error) {
	if math.IsNaN(stored.T) {
		return compute.Explanation{}, fmt.Errorf("%s uses no features, so there is nothing to explain; choose another --method", stored.Method)
	}
	t, patient, heldOut, err := e.loadPatient(ctx, run, stored)
	if err != nil {
		return compute.Explanation{}, err
	}
	x, err := compute.Explain(ctx, t.job, compute.Question{
		Stored: stored, Path: path, Features: t.matrix.features, Values: patient, HeldOut: heldOut,
	})
	if err != nil {
		return compute.Explanation{}, err
	}
	scale := max(stat.StdDev(t.observed, nil), math.Abs(stored.Predicted-path.Intercept))
	if !(math.Abs(x.Recomputed-stored.Predicted) <= compute.Tolerance*scale) {
		return compute.Explanation{}, fmt.Errorf("the stored data gives %v for sample %s, but the stored prediction is %v; "+
			"run `workbench audit verify` and `workbench replay %d`", x.Recomputed, stored.Sample, stored.Predicted, run.ID)
	}
	return x, nil
}

// loadPatient returns the analysis behind a prediction, the patient's features and the samples that its fit left out.
func (e Engine) loadPatient(ctx context.Context, run record.Run, stored record.Prediction) (t *trained, patient []float64, heldOut []int, err error) {
	var ids []string
	var rows [][]float64
	if run.Kind == record.KindPrediction {
		f, err := e.reloadForecast(ctx, run)
		if err != nil {
			return nil, nil, nil, err
		}
		t, ids, rows = f.trained, f.patients.ids, f.rows
	} else {
		if t, err = e.loadTrained(ctx, run); err != nil {
			return nil, nil, nil, err
		}
		ids, rows = t.ids, t.job.X
	}
	i := slices.Index(ids, stored.Sample)
	if i < 0 {
		return nil, nil, nil, fmt.Errorf("run %d has a prediction for %q but its data has no such sample; run `workbench audit verify`",
			run.ID, stored.Sample)
	}
	if stored.Evaluation == record.LeaveOneOut {
		heldOut = t.heldOutWith(i)
	}
	return t, rows[i], heldOut, nil
}
