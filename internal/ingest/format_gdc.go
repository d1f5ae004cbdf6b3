package ingest

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// gdcClinicalFormat is a table of the Genomic Data Commons' clinical download, such as clinical.tsv.
var gdcClinicalFormat = format{byHeader: func(doc *document) content {
	has := func(name string) bool { return slices.Contains(doc.layout.Header, name) }
	if has("case_id") && has("case_submitter_id") || has("cases.case_id") && has("cases.submitter_id") {
		return &gdcClinicalFile{doc}
	}
	return nil
}}

type gdcClinicalFile struct{ doc *document }

func (*gdcClinicalFile) holdsMatrix() bool { return false }

// readAnnotations passes over the tables that the download includes although the project has no rows for them.
func (f *gdcClinicalFile) readAnnotations(ctx context.Context, r *reader) ([]*join.Table, error) {
	if len(f.doc.layout.Body) == 0 && !f.doc.Named {
		r.ignore(f.doc, "no rows")
		return nil, nil
	}
	table, err := r.readTable(ctx, f.doc)
	if err != nil {
		return nil, err
	}
	table.Format, table.Wide = "GDC clinical table", true
	return []*join.Table{table}, nil
}

// The headings of GDC's sample sheet.
const gdcFileID, gdcFileName, gdcCaseID, gdcSampleID = "File ID", "File Name", "Case ID", "Sample ID"

// nameByGDCSheet names each file's sample by its Sample ID, if a sample sheet lists it, and else by its file.
// A download keeps each file in a folder called by its File ID. That and the file's name become
// annotations, so that a table can join by either.
func nameByGDCSheet(r *reader, docs []*document, tables []*join.Table) []string {
	var folders, files []string
	for _, doc := range docs {
		folders, files = append(folders, filepath.Base(filepath.Dir(doc.Name))), append(files, doc.Base)
	}
	own := newTable(docs[0], "names of the files", 1, slices.Repeat([]text.Row{{Line: 1}}, len(docs)))
	own.Label, own.Key, own.Own = "GDC download", "sample", true
	own.Columns = []join.Column{{Name: gdcFileName, Cells: files}}
	samples := make([]string, len(docs))
	for i, file := range files {
		samples[i] = strings.TrimSuffix(join.FileStem(file), ".rna_seq.augmented_star_gene")
	}
	if len(docs) > 1 && cohort.CountDistinct(folders) == len(docs) {
		samples = slices.Clone(folders)
		own.Columns = append(own.Columns, join.Column{Name: gdcFileID, Cells: folders})
	}
	for _, table := range tables {
		if table.Column(gdcFileName) != nil && table.Column(gdcSampleID) != nil {
			r.applyGDCSheet(table, files, samples)
		}
	}
	own.Columns = append(own.Columns, join.Column{Name: own.Key, Role: join.KeyOnly, Cells: samples})
	docs[0].tables = []*join.Table{own}
	return samples
}

// applyGDCSheet renames the samples whose files the sheet lists, and gives the sheet those names as its key.
// A sample that was sequenced twice has two files, of which the second becomes ID#2.
func (r *reader) applyGDCSheet(sheet *join.Table, files, samples []string) {
	sampleIDs, rowOf := sheet.Column(gdcSampleID).Cells, map[string]int{}
	for row, file := range sheet.Column(gdcFileName).Cells {
		rowOf[plainFileName(file)] = row
	}
	if cases := sheet.Column(gdcCaseID); cases != nil {
		for row, list := range cases.Cells {
			cases.Cells[row] = withoutRepeats(list)
		}
	}
	listed := map[int]int{} // each sample's row
	for i, file := range files {
		if row, found := rowOf[plainFileName(file)]; found && sampleIDs[row] != "" {
			samples[i], listed[i] = withoutRepeats(sampleIDs[row]), row
		}
	}
	if len(listed) == 0 {
		return
	}
	if _, repeats := makeUnique(samples); len(repeats) > 0 {
		r.log.Warn("sample ids", "samples with more than one file, kept under numbered ids: %s", note.Few(repeats))
	}
	keys := make([]string, len(sampleIDs))
	for i, row := range listed {
		keys[row] = samples[i]
	}
	sheet.Format, sheet.Key = "GDC sample sheet", gdcFileName+" of each sample"
	sheet.Columns = append(sheet.Columns, join.Column{Name: sheet.Key, Role: join.KeyOnly, Cells: keys})
	r.log.Add("sample ids", "the %s that %s gives each file", gdcSampleID, sheet.Label)
}

// withoutRepeats shortens "C3L-1, C3L-1", which the sheet has where several pieces of one case were pooled.
func withoutRepeats(list string) string {
	return strings.Join(join.Distinct(strings.Split(list, ", ")), ", ")
}
