package report

import (
	"math"

	"workbench/internal/record"

	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a mean with an approximate 95% interval. What is not known is NaN.
type Estimate struct{ Mean, Low, High float64 }

var noEstimate = Estimate{math.NaN(), math.NaN(), math.NaN()}

// ExcludesZero reports whether the interval lies wholly on one side of zero.
func (e Estimate) ExcludesZero() bool { return e.Low > 0 || e.High < 0 }

// MeanError estimates the mean absolute error of one method's predictions.
func MeanError(predictions []record.Prediction) Estimate {
	return meanByGroup(predictions, record.Prediction.AbsError)
}

// PairedDifference estimates the mean of |a's error| − |b's error| over the samples that both predict.
func PairedDifference(a, b []record.Prediction) Estimate {
	errorsOfB := make(map[string]float64, len(b))
	for _, p := range b {
		errorsOfB[p.Sample] = p.AbsError()
	}
	return meanByGroup(a, func(p record.Prediction) float64 {
		if other, paired := errorsOfB[p.Sample]; paired {
			return p.AbsError() - other
		}
		return math.NaN()
	})
}

// meanByGroup averages the n values d that are not NaN, and counts their G groups
// as the independent units:
//
//	se² = G/(G−1) · Σ_g (Σ_{i∈g} (dᵢ − d̄))² / n²,   interval = d̄ ± t₀.₉₇₅,G−₁ · se.
//
// With one sample a group this is the usual t interval. It is approximate, since
// held-out errors share most of their training data.
func meanByGroup(predictions []record.Prediction, value func(record.Prediction) float64) Estimate {
	type total struct{ sum, count float64 }
	var groups []total
	var all total
	positions := map[string]int{}
	for _, p := range predictions {
		d := value(p)
		if math.IsNaN(d) {
			continue
		}
		g, seen := positions[p.Group]
		if !seen {
			g, positions[p.Group], groups = len(groups), len(groups), append(groups, total{})
		}
		groups[g] = total{groups[g].sum + d, groups[g].count + 1}
		all = total{all.sum + d, all.count + 1}
	}
	estimate := noEstimate
	estimate.Mean = all.sum / all.count
	if len(groups) < 2 {
		return estimate
	}
	squares, count := 0.0, float64(len(groups))
	for _, g := range groups {
		deviation := g.sum - g.count*estimate.Mean
		squares += deviation * deviation
	}
	se := math.Sqrt(count/(count-1)*squares) / all.count
	margin := distuv.StudentsT{Sigma: 1, Nu: count - 1}.Quantile(0.975) * se
	estimate.Low, estimate.High = estimate.Mean-margin, estimate.Mean+margin
	return estimate
}
