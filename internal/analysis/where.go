package analysis

import (
	"context"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/endpoint"
	"workbench/internal/quality"
	"workbench/internal/record"
)

// bar keeps some samples out of a run whatever their outcome, and says why. It is by sample.
type bar map[string]string

// barred finds the samples that were excluded from a dataset, or that fail a condition.
func (e Engine) barred(ctx context.Context, dataset string, c *cohort.Cohort, where []string) (bar, error) {
	reasons := bar{}
	for _, text := range where {
		condition, err := parseCondition(c, text)
		if err != nil {
			return nil, err
		}
		for _, sample := range c.Samples {
			if reasons[sample] == "" && !condition.Holds(sample) {
				reasons[sample] = "it does not meet the condition " + text
			}
		}
	}
	excluded, err := e.Store.Excluded(ctx, dataset)
	for _, exclusion := range excluded {
		reasons[exclusion.Sample] = "it was excluded: " + exclusion.Reason
	}
	return reasons, err
}

// exclusions lists those of some samples that are barred.
func (b bar) exclusions(samples []string) []record.Exclusion {
	var exclusions []record.Exclusion
	for _, sample := range samples {
		if reason := b[sample]; reason != "" {
			exclusions = append(exclusions, record.Exclusion{Sample: sample, Reason: reason})
		}
	}
	return exclusions
}

// parseCondition also offers the sample type in TCGA barcodes as a column. Its values are such as
// "01:primary tumour", of which a condition may name either half.
func parseCondition(c *cohort.Cohort, text string) (endpoint.Condition, error) {
	columns := *c
	columns.Annotations = slices.Clone(c.Annotations)
	if codes, words, found := quality.SampleTypes(c); found {
		for sample, code := range codes.Cells {
			codes.Cells[sample] = cohort.Cell{Text: code.Text + ":" + words.Cell(sample).Text, Value: code.Value}
		}
		columns.Annotations = append(columns.Annotations, codes)
	}
	return endpoint.ParseCondition(&columns, text)
}
