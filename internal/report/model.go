package report

import (
	"fmt"

	"workbench/internal/analysis/compute"
	"workbench/internal/outcome"
	"workbench/internal/table"
)

// ModelTable has one row for each term of a model. docs/models.md says how to apply it.
func ModelTable(s Subject, model compute.Model) table.Table {
	type r = compute.ModelRow
	return table.Of("model", model.Rows,
		table.For("term", "term", func(r r) table.Cell { return table.Text(r.Kind) }),
		table.For("name", "name", func(r r) table.Cell { return table.TextOrNull(r.Name) }),
		table.For("level", "level", func(r r) table.Cell { return table.TextOrNull(r.Level) }),
		table.For("coefficient", "coefficient", func(r r) table.Cell { return table.Number(r.Coefficient) }),
		table.For("fill", "fill", func(r r) table.Cell { return table.Number(r.Fill) }),
		table.For("lowest", "lowest", func(r r) table.Cell { return table.Number(r.Lowest) }),
		table.For("highest", "highest", func(r r) table.Cell { return table.Number(r.Highest) }),
		table.For("transform", "transform", func(r r) table.Cell {
			if r.Kind != compute.FeatureRow {
				return table.Cell{}
			}
			return table.Text(s.Settings.Transform)
		}),
		table.For("link", "link", func(r) table.Cell { return table.Text(string(model.Link)) }),
	)
}

// ModelSentences say what an exported model predicts, and what its user must know.
func ModelSentences(s Subject, model compute.Model) []string {
	sentences := []string{s.Title()}
	if kind, err := outcome.Named(s.Settings.OutcomeKind); err == nil {
		sentences = append(sentences, fmt.Sprintf("This is %s fitted on all samples. It predicts %s.",
			model.Method, kind.Meaning(compute.SourceOf(s.Run), s.Settings.Horizon)))
	}
	if transform := s.Settings.Transform; transform != "none" {
		sentences = append(sentences, fmt.Sprintf("Apply the transform %s to each new sample first.", transform))
	}
	return sentences
}
