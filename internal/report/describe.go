package report

import (
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/dataset"
	"workbench/internal/endpoint"
	"workbench/internal/phrase"
	"workbench/internal/quality"
	"workbench/internal/record"
	"workbench/internal/table"
)

// Description is what `describe` shows.
type Description struct {
	Version  record.Version
	Content  *cohort.Cohort // with its values
	Excluded []record.Exclusion
	// Command writes the command that runs an analysis of this version with some flags.
	Command func(flags ...string) string
}

// Describe shows a version's size, columns and sources.
func Describe(of Description) (d table.Document, warnings []string) {
	version, content := of.Version, of.Content
	yesNo, survival := endpoint.YesNoColumns(content), endpoint.SurvivalPairs(content)
	advice := of.advice(slices.Concat(yesNo, survival))
	survey := quality.TakeSurvey(content.Values)
	low, high := survey.Range()
	d.Heading("Dataset %s", version)
	d.Add(table.Record("dataset", append(versionEntries(version),
		table.Is("min_value", "smallest value", exact(low)),
		table.Is("max_value", "largest value", exact(high)),
	)...))

	var outcomes, others []dataset.Column
	for _, column := range dataset.Columns(content) {
		if column.Unusable() == "" {
			outcomes = append(outcomes, column)
		} else {
			others = append(others, column)
		}
	}
	d.AddTitled("Numeric outcomes", outcomesTable(outcomes).Beside(advice(outcomes)))
	d.AddTitled("Yes/no outcomes", of.suggestionsTable("outcome", yesNo))
	d.AddTitled("Likely survival times", of.suggestionsTable("time", survival))
	if len(outcomes)+len(yesNo) == 0 {
		d.Sayf("No numeric outcome was found; add one with `%s`.", phrase.Command("ingest", "--name", version.Dataset, "--outcomes", "FILE"))
	}
	d.AddTitled("Columns that cannot be numeric outcomes", table.Of("columns", others,
		table.For("name", "column", func(c dataset.Column) table.Cell { return table.Text(c.Name) }),
		table.For("why_unusable", "holds", func(c dataset.Column) table.Cell {
			return table.Text(c.Unusable()).Shown(clip(holdings(c), 70))
		}),
	).Beside(advice(others)))
	d.AddTitled("Samples that are excluded from new runs", table.Of("excluded", of.Excluded,
		table.For("sample", "sample", func(e record.Exclusion) table.Cell { return table.Text(e.Sample) }),
		table.For("reason", "reason", func(e record.Exclusion) table.Cell { return table.Text(e.Reason) }),
	))
	d.Append(sourcesPart(content.Sources))
	d.AddTitled("How it was read", table.Of("notes", content.Notes,
		table.For("topic", "topic", func(n cohort.Note) table.Cell { return table.Text(n.Topic) }),
		table.For("text", "choice", func(n cohort.Note) table.Cell { return table.Text(n.Text) }),
		table.For("warning", "warning", func(n cohort.Note) table.Cell { return table.Flag(n.Warning) }),
	))
	if version.Newest > version.Number {
		d.Sayf("This version has been superseded by version %d.", version.Newest)
	}
	for _, finding := range quality.CheckDataset(content, survey) {
		warnings = append(warnings, finding.Text)
	}
	return d, warnings
}

func holdings(c dataset.Column) string {
	switch {
	case c.Numbers == 0 && c.NotNumbers > 0:
		return "text: " + phrase.Few(c.Texts)
	case c.Numbers < dataset.FewestSamples:
		return "too few numbers: " + phrase.Thousands(c.Numbers)
	case c.Min == c.Max:
		return "a constant: " + table.Exact(c.Min)
	}
	return "numbers too large to square"
}

func clip(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}

func outcomesTable(outcomes []dataset.Column) table.Table {
	type c = dataset.Column
	return table.Of("outcomes", outcomes,
		table.For("name", "outcome", func(c c) table.Cell { return table.Text(c.Name) }),
		table.For("n_values", "values", func(c c) table.Cell { return table.Int(c.Numbers) }),
		table.For("min_value", "from", func(c c) table.Cell { return exact(c.Min) }),
		table.For("max_value", "to", func(c c) table.Cell { return exact(c.Max) }),
		table.For("unit", "unit", func(c c) table.Cell { return table.TextOrNull(c.Unit) }),
		table.For("n_not_numbers", "cells of text", func(c c) table.Cell { return table.Int(c.NotNumbers) }),
	)
}

// suggestionsTable shows people each clinical outcome with the command that analyses it.
func (of Description) suggestionsTable(heading string, suggestions []endpoint.Suggestion) table.Table {
	type s = endpoint.Suggestion
	t := table.Of("", suggestions,
		table.For("", heading, func(s s) table.Cell { return table.Text(s.Outcome) }),
		table.For("", "event", func(s s) table.Cell { return table.TextOrNull(s.Event) }),
		table.For("", "values", func(s s) table.Cell { return table.Text(s.Classes.String()) }),
		table.For("", "command", func(s s) table.Cell { return table.Text(of.Command(s.Flags()...)) }),
	)
	t.Vertical = true
	return t
}

// advice gives programs the same suggestions, as two more fields of the columns' own rows.
func (of Description) advice(suggestions []endpoint.Suggestion) func([]dataset.Column) table.Table {
	byColumn := map[string]endpoint.Suggestion{}
	for _, s := range suggestions {
		byColumn[s.Outcome] = s
	}
	return func(columns []dataset.Column) table.Table {
		return table.Of("", columns,
			table.For("likely_event", "", func(c dataset.Column) table.Cell { return table.TextOrNull(byColumn[c.Name].Event) }),
			table.For("command", "", func(c dataset.Column) table.Cell {
				if s, found := byColumn[c.Name]; found {
					return table.Text(of.Command(s.Flags()...))
				}
				return table.Cell{}
			}),
		)
	}
}
