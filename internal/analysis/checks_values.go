package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"workbench/internal/analysis/compute"
	"workbench/internal/cohort"
	"workbench/internal/quality"
	"workbench/internal/record"
	"workbench/internal/solver/indices"
)

// loadValues gives each analysis its expression values, and warns of what is wrong with them.
func (e Engine) loadValues(ctx context.Context, p *planner, plans []*planned) error {
	m, err := e.loadMatrix(ctx, p.content, p.Settings.Transform, p.features)
	if err != nil {
		return err
	}
	raw := quality.TakeSurvey(m.Values) // Preparing a row transforms it in place.
	used := make([]bool, len(m.Samples))
	for _, plan := range plans {
		if plan.job.X, err = m.rows(plan.positions); err != nil {
			return err
		}
		for _, i := range plan.positions {
			used[i] = true
		}
	}
	analysed := slices.DeleteFunc(indices.Sequence(len(used)), func(i int) bool { return !used[i] })
	x := cohort.Pick(m.prepared, analysed)
	if low, high := raw.Range(); max(-low, high) > largestValue {
		if err := checkSize(x); err != nil {
			return err
		}
	}
	copies := quality.FindCopies(cohort.Pick(m.Samples, analysed), x)
	for _, batch := range shareDecompositions(plans) {
		first := batch[0]
		warnings := quality.Warnings(
			quality.CheckScale(first.ids, cohort.Pick(raw, first.positions), p.Settings.Transform),
			copies.Check(first.ids, first.groupsIfAny()),
		)
		warnings = append(warnings, checkContent(first.job.Samples)...)
		for _, plan := range batch {
			plan.warn(warnings...)
		}
	}
	return nil
}

// checkContent warns of samples, or a whole matrix, with nothing in them.
func checkContent(samples compute.Samples) []record.Warning {
	var warnings []record.Warning
	if !anyFeatureVaries(samples.X) {
		warnings = append(warnings, warningf("features", "no feature varies between the samples, so there is nothing to learn from"))
	}
	for i, row := range samples.X {
		if isEmpty(row) {
			warnings = append(warnings, emptySample(samples.IDs[i]))
		}
	}
	return warnings
}

// largestValue keeps sums of squares from overflowing.
const largestValue = 1e100

func checkSize(rows [][]float64) error {
	low, high := quality.TakeSurvey(rows).Range()
	if max(-low, high) > largestValue {
		return fmt.Errorf("the expression values run from %g to %g, too large to square and sum; correct or rescale them", low, high)
	}
	return nil
}

func anyFeatureVaries(rows [][]float64) bool {
	for j := range rows[0] {
		first := math.NaN()
		for _, row := range rows {
			if math.IsNaN(first) {
				first = row[j]
			} else if row[j] != first && !math.IsNaN(row[j]) {
				return true
			}
		}
	}
	return false
}

func isEmpty(row []float64) bool {
	return !slices.ContainsFunc(row, func(x float64) bool { return !math.IsNaN(x) })
}

func emptySample(id string) record.Warning {
	return record.Warning{Topic: "empty sample", Sample: id, Text: fmt.Sprintf("sample %s has no expression values, so all are imputed", id)}
}
