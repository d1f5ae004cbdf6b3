package inspect

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
	"workbench/internal/quality"
)

// Sample sums up one sample's values, after the transform.
type Sample struct {
	ID string
	quality.Profile
	Missing  float64 // the share of its values
	Distance float64 // from the average sample, over standardised features, as a multiple of the median distance
}

func describeSamples(c *cohort.Cohort, survey quality.Survey, distances []float64) []Sample {
	usual := median(distances)
	samples := make([]Sample, len(c.Samples))
	for i, id := range c.Samples {
		samples[i] = Sample{id, survey[i], 1 - float64(survey[i].Present)/float64(len(c.Features)), math.NaN()}
		if usual > 0 && survey[i].Present > 0 {
			samples[i].Distance = distances[i] / usual
		}
	}
	return samples
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// checkOutliers names the samples that are both twice the usual distance away and far beyond the scatter of the others'
// distances, unless their scale explains it. Distances are compared by their logarithms, which are nearer to normal.
func (in *Inspection) checkOutliers(explained []quality.Finding) []quality.Finding {
	const leastDistance, leastDeviations, normalMAD = 2, 5, 0.6745
	var deviations []float64
	for _, sample := range in.Samples {
		if sample.Distance > 0 {
			deviations = append(deviations, math.Abs(math.Log(sample.Distance)))
		}
	}
	if len(deviations) == 0 {
		return nil
	}
	limit := max(leastDistance, math.Exp(leastDeviations*median(deviations)/normalMAD))
	var named, shown []string
	for _, sample := range in.Farthest() {
		isExplained := slices.ContainsFunc(explained, func(f quality.Finding) bool {
			return slices.Contains(f.Samples, sample.ID)
		})
		if sample.Distance > limit && !isExplained {
			named, shown = append(named, sample.ID), append(shown, fmt.Sprintf("%s (%.1f)", sample.ID, sample.Distance))
		}
	}
	if len(named) == 0 {
		return nil
	}
	return []quality.Finding{{Topic: TopicOutlier, Samples: named, Text: fmt.Sprintf(
		"far from the other samples, in multiples of the usual distance: %s; "+
			"that may be a failed assay, another tissue or a true extreme, "+
			"so check the lab's records before using `workbench exclude`", phrase.Few(shown))}}
}

// Farthest lists the samples, the farthest from the average first.
func (in *Inspection) Farthest() []Sample {
	return slices.SortedStableFunc(slices.Values(in.Samples), func(a, b Sample) int {
		return cmp.Compare(b.Distance, a.Distance)
	})
}

// checkMissing names the samples that have no values, or lack a fifth more of them than is usual.
func (in *Inspection) checkMissing() []quality.Finding {
	shares := make([]float64, len(in.Samples))
	for i, sample := range in.Samples {
		shares[i] = sample.Missing
	}
	usual := median(shares)
	var named, shown []string
	for _, sample := range in.Samples {
		if sample.Present == 0 || sample.Missing > usual+0.2 && in.Features-sample.Present > 2 {
			named = append(named, sample.ID)
			shown = append(shown, fmt.Sprintf("%s (%s)", sample.ID, percent(sample.Missing)))
		}
	}
	if len(named) == 0 {
		return nil
	}
	return []quality.Finding{{Topic: TopicMissing, Samples: named, Text: fmt.Sprintf(
		"many values are missing in %s, where %s is usual; they are imputed, which pulls a prediction to the mean, "+
			"so consider `workbench exclude`", phrase.Few(shown), percent(usual))}}
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }
