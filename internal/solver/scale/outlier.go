package scale

import (
	"math"
	"slices"
)

// One feature counts for at most this many standard deviations, so that a few
// one-off features cannot make a patient an outlier.
const deviationCap = 10

// OutlierScores says how far outside the training data each patient lies. It is
// the mean distance of their observed features from the training means, in
// standard deviations, over the median of that for held-out training samples.
// So 1 is typical. It is 0 where there is nothing to compare.
func OutlierScores(training, patients [][]float64) []float64 {
	scores := make([]float64, len(patients))
	if len(training) == 0 {
		return scores
	}
	moments := make([]moment, len(training[0]))
	measure(moments, training, 0)
	own := make([]float64, len(training))
	for i, sample := range training {
		own[i] = meanDeviation(moments, sample, true)
	}
	slices.Sort(own)
	// In sparse data most samples lie nearer than half a deviation, and the rest are not outliers.
	typical := max(own[len(own)/2], 0.5)
	for i, patient := range patients {
		scores[i] = meanDeviation(moments, patient, false) / typical
	}
	return scores
}

// meanDeviation passes over features that are constant in training. A member
// of the training set is first taken out of it.
func meanDeviation(moments []moment, sample []float64, member bool) float64 {
	sum, count := 0.0, 0.0
	for j, m := range moments[:min(len(moments), len(sample))] {
		x, whole := sample[j], m.squares
		if member {
			m = m.without(x)
		}
		mean, squares := m.summary()
		varies := squares > constantFeature*whole && squares > constantFeature*constantFeature*m.count*mean*mean
		if varies && m.count > 1 && !math.IsNaN(x) {
			sum += min(math.Abs(x-mean)/math.Sqrt(squares/(m.count-1)), deviationCap)
			count++
		}
	}
	return sum / max(count, 1)
}
