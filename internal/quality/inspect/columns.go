package inspect

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"workbench/internal/cohort"
	"workbench/internal/kernel"
)

// Column is an annotation, read as numbers or as classes, with how much it explains.
type Column struct {
	Name      string
	Levels    []string  // nil if it is read as numbers
	Values    []float64 // by sample: the number, or the level's position; NaN if it is missing
	Known     int       // samples with a value
	Technical bool      // it is named like a batch, a site or a plate

	Components []Association
	Outcome    Association // NaN without an outcome, and for the outcome itself
}

// Association is how far a column accounts for a component or for the outcome.
type Association struct {
	Share float64 // of the variance, less what chance gives a column of as many levels; NaN if it cannot be told
	P     float64 // of the F test, for this pair alone
	Clear bool    // beyond chance, allowing for all the pairs tried
}

var unknown = Association{Share: math.NaN(), P: math.NaN()}

// falseAlarms is the chance that any of a table's associations is called clear when there is none.
const falseAlarms = 0.01

// readColumn reports false for a column that is constant, or that gives most samples a level of their own.
// Numbers are levels where there are only a few, or where they number batches. Stray words among them count as missing.
func readColumn(annotation cohort.Annotation, samples []string) (Column, bool) {
	column := Column{Name: annotation.Name, Technical: isTechnical(annotation.Name)}
	column.Values = make([]float64, len(samples))
	var texts []string
	var numbers []float64
	for _, id := range samples {
		cell := annotation.Cell(id)
		if cell.IsNumber() {
			numbers = append(numbers, cell.Value)
		}
		if !cell.IsMissing() {
			texts = append(texts, cell.Text)
		}
	}
	distinctNumbers := len(slices.Compact(slices.Sorted(slices.Values(numbers))))
	levels := slices.Compact(slices.Sorted(slices.Values(texts)))
	shared := 3*len(levels) <= 2*len(texts)
	numbersLevels := shared && (distinctNumbers <= 4 || column.Technical)
	asNumbers := 5*len(numbers) >= 4*len(texts) && distinctNumbers > 1 && !numbersLevels
	if !asNumbers {
		column.Levels = levels
	}
	positions := cohort.Positions(column.Levels)
	for i, id := range samples {
		cell := annotation.Cell(id)
		column.Values[i] = cell.Value
		if position, isLevel := positions[cell.Text]; isLevel {
			column.Values[i] = float64(position)
		}
		if !math.IsNaN(column.Values[i]) {
			column.Known++
		}
	}
	return column, asNumbers || len(levels) > 1 && shared
}

// compareColumns passes over the columns of patients, which explain much and say nothing of quality.
func (in *Inspection) compareColumns(c *cohort.Cohort, patients []string, patientColumn string) []Column {
	var columns []Column
	var outcome [][]float64
	for _, annotation := range c.Annotations {
		column, usable := readColumn(annotation, c.Samples)
		isPatients := column.Name == patientColumn || column.Name == in.Group && !column.Technical
		if column.Name == in.Outcome {
			outcome = column.asResponses()
		} else if !usable || isPatients {
			continue
		}
		columns = append(columns, column)
	}
	for k := range columns {
		column, tried := &columns[k], float64(len(columns))
		for _, component := range in.Components {
			a := column.explain([][]float64{component.Scores}, patients)
			a.Clear = a.P < falseAlarms/(tried*float64(len(in.Components)))
			column.Components = append(column.Components, a)
		}
		column.Outcome = unknown
		if outcome != nil && column.Name != in.Outcome {
			column.Outcome = column.explain(outcome, patients)
			column.Outcome.Clear = column.Outcome.P < falseAlarms/(tried-1)
		}
	}
	slices.SortStableFunc(columns, func(a, b Column) int { return cmp.Compare(in.ShareOfData(b), in.ShareOfData(a)) })
	return columns
}

// ShareOfData is the share of the data's whole variance that a column explains through the components.
func (in *Inspection) ShareOfData(column Column) float64 {
	share := 0.0
	for k, a := range column.Components {
		share += a.Share * in.Components[k].Share
	}
	return share
}

// asResponses gives the numbers, or a column of 0 and 1 for each level.
func (c Column) asResponses() [][]float64 {
	if c.Levels == nil {
		return [][]float64{c.Values}
	}
	responses := make([][]float64, len(c.Levels))
	for level := range responses {
		responses[level] = make([]float64, len(c.Values))
		for i, value := range c.Values {
			if math.IsNaN(value) {
				responses[level][i] = value
			} else if int(value) == level {
				responses[level][i] = 1
			}
		}
	}
	return responses
}

// explain fits each response by a straight line in the column, or by the means of its levels, over the samples that
// have both. With R² pooled over the responses, d fitted slopes and m patients,
//
//	share = 1 − (1 − R²)(m − 1)/(m − 1 − d), or 0 if that is negative.
//
// For classes R² is Goodman and Kruskal's τ, and F's degrees of freedom are multiplied by the classes less one.
func (c Column) explain(responses [][]float64, patients []string) Association {
	var both []int
	for i, x := range c.Values {
		if !math.IsNaN(x) && !math.IsNaN(responses[0][i]) {
			both = append(both, i)
		}
	}
	x := cohort.Pick(c.Values, both)
	slopes := len(slices.Compact(slices.Sorted(slices.Values(x)))) - 1
	if c.Levels == nil {
		slopes = min(slopes, 1)
	}
	d, left := float64(slopes), float64(cohort.CountDistinct(cohort.Pick(patients, both))-1-slopes)
	if d < 1 || left < 1 {
		return unknown
	}
	fitted, total := 0.0, 0.0
	for _, response := range responses {
		y := centred(cohort.Pick(response, both))
		fitted, total = fitted+c.fittedSquares(x, y), total+kernel.Dot(y, y)
	}
	unexplained := max(0, 1-fitted/total)
	if math.IsNaN(unexplained) {
		return unknown
	}
	classes := float64(max(1, len(responses)-1))
	return Association{
		Share: max(0, 1-unexplained*(left+d)/left),
		P:     mathext.RegIncBeta(classes*left/2, classes*d/2, min(1, unexplained)),
	}
}

// fittedSquares is the sum of squares of the fit to a centred y.
func (c Column) fittedSquares(x, y []float64) float64 {
	if c.Levels == nil {
		x = centred(x)
		return kernel.Dot(x, y) / kernel.Dot(x, x) * kernel.Dot(x, y)
	}
	sums, counts := make([]float64, len(c.Levels)), make([]float64, len(c.Levels))
	for i, level := range x {
		sums[int(level)] += y[i]
		counts[int(level)]++
	}
	squares := 0.0
	for level, sum := range sums {
		squares += sum * sum / max(1, counts[level])
	}
	return squares
}

func centred(values []float64) []float64 {
	values = slices.Clone(values)
	kernel.Centre(values)
	return values
}
