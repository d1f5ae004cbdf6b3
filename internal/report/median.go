package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"workbench/internal/record"
)

// betterGuess returns the mean's row, or a row for the median if that has less absolute error. Of all constants
// the median has the least, so on a skewed outcome a model could beat the mean without learning anything.
func (c Comparison) betterGuess(mean Row) Row {
	if !c.ByAbsoluteError() || mean.Samples == 0 {
		return mean
	}
	var medians []float64
	switch {
	case c.Evaluation.IsHeldOut():
		medians = heldOutMedians(mean.Predictions)
	case c.Evaluation == record.New && len(c.training) > 0:
		median := medianWithout(slices.Sorted(slices.Values(c.training)), nil)
		medians = slices.Repeat([]float64{median}, len(mean.Predictions))
	default:
		return mean
	}
	median := Row{Comparison: record.Comparison{Method: Median}, Predictions: slices.Clone(mean.Predictions)}
	for i := range medians {
		median.Predictions[i].Method, median.Predictions[i].Predicted = Median, medians[i]
	}
	median.Loss = c.Measure(c.Traits().Loss, median.Predictions)
	if median.Loss.Value < mean.Loss.Value {
		return median
	}
	return mean
}

// heldOutMedians gives each sample the median outcome of its training set: all samples outside its fold or,
// under leave-one-out, outside its group.
func heldOutMedians(samples []record.Prediction) []float64 {
	byOutcome := upTo(len(samples))
	slices.SortFunc(byOutcome, func(a, b int) int { return cmp.Compare(samples[a].Observed, samples[b].Observed) })
	sorted, ranksHeldOut := make([]float64, len(samples)), map[string][]int{}
	for rank, i := range byOutcome {
		sorted[rank] = samples[i].Observed
		unit := samples[i].Group
		if samples[i].Evaluation == record.KFold {
			unit = strconv.Itoa(samples[i].Fold)
		}
		ranksHeldOut[unit] = append(ranksHeldOut[unit], rank)
	}
	medians := make([]float64, len(samples))
	for _, ranks := range ranksHeldOut {
		median := medianWithout(sorted, ranks)
		for _, rank := range ranks {
			medians[byOutcome[rank]] = median
		}
	}
	return medians
}

// medianWithout is the median of sorted values, less those at some positions, which are in ascending order.
func medianWithout(sorted []float64, leftOut []int) float64 {
	remaining := len(sorted) - len(leftOut)
	if remaining == 0 {
		return math.NaN()
	}
	nth := func(position int) float64 {
		for _, skipped := range leftOut {
			if skipped <= position {
				position++
			}
		}
		return sorted[position]
	}
	return (nth((remaining-1)/2) + nth(remaining/2)) / 2
}
