package report

import (
	"fmt"
	"strings"

	"workbench/internal/cohort"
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
		table.For("content_digest", "", func(v v) table.Cell { return shortDigest(v.ContentDigest) }),
		table.For("created_at", "stored (UTC)", func(v v) table.Cell { return shortTime(v.CreatedAt) }),
		table.For("created_by", "by", func(v v) table.Cell { return table.Text(v.CreatedBy) }),
		table.For("reason", "reason", func(v v) table.Cell { return table.TextOrNull(v.Reason) }),
	).WithoutBlanks())
}

func count(n int) table.Cell { return table.Int(n).Shown(phrase.Thousands(n)) }

func shortDigest(digest string) table.Cell {
	return table.Text(digest).Shown(fmt.Sprintf("%.8s", digest))
}

func shortTime(at string) table.Cell {
	return table.Text(at).Shown(strings.Replace(fmt.Sprintf("%.16s", at), "T", " ", 1))
}

// versionEntries are for programs.
func versionEntries(v record.Version) []table.Entry {
	return []table.Entry{
		table.Is("dataset", "", table.Text(v.Dataset)),
		table.Is("version", "", table.Int(v.Number)),
		table.Is("title", "", table.TextOrNull(v.Title)),
		table.Is("n_samples", "", table.Int(v.Samples)),
		table.Is("n_features", "", table.Int(v.Features)),
		table.Is("n_missing", "", table.Int(v.Missing)),
		table.Is("content_digest", "", table.Text(v.ContentDigest)),
		table.Is("created_at", "", table.Text(v.CreatedAt)),
		table.Is("created_by", "", table.Text(v.CreatedBy)),
		table.Is("reason", "", table.TextOrNull(v.Reason)),
	}
}

func sizeOf(v record.Version) string {
	return fmt.Sprintf("%s × %s, %s", phrase.Count(v.Samples, "sample"), phrase.Count(v.Features, "feature"),
		phrase.Count(v.Missing, "missing value"))
}

// Ingested says what became of ingested content, and how it was read. The version is new if it was stored, with
// changes from the one before, and otherwise had that content already. Warnings are left to the caller.
func Ingested(version record.Version, stored bool, changes []string, notes []cohort.Note) table.Document {
	var d table.Document
	if stored {
		d.Heading("Stored %s: %s", version, sizeOf(version))
	} else {
		d.Heading("Unchanged: %s already has this content (%s)", version, sizeOf(version))
	}
	if !stored && version.Number != version.Newest {
		d.Sayf("The newest version is %d. To make this content the newest again, give --reason.", version.Newest)
	}
	sentences := make([]string, len(changes))
	for i, change := range changes {
		sentences[i] = Capitalised(change) + "."
	}
	d.Say(sentences...)
	d.Add(table.Record("dataset", append(versionEntries(version), table.Is("stored", "", table.Flag(stored)))...))
	d.Append(choicesAmong(notes))
	return d
}

// choicesAmong tells how files were read, without the warnings. Where the results are for programs it is still said.
func choicesAmong(notes []cohort.Note) (d table.Document) {
	var entries []table.Entry
	for _, note := range notesToShow(notes) {
		if !note.Warning {
			entries = append(entries, table.Is("", note.Topic, table.Text(note.Text)))
		}
	}
	d.List(howItWasReadTitle, entries...)
	return d
}

const howItWasReadTitle = "How the files were read"

// howItWasRead lists all notes for people.
func howItWasRead(notes []cohort.Note) (d table.Document) {
	var entries []table.Entry
	for _, note := range notes {
		if note.Warning {
			note.Text = "warning: " + note.Text
		}
		entries = append(entries, table.Is("", note.Topic, table.Text(note.Text)))
	}
	d.AddTitled(howItWasReadTitle, table.Record("", entries...))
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
