package compute

import (
	"slices"

	"workbench/internal/solver"
	"workbench/internal/solver/indices"
)

// DealFolds gives a job its outer folds, and the inner folds that its methods use.
func (j *Job) DealFolds() error {
	study, err := j.study()
	if err != nil {
		return err
	}
	if j.Settings.Folds > 0 {
		j.OuterFolds = solver.DealOuterFolds(j.Groups, study.Outcomes[0], j.Settings.Seed, j.Settings.Folds)
	}
	j.InnerFolds, err = study.InnerFolds()
	return err
}

// HeldOutSets lists the rows that are held out together: each outer fold, or else each patient.
func (j Job) HeldOutSets() [][]int {
	if j.OuterFolds == nil {
		return indices.ByLabel(j.Groups)
	}
	sets := make([][]int, j.Settings.Folds)
	for row, fold := range j.OuterFolds {
		sets[fold] = append(sets[fold], row)
	}
	return sets
}

// RowsWithout returns the training set that goes with some held-out rows.
func (j Job) RowsWithout(heldOut []int) []int {
	return indices.Without(indices.Sequence(len(j.IDs)), heldOut)
}

// SmallestFit returns the number of samples in the smallest training set, inner ones included.
func (j Job) SmallestFit() int {
	smallest := len(j.IDs)
	for _, heldOut := range j.HeldOutSets() {
		rows := j.RowsWithout(heldOut)
		smallest = min(smallest, len(rows))
		for k, folds := range j.InnerFolds {
			sizes := make([]int, k)
			for _, row := range rows {
				sizes[folds[row]]++
			}
			smallest = min(smallest, len(rows)-slices.Max(sizes))
		}
	}
	return smallest
}

// SharesWith reports whether two jobs of one dataset differ in nothing but their outcomes' values.
func (j Job) SharesWith(other Job) bool {
	a, b := j.Settings, other.Settings
	return slices.Equal(j.IDs, other.IDs) && slices.Equal(j.OuterFolds, other.OuterFolds) &&
		slices.Equal(a.Methods, b.Methods) && a.OutcomeKind == b.OutcomeKind
}
