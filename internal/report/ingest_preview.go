package report

import (
	"math"
	"slices"
	"strconv"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
	"workbench/internal/table"
)

// The size of a preview, which should fit a terminal.
const previewSamples, previewColumns, previewLetters = 4, 4, 16

// MatrixPreview shows people the first samples and features, in the order of the files.
func MatrixPreview(m *cohort.Matrix) table.Document {
	var d table.Document
	corner := m.Corner(previewSamples, previewColumns)
	d.AddTitled("Check that the rows here are samples, and the columns features such as genes",
		previewTable(corner.Samples, corner.Features, func(i, j int) table.Cell {
			if math.IsNaN(corner.Values[i][j]) {
				return table.Text("NA")
			}
			return table.Number(corner.Values[i][j]).Shown(strconv.FormatFloat(corner.Values[i][j], 'g', 7, 64))
		}))
	return d
}

// previewTable has users' ids as headings, so it is not for programs.
func previewTable(samples, columns []string, cell func(sample, column int) table.Cell) table.Table {
	t := table.Table{Columns: []table.Column{{Heading: "sample"}}}
	for _, name := range columns {
		t.Columns = append(t.Columns, table.Column{Heading: clip(name, previewLetters)})
	}
	for i, sample := range samples {
		row := []table.Cell{table.Text(clip(sample, 2*previewLetters))}
		for j := range columns {
			row = append(row, cell(i, j))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// DryRun says what ingest would store under a name, and how it read it. For a follow-up, read has no
// values. Warnings are left to the caller.
func DryRun(name string, read *cohort.Cohort) table.Document {
	var d table.Document
	d.Heading("Dry run, so nothing was stored: %s would have %s × %s", name,
		phrase.Count(len(read.Samples), "sample"), phrase.Count(len(read.Features), "feature"))
	d.Add(table.Record("dataset",
		table.Is("dataset", "", table.Text(name)),
		table.Is("n_samples", "", count(len(read.Samples))),
		table.Is("n_features", "", count(len(read.Features))),
		table.Is("stored", "", table.Flag(false)),
	))
	d.Append(choicesAmong(read.Notes))
	if read.Values != nil {
		d.Append(MatrixPreview(&read.Matrix))
		d.Add(cornerValues(read.Corner(previewSamples, previewColumns)))
	}
	annotations := read.Annotations[:min(previewColumns, len(read.Annotations))]
	if len(annotations) > 0 {
		var names []string
		for _, annotation := range annotations {
			names = append(names, annotation.Name)
		}
		samples := read.Samples[:min(previewSamples, len(read.Samples))]
		d.AddTitled("The start of the samples' other columns", previewTable(samples, names, func(i, j int) table.Cell {
			return table.Text(clip(annotations[j].Cell(samples[i]).Text, previewLetters))
		}))
	}
	return d
}

// cornerValues gives programs the corner with one value a row, so that its fields have fixed names.
func cornerValues(corner cohort.Matrix) table.Table {
	t := table.Table{Section: "corner", Columns: []table.Column{{Name: "sample"}, {Name: "feature"}, {Name: "value"}}}
	for i, sample := range corner.Samples {
		for j, feature := range corner.Features {
			t.Rows = append(t.Rows,
				[]table.Cell{table.Text(sample), table.Text(feature), table.Number(corner.Values[i][j])})
		}
	}
	return t
}

// notesToShow leaves out the note for each column that was set aside, since one warning names them all.
func notesToShow(notes []cohort.Note) []cohort.Note {
	return slices.DeleteFunc(slices.Clone(notes), func(note cohort.Note) bool {
		return note.Topic == cohort.SetAsideTopic
	})
}
