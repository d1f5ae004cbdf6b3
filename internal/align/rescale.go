package align

import (
	"fmt"
	"math"

	"workbench/internal/phrase"
	"workbench/internal/quality/sketch"
	"workbench/internal/record"
)

// FewestToRescale is the smallest cohort whose own means and standard deviations are worth trusting.
const FewestToRescale = 20

// Rescale gives each feature of a cohort the training mean and standard deviation (over n − 1), in new rows:
//
//	x′ = training mean + training sd × (x − cohort mean)/cohort sd.
//
// Missing values stay missing, and a feature that is constant in the cohort takes the training mean.
// The warning says what that assumes.
func Rescale(training, cohort [][]float64) ([][]float64, record.Warning, error) {
	if len(cohort) < FewestToRescale {
		return nil, record.Warning{}, fmt.Errorf(
			"--align needs at least %d samples to measure each feature's mean and spread, and there are %d; "+
				"predict without it, or with more samples of the same batch", FewestToRescale, len(cohort))
	}
	target, own := sketch.Measure(training), sketch.Measure(cohort)
	rescaled := make([][]float64, len(cohort))
	for i, row := range cohort {
		rescaled[i] = make([]float64, len(row))
		for j, x := range row {
			switch {
			case math.IsNaN(x):
				rescaled[i][j] = x
			case own.SD[j] == 0:
				rescaled[i][j] = target.Mean[j]
			default:
				rescaled[i][j] = math.FMA(target.SD[j], (x-own.Mean[j])/own.SD[j], target.Mean[j])
			}
		}
	}
	return rescaled, record.Warning{Topic: TopicAligned, Text: fmt.Sprintf(
		"--align gave each feature of these %s the training mean and standard deviation; that assumes a like mix of "+
			"patients in both cohorts, since it removes a real difference between them along with a technical one",
		phrase.Count(len(cohort), "sample"))}, nil
}
