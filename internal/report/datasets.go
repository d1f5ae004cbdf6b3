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

// exact shows a number as it is stored.
func exact(x float64) table.Cell { return table.Number(x).Shown(table.Exact(x)) }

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
