package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/cohort"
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
	d.Heading("Dataset %s: %s", version, sizeOf(version))
	d.Say(said(version.Title, rangeSentence(low, high))...)
	d.Add(table.Record("dataset", append(versionEntries(version),
		table.Is("min_value", "", exact(low)),
		table.Is("max_value", "", exact(high)),
	)...))

	var outcomes, others []cohort.Column
	for _, column := range cohort.Columns(content) {
		if column.Unusable() == "" {
			outcomes = append(outcomes, column)
		} else {
			others = append(others, column)
		}
	}
	d.AddTitled("Numeric outcomes", outcomesTable(outcomes).WithoutBlanks().Beside(advice(outcomes)))
	d.AddOffers("Yes/no outcomes", of.offers(yesNo))
	d.AddOffers("Likely survival outcomes", of.offers(survival))
	if len(outcomes)+len(yesNo) == 0 {
		d.Sayf("No outcome was found; add one with `%s`.", phrase.Command("ingest", "--name", version.Dataset, "--outcomes", "FILE"))
	}
	d.Add(othersTable(others).Beside(advice(others)).ForPrograms())
	d.AddTitled("Other columns", othersTable(only(others, func(c cohort.Column) bool {
		return !slices.ContainsFunc(yesNo, func(s endpoint.Suggestion) bool { return s.Outcome == c.Name })
	})).ForPeople())
	d.AddTitled("Samples that are excluded from new runs", table.Of("excluded", of.Excluded,
		table.For("sample", "sample", func(e record.Exclusion) table.Cell { return table.Text(e.Sample) }),
		table.For("reason", "reason", func(e record.Exclusion) table.Cell { return table.Text(e.Reason) }),
	))
	d.Append(sourcesPart(content.Sources))
	d.Add(table.Of("notes", content.Notes,
		table.For("topic", "", func(n cohort.Note) table.Cell { return table.Text(n.Topic) }),
		table.For("text", "", func(n cohort.Note) table.Cell { return table.Text(n.Text) }),
		table.For("warning", "", func(n cohort.Note) table.Cell { return table.Flag(n.Warning) }),
	))
	d.Append(howItWasRead(content.Notes))
	d.AddTitled("This version", table.Record("",
		table.Is("", "stored (UTC)", shortTime(version.CreatedAt)),
		table.Is("", "by", table.Text(version.CreatedBy)),
		table.Is("", "reason", table.TextOrNull(version.Reason)),
		table.Is("", "digest", table.Text(version.ContentDigest)),
	))
	if version.Newest > version.Number {
		d.Sayf("This version has been superseded by version %d.", version.Newest)
	}
	for _, finding := range quality.CheckDataset(content, survey) {
		warnings = append(warnings, finding.Text)
	}
	return d, warnings
}

func rangeSentence(low, high float64) string {
	if math.IsNaN(low) || math.IsInf(low, 0) {
		return ""
	}
	return fmt.Sprintf("Its values run from %s to %s.", asMeasured(low), asMeasured(high))
}

// asMeasured shows a value as it was written, unless that has more digits than a measurement would.
func asMeasured(x float64) table.Cell {
	const longest = 7
	if len(table.Exact(x)) > longest {
		return table.Number(x)
	}
	return exact(x)
}

func othersTable(others []cohort.Column) table.Table {
	return table.Of("columns", others,
		table.For("name", "column", func(c cohort.Column) table.Cell { return table.Text(c.Name) }),
		table.For("why_unusable", "holds", func(c cohort.Column) table.Cell {
			return table.Text(c.Unusable()).Shown(clip(holdings(c), 70))
		}),
	)
}

func holdings(c cohort.Column) string {
	switch {
	case c.Numbers == 0 && c.NotNumbers > 0:
		return "text: " + phrase.Few(c.Texts)
	case c.Numbers < cohort.FewestSamples:
		return "too few numbers: " + phrase.Thousands(c.Numbers)
	case c.Min == c.Max:
		return "a constant: " + table.Exact(c.Min)
	}
	return "numbers too large to square"
}

// clip shortens a text to some letters, at the end of a word if it has several.
func clip(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		kept := string(letters[:most-1])
		if lastSpace := strings.LastIndex(kept, " "); lastSpace > 0 {
			kept = kept[:lastSpace+1]
		}
		return kept + "…"
	}
	return text
}

func outcomesTable(outcomes []cohort.Column) table.Table {
	type c = cohort.Column
	return table.Of("outcomes", outcomes,
		table.For("name", "outcome", func(c c) table.Cell { return table.Text(c.Name) }),
		table.For("n_values", "samples", func(c c) table.Cell { return table.Int(c.Numbers) }),
		table.For("min_value", "from", func(c c) table.Cell { return asMeasured(c.Min) }),
		table.For("max_value", "to", func(c c) table.Cell { return asMeasured(c.Max) }),
		table.For("unit", "unit", func(c c) table.Cell { return table.TextOrNull(c.Unit) }),
		table.For("n_not_numbers", "cells of text", func(c c) table.Cell {
			return table.Int(c.NotNumbers).Shown(table.IntOrNull(c.NotNumbers).String())
		}),
	)
}

// offers show people each clinical outcome with the command that analyses it.
func (of Description) offers(suggestions []endpoint.Suggestion) []table.Offer {
	offers := make([]table.Offer, len(suggestions))
	for i, s := range suggestions {
		name := s.Outcome
		if s.Event != "" {
			name += ", with the event in " + s.Event
		}
		offers[i] = table.Offer{Text: fmt.Sprintf("%s: %s", name, s.Classes), Command: of.Command(s.Flags()...)}
	}
	return offers
}

// advice gives programs the same suggestions, as two more fields of the columns' own rows.
func (of Description) advice(suggestions []endpoint.Suggestion) func([]cohort.Column) table.Table {
	byColumn := map[string]endpoint.Suggestion{}
	for _, s := range suggestions {
		byColumn[s.Outcome] = s
	}
	return func(columns []cohort.Column) table.Table {
		return table.Of("", columns,
			table.For("likely_event", "", func(c cohort.Column) table.Cell { return table.TextOrNull(byColumn[c.Name].Event) }),
			table.For("command", "", func(c cohort.Column) table.Cell {
				if s, found := byColumn[c.Name]; found {
					return table.Text(of.Command(s.Flags()...))
				}
				return table.Cell{}
			}),
		)
	}
}
