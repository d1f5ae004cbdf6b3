package demo

import (
	"encoding/csv"
	"io"

	"workbench/internal/cohort"
)

// heldBackEvery says which patients stand in for a second cohort: every fourth.
const heldBackEvery = 4

// Split divides the study into a cohort to learn from, and a smaller one to validate on.
func Split(study *cohort.Cohort) (first, second *cohort.Cohort) {
	empty := func() *cohort.Cohort {
		return &cohort.Cohort{Matrix: cohort.Matrix{Features: study.Features}, Annotations: study.Annotations}
	}
	first, second = empty(), empty()
	for i, sample := range study.Samples {
		part := first
		if (i+1)%heldBackEvery == 0 {
			part = second
		}
		part.Samples, part.Values = append(part.Samples, sample), append(part.Values, study.Values[i])
	}
	return first, second
}

// WritePatients writes a cohort's annotations as CSV, with one row a sample.
func WritePatients(out io.Writer, c *cohort.Cohort) error {
	rows := [][]string{{"sample"}}
	for _, column := range c.Annotations {
		rows[0] = append(rows[0], column.Name)
	}
	for _, sample := range c.Samples {
		row := []string{sample}
		for _, column := range c.Annotations {
			row = append(row, column.Cell(sample).Text)
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(out).WriteAll(rows)
}
