package compute

import (
	"context"
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/solver"
)

// Forecast is a job with one outcome, and the patients that its fit is to predict.
type Forecast struct {
	Job
	Patients Samples
	Known    outcome.Observations // the patients' outcomes, NaN where unknown
	// HeldOut are the held-out predictions of the job's own samples, whose errors give the intervals.
	HeldOut []record.Prediction
	Level   float64
}

// Predict trains on all of the job's samples and predicts the patients.
func Predict(ctx context.Context, f Forecast) (record.Results, error) {
	study, err := f.study()
	if err != nil {
		return record.Results{}, err
	}
	evaluation, err := study.Predict(ctx, f.Patients.data())
	if err != nil {
		return record.Results{}, err
	}
	var results record.Results
	known := solver.Outcome{Kind: study.Outcomes[0].Kind, Observations: f.Known}
	writer{job: f.Job, samples: f.Patients, outcome: known, results: &results}.addEvaluation(record.New, evaluation)
	margins := f.Margins()
	for i := range results.Predictions {
		p := &results.Predictions[i]
		if margin, found := margins[p.Method]; found && !math.IsNaN(margin) {
			p.Lower, p.Upper, p.Level = p.Predicted-margin, p.Predicted+margin, f.Level
		}
	}
	return results, nil
}

// Margins gives half the width of each method's intervals, or NaN if there are too few errors for the level.
// A probability has no interval, so then there are none.
func (f Forecast) Margins() map[string]float64 {
	if kind, err := outcome.Named(f.Settings.OutcomeKind); err != nil || kind.Traits().Binary {
		return nil
	}
	margins := map[string]float64{}
	for method, absErrors := range f.HeldOutLosses() {
		margins[method] = margin(absErrors, f.Level)
	}
	return margins
}

// HeldOutLosses lists each method's loss on each of the job's own samples.
func (f Forecast) HeldOutLosses() map[string][]float64 {
	kind, err := outcome.Named(f.Settings.OutcomeKind)
	if err != nil {
		return nil
	}
	rows, predicted := cohort.Positions(f.IDs), map[string][]float64{}
	for _, p := range f.HeldOut {
		if predicted[p.Method] == nil {
			predicted[p.Method] = make([]float64, len(f.IDs))
		}
		predicted[p.Method][rows[p.Sample]] = p.Predicted
	}
	losses := map[string][]float64{}
	for method, values := range predicted {
		losses[method] = kind.Losses(f.Outcomes[0], values)
	}
	return losses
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
