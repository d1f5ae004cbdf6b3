package compute

import (
	"context"
	"math"
	"slices"

	"workbench/internal/record"
	"workbench/internal/solver"
)

// Forecast is a job with one outcome, and the patients that its fit is to predict.
type Forecast struct {
	Job
	Patients Samples
	Observed []float64 // the patients' outcomes, NaN where unknown
	// HeldOut are the held-out predictions of the job's own samples, whose errors give the intervals.
	HeldOut []record.Prediction
	Level   float64
}

// Predict trains on all of the job's samples and predicts the patients.
func Predict(ctx context.Context, f Forecast) (record.Results, error) {
	evaluation, err := solver.Predict(ctx, f.data(), f.Outcomes[0], f.Patients.X, f.solverSettings())
	if err != nil {
		return record.Results{}, err
	}
	var results record.Results
	addEvaluation(&results, record.New, evaluation, f.Patients, f.Observed, f.Grid)
	margins := f.Margins()
	for i := range results.Predictions {
		p := &results.Predictions[i]
		if margin := margins[p.Method]; !math.IsNaN(margin) {
			p.Lower, p.Upper, p.Level = p.Predicted-margin, p.Predicted+margin, f.Level
		}
	}
	return results, nil
}

// Margins gives half the width of each method's intervals, or NaN if there are too few errors for the level.
func (f Forecast) Margins() map[string]float64 {
	margins := map[string]float64{}
	for method, absErrors := range f.HeldOutErrors() {
		margins[method] = margin(absErrors, f.Level)
	}
	return margins
}

// HeldOutErrors lists each method's absolute errors on the job's own samples.
func (f Forecast) HeldOutErrors() map[string][]float64 {
	byMethod := map[string][]float64{}
	for _, p := range f.HeldOut {
		byMethod[p.Method] = append(byMethod[p.Method], p.AbsError())
	}
	return byMethod
}

// margin is the ⌈(n+1)q⌉-th smallest of n errors, or NaN if there are too few.
func margin(absErrors []float64, level float64) float64 {
	// Without the slack, 0.55 × 100 = 55.00000000000001 would round up to 56.
	rank := max(int(math.Ceil(float64(len(absErrors)+1)*level-1e-9)), 1)
	if rank > len(absErrors) {
		return math.NaN()
	}
	return slices.Sorted(slices.Values(absErrors))[rank-1]
}
