package cohort

import (
	"math"
	"slices"
)

// Changes lists what differs between two versions.
type Changes struct {
	AddedSamples, RemovedSamples   []string
	AddedFeatures, RemovedFeatures []string
	AddedColumns, RemovedColumns   []string
	Expression                     []ExpressionChange
	Units                          []UnitChange
	Cells                          []CellChange // of samples and columns in both
}

// ExpressionChange counts one sample's changed values, and shows the first.
type ExpressionChange struct {
	Sample        string
	Count         int
	Feature       string
	Before, After float64
}

// UnitChange is a column's change of unit.
type UnitChange struct{ Column, Before, After string }

// CellChange is an annotation value that was filled in, changed or withdrawn.
type CellChange struct {
	Column, Sample string
	Before, After  Cell
}

// Cell returns a sample's cell, which is missing if the column does not list the sample.
func (a Annotation) Cell(sample string) Cell {
	if cell, listed := a.Cells[sample]; listed {
		return cell
	}
	return Cell{Value: math.NaN()}
}

// Means reports whether two cells say the same, however they are spelt.
func (c Cell) Means(other Cell) bool {
	if c.IsNumber() || other.IsNumber() {
		return c.Value == other.Value
	}
	return c.Text == other.Text || c.IsMissing() && other.IsMissing()
}

// Compare finds the changes from before to after. It compares expression
// values only if both hold them.
func Compare(before, after *Cohort) Changes {
	changes := Changes{
		AddedSamples:    Without(after.Samples, before.Samples),
		RemovedSamples:  Without(before.Samples, after.Samples),
		AddedFeatures:   Without(after.Features, before.Features),
		RemovedFeatures: Without(before.Features, after.Features),
	}
	if before.Values != nil && after.Values != nil {
		changes.Expression = compareExpression(&before.Matrix, &after.Matrix)
	}
	commonSamples := Without(before.Samples, changes.RemovedSamples)
	for _, old := range before.Annotations {
		if current, kept := after.Annotation(old.Name); kept {
			changes.addColumn(old, current, commonSamples)
		} else {
			changes.RemovedColumns = append(changes.RemovedColumns, old.Name)
		}
	}
	for _, current := range after.Annotations {
		if _, existed := before.Annotation(current.Name); !existed {
			changes.AddedColumns = append(changes.AddedColumns, current.Name)
		}
	}
	return changes
}

func (c *Changes) addColumn(before, after Annotation, samples []string) {
	if before.Unit != after.Unit {
		c.Units = append(c.Units, UnitChange{before.Name, before.Unit, after.Unit})
	}
	for _, sample := range samples {
		if old, current := before.Cell(sample), after.Cell(sample); !old.Means(current) {
			c.Cells = append(c.Cells, CellChange{before.Name, sample, old, current})
		}
	}
}

func compareExpression(before, after *Matrix) []ExpressionChange {
	samplesAfter, featuresAfter := Positions(after.Samples), Positions(after.Features)
	var common [][2]int
	for j, feature := range before.Features {
		if k, kept := featuresAfter[feature]; kept {
			common = append(common, [2]int{j, k})
		}
	}
	var changes []ExpressionChange
	for i, sample := range before.Samples {
		k, kept := samplesAfter[sample]
		if !kept {
			continue
		}
		change := ExpressionChange{Sample: sample}
		for _, pair := range common {
			old, current := before.Values[i][pair[0]], after.Values[k][pair[1]]
			if SameValue(old, current) {
				continue
			}
			if change.Count == 0 {
				change.Feature, change.Before, change.After = before.Features[pair[0]], old, current
			}
			change.Count++
		}
		if change.Count > 0 {
			changes = append(changes, change)
		}
	}
	return changes
}

// SameValue reports whether two values are equal or both missing.
func SameValue(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

// Without returns the ids that are not unwanted.
func Without(ids, unwanted []string) []string {
	positions := Positions(unwanted)
	return slices.DeleteFunc(slices.Clone(ids), func(id string) bool {
		_, found := positions[id]
		return found
	})
}
