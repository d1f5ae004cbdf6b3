package report

import (
	"fmt"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/dataset"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// Datasets lists versions.
func Datasets(versions []record.Version) table.Document {
	type v = record.Version
	return table.Only(table.Of("datasets", versions,
		table.For("dataset", "dataset", func(v v) table.Cell { return table.Text(v.Dataset) }),
		table.For("version", "version", func(v v) table.Cell { return table.Int(v.Number) }),
		table.For("n_samples", "samples", func(v v) table.Cell { return count(v.Samples) }),
		table.For("n_features", "features", func(v v) table.Cell { return count(v.Features) }),
		table.For("n_missing", "missing", func(v v) table.Cell { return count(v.Missing) }),
		table.For("content_digest", "digest", func(v v) table.Cell { return shortDigest(v.ContentDigest) }),
		table.For("created_at", "created (UTC)", func(v v) table.Cell { return shortTime(v.CreatedAt) }),
		table.For("created_by", "by", func(v v) table.Cell { return table.Text(v.CreatedBy) }),
		table.For("reason", "reason", func(v v) table.Cell { return table.TextOrNull(v.Reason) }),
	))
}

func count(n int) table.Cell { return table.Int(n).Shown(phrase.Thousands(n)) }

func shortDigest(digest string) table.Cell {
	return table.Text(digest).Shown(fmt.Sprintf("%.8s", digest))
}

func shortTime(at string) table.Cell {
	return table.Text(at).Shown(strings.Replace(fmt.Sprintf("%.16s", at), "T", " ", 1))
}

func versionEntries(v record.Version) []table.Entry {
	return []table.Entry{
		table.Is("dataset", "", table.Text(v.Dataset)),
		table.Is("version", "", table.Int(v.Number)),
		table.Is("title", "title", table.TextOrNull(v.Title)),
		table.Is("n_samples", "samples", count(v.Samples)),
		table.Is("n_features", "features", count(v.Features)),
		table.Is("n_missing", "missing values", count(v.Missing)),
		table.Is("content_digest", "content digest", table.Text(v.ContentDigest)),
		table.Is("created_at", "created", table.Text(v.CreatedAt)),
		table.Is("created_by", "by", table.Text(v.CreatedBy)),
		table.Is("reason", "reason", table.TextOrNull(v.Reason)),
	}
}

// Ingested says what became of ingested content, and how it was read. Warnings are left to the caller.
func Ingested(saved dataset.Saved) table.Document {
	var d table.Document
	switch size := fmt.Sprintf("%s × %s", phrase.Count(saved.Samples, "sample"), phrase.Count(saved.Features, "feature")); {
	case saved.Stored:
		d.Heading("Stored %s: %s, %s", saved.Version, size, phrase.Count(saved.Missing, "missing value"))
	case saved.Number == saved.Newest:
		d.Heading("Unchanged: %s already has this content (%s)", saved.Version, size)
	default:
		d.Heading("Unchanged: %s already has this content (%s)", saved.Version, size)
		d.Sayf("The newest version is %d. To make this content the newest again, give --reason.", saved.Newest)
	}
	d.Add(table.Record("dataset", append(versionEntries(saved.Version), table.Is("stored", "", table.Flag(saved.Stored)))...).ForPrograms())
	var choices []string
	for _, note := range saved.Notes {
		if !note.Warning {
			choices = append(choices, note.Topic+": "+note.Text)
		}
	}
	d.Say(choices...)
	return d
}

// Describe shows a version's size, sources and columns. Its content must hold the values.
func Describe(version record.Version, content *cohort.Cohort) (d table.Document, warnings []string) {
	values := dataset.Survey(content.Values)
	d.Heading("Dataset %s", version)
	d.Add(table.Record("dataset", append(versionEntries(version),
		table.Is("min_value", "smallest value", exact(values.Min)),
		table.Is("max_value", "largest value", exact(values.Max)),
	)...))

	var outcomes, others []dataset.Column
	for _, column := range dataset.Columns(content) {
		if column.Unusable() == "" {
			outcomes = append(outcomes, column)
		} else {
			others = append(others, column)
		}
	}
	d.AddTitled("Usable outcomes", outcomesTable(outcomes))
	if len(outcomes) == 0 {
		d.Sayf("No numeric outcome was found; add one with `%s`.", phrase.Command("ingest", "--name", version.Dataset, "--outcomes", "FILE"))
	}
	d.AddTitled("Columns that cannot be outcomes", table.Of("columns", others,
		table.For("name", "column", func(c dataset.Column) table.Cell { return table.Text(c.Name) }),
		table.For("why_unusable", "holds", func(c dataset.Column) table.Cell {
			return table.Text(c.Unusable()).Shown(clip(holdings(c), 70))
		}),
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
	for _, warning := range []string{values.ScaleWarning(), dataset.RepeatWarning(content, content.Samples)} {
		if warning != "" {
			warnings = append(warnings, warning)
		}
	}
	return d, warnings
}

// exact shows a number as it is stored.
func exact(x float64) table.Cell { return table.Number(x).Shown(table.Exact(x)) }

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

func sourcesTable(sources []cohort.Source) table.Table {
	type s = cohort.Source
	return table.Of("sources", sources,
		table.For("name", "file", func(s s) table.Cell { return table.Text(s.Name) }),
		table.For("role", "role", func(s s) table.Cell { return table.Text(s.Role) }),
		table.For("size", "bytes", func(s s) table.Cell { return table.Int(s.Size) }),
		table.For("sha256", "SHA-256", func(s s) table.Cell { return table.Text(s.SHA256) }),
		table.For("url", "URL", func(s s) table.Cell { return table.TextOrNull(s.URL) }),
		table.For("final_url", "", func(s s) table.Cell { return table.TextOrNull(s.FinalURL) }),
		table.For("last_modified", "", func(s s) table.Cell { return table.TextOrNull(s.LastModified) }),
		table.For("retrieved_at", "retrieved", func(s s) table.Cell { return table.TextOrNull(s.RetrievedAt) }),
	)
}

// sourcesPart lists files field by field, so that no digest is broken over lines.
func sourcesPart(sources []cohort.Source) table.Document {
	var d table.Document
	t := sourcesTable(sources)
	t.Vertical = true
	d.AddTitled("Source files", t)
	return d
}
