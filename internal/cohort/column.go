package cohort

import (
	"fmt"
	"math"

	"workbench/internal/phrase"
)

// FewestSamples is the least that a leave-one-out evaluation can work with.
const FewestSamples = 3

// Column sums up an annotation.
type Column struct {
	Name, Unit string
	Numbers    int
	Min, Max   float64  // NaN without numbers
	Texts      []string // the distinct values that are neither numbers nor missing
	NotNumbers int      // cells with such a value
}

// Summarise describes one annotation over the given samples.
func Summarise(annotation Annotation, samples []string) Column {
	column := Column{Name: annotation.Name, Unit: annotation.Unit, Min: math.NaN(), Max: math.NaN()}
	seen := map[string]bool{}
	for _, sample := range samples {
		switch cell := annotation.Cell(sample); {
		case cell.IsNumber() && column.Numbers == 0:
			column.Numbers, column.Min, column.Max = 1, cell.Value, cell.Value
		case cell.IsNumber():
			column.Numbers, column.Min, column.Max = column.Numbers+1, min(column.Min, cell.Value), max(column.Max,
				cell.Value)
		case !cell.IsMissing():
			column.NotNumbers++
			if !seen[cell.Text] {
				seen[cell.Text], column.Texts = true, append(column.Texts, cell.Text)
			}
		}
	}
	return column
}

// Unusable says why the column cannot be an outcome, or nothing if it can.
func (c Column) Unusable() string {
	switch {
	case c.Numbers == 0 && c.NotNumbers > 0:
		return "is not numeric: it holds " + phrase.Few(c.Texts)
	case c.Numbers < FewestSamples:
		return fmt.Sprintf("has a number for only %s, and a run needs at least %d",
			phrase.Count(c.Numbers, "sample"), FewestSamples)
	case c.Min == c.Max:
		return fmt.Sprintf("is constant: every value is %g, so there is nothing to predict", c.Min)
	case max(-c.Min, c.Max) > 1e100:
		return "has values beyond 1e100, whose squares cannot be summed safely"
	}
	return ""
}

// Columns sums up every annotation of a cohort.
func Columns(c *Cohort) []Column {
	columns := make([]Column, len(c.Annotations))
	for i, annotation := range c.Annotations {
		columns[i] = Summarise(annotation, c.Samples)
	}
	return columns
}
