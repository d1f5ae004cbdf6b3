package endpoint

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/covariate"
	"workbench/internal/phrase"
)

// ColumnNames finds the columns that some lists name, each once and in the cohort's own spelling. A list is
// split at commas, unless all of it is the name of a column.
func ColumnNames(c *cohort.Cohort, role string, lists []string) ([]string, error) {
	var names []string
	for _, list := range lists {
		parts := []string{list}
		if _, found := c.Annotation(list); !found {
			parts = strings.Split(list, ",")
		}
		for _, part := range parts {
			column, found := c.Annotation(strings.TrimSpace(part))
			if !found {
				return nil, Unknown(c, role, part)
			}
			if !slices.Contains(names, column.Name) {
				names = append(names, column.Name)
			}
		}
	}
	return names, nil
}

// TextsIn returns the distinct values of a column, over some samples, that are not numbers.
func TextsIn(column cohort.Annotation, samples []string) []string {
	levels := LevelsOf(column, samples)
	var texts []string
	for _, sample := range samples {
		if level := levels.Of(sample); level != "" && !column.Cell(sample).IsNumber() {
			texts = append(texts, level)
		}
	}
	slices.Sort(texts)
	return slices.Compact(texts)
}

// Covariates reads columns for some samples: by their levels those that are categorical, and the rest as numbers.
func Covariates(c *cohort.Cohort, names, categorical, samples []string) []covariate.Column {
	var columns []covariate.Column
	for _, name := range names {
		annotation, _ := c.Annotation(name)
		column := covariate.Column{Name: name}
		if slices.Contains(categorical, name) {
			levels := LevelsOf(annotation, samples)
			column.Levels = make([]string, len(samples))
			for i, sample := range samples {
				column.Levels[i] = levels.Of(sample)
			}
		} else {
			column.Numbers = make([]float64, len(samples))
			for i, sample := range samples {
				column.Numbers[i] = annotation.Cell(sample).Value
			}
		}
		columns = append(columns, column)
	}
	return columns
}

// NewCovariates reads the covariates of new patients to match those of the training samples.
func NewCovariates(c *cohort.Cohort, training []covariate.Column, samples []string) ([]covariate.Column, error) {
	var names, categorical, lacking []string
	for _, column := range training {
		names = append(names, column.Name)
		if column.Categorical() {
			categorical = append(categorical, column.Name)
		}
		if _, found := c.Annotation(column.Name); !found {
			lacking = append(lacking, column.Name)
		}
	}
	if len(lacking) > 0 {
		return nil, fmt.Errorf("the new patients have no column for %s, which the run took as covariates; add them "+
			"with `workbench ingest --name NAME --outcomes FILE`, or predict from a run without them", phrase.Few(lacking))
	}
	columns := Covariates(c, names, categorical, samples)
	for j, column := range columns {
		known := Levels{Values: slices.Compact(slices.Sorted(slices.Values(training[j].Levels)))}
		for i, level := range column.Levels {
			column.Levels[i] = cmp.Or(known.Spelling(level), level)
		}
	}
	return columns, nil
}

// CountAbsent counts the samples that lack a covariate.
func CountAbsent(column covariate.Column) int {
	count := 0
	for _, level := range column.Levels {
		if level == "" {
			count++
		}
	}
	for _, number := range column.Numbers {
		if math.IsNaN(number) {
			count++
		}
	}
	return count
}
