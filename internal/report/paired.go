package report

import (
	"math"

	"workbench/internal/outcome"
	"workbench/internal/record"
)

var noEstimate = outcome.Estimate{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}

// Known returns the outcomes that are known among one method's predictions, and what was predicted for them.
func (t Target) Known(predictions []record.Prediction) (y outcome.Observations, predicted []float64) {
	y.Horizon = t.Horizon
	timed := t.Traits().Timed
	for _, p := range predictions {
		if math.IsNaN(p.Observed) {
			continue
		}
		y.Observed, y.Patients = append(y.Observed, p.Observed), append(y.Patients, p.Group)
		predicted = append(predicted, p.Predicted)
		if timed {
			y.Time = append(y.Time, p.Time)
		}
	}
	return y, predicted
}

// Measure estimates a measure of one method's predictions.
func (t Target) Measure(measure outcome.Measure, predictions []record.Prediction) outcome.Estimate {
	y, predicted := t.Known(predictions)
	if len(predicted) == 0 {
		return noEstimate
	}
	return measure.Of(y, predicted)
}

// Difference estimates a measure of a less that of b, over the samples that both predict. The interval counts
// patients. It is approximate, since held-out errors share most of their training data.
func (t Target) Difference(measure outcome.Measure, a, b []record.Prediction) outcome.Estimate {
	ofB := make(map[string]float64, len(b))
	for _, p := range b {
		ofB[p.Sample] = p.Predicted
	}
	var common []record.Prediction
	var others []float64
	for _, p := range a {
		other, paired := ofB[p.Sample]
		if paired && !math.IsNaN(p.Observed) {
			common, others = append(common, p), append(others, other)
		}
	}
	if len(common) == 0 {
		return noEstimate
	}
	y, predicted := t.Known(common)
	return measure.Difference(y, predicted, others)
}

// LossDifference is the Difference in the loss. Below zero, a is the better.
func (t Target) LossDifference(a, b []record.Prediction) outcome.Estimate {
	return t.Difference(t.Traits().Loss, a, b)
}
