package ingest

import (
	"path"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
)

// studyFiles is what an SDRF says of the study's data files. Every list is by row.
type studyFiles struct {
	table *join.Table // the SDRF's annotations

	derived [][]string // for each column of processed data, the file's name
	raw     fileSet
	assays  []string
	designs []string

	assayColumn, derivedColumn string // their headings
}

func (s *studyFiles) take(column string, cells []string) {
	switch heading.Squash(column) {
	case "derivedarraydatafile", "derivedarraydatamatrixfile", "deriveddatafile":
		names := make([]string, len(cells))
		for row, name := range cells {
			if name != "" {
				names[row] = plainFileName(name)
			}
		}
		s.derived, s.derivedColumn = append(s.derived, names), column
	case "arraydatafile", "arraydatamatrixfile":
		s.raw = fileSet{}
		for _, name := range cells {
			s.raw[plainFileName(name)] = true
		}
	case "assayname", "hybridizationname":
		s.assays, s.assayColumn = cells, column
	case "arraydesignref":
		s.designs = cells
	case "sourcename":
		if s.assays == nil {
			s.assays, s.assayColumn = cells, column
		}
	}
}

// plainFileName is the form in which a named file is looked for.
func plainFileName(name string) string {
	return strings.TrimSuffix(strings.ToLower(path.Base(strings.ReplaceAll(name, `\`, "/"))), ".gz")
}

// declareKey makes the SDRF column that a matrix refers to ("Scan REF") the first choice for joining.
// For one table a sample, that is the column from which the samples got their names.
func (s *studyFiles) declareKey(matrix candidate) {
	table := s.table
	if matrix.samples != nil {
		table.Key = s.assayColumn
		if matrix.samples[0] == "" {
			table.Key = s.derivedColumn
		}
		return
	}
	for _, row := range matrix.docs[0].head {
		if corner := heading.Squash(row.Cells[0]); nodeReference().MatchString(corner) {
			node := strings.TrimSuffix(corner, "ref")
			column := table.Column(node + "name")
			if column == nil && strings.HasPrefix(node, "hybridi") {
				column = table.Column("assayname")
			}
			if column != nil {
				table.Key = column.Name
			}
			return
		}
	}
}

// fileIndex is a format that lists the study's data files, as an SDRF does.
type fileIndex interface{ files() *studyFiles }

// studiesOf gathers what the documents say of the data files.
func studiesOf(docs []*document) []*studyFiles {
	var studies []*studyFiles
	for _, index := range contentsOf[fileIndex](docs) {
		studies = append(studies, index.files())
	}
	return studies
}

// fileSet holds names in the form of plainFileName.
type fileSet map[string]bool

func (s fileSet) has(doc *document) bool { return s[plainFileName(doc.Base)] }

// derivedFiles lists the files that any SDRF names as processed data.
func derivedFiles(studies []*studyFiles) fileSet {
	derived := fileSet{}
	for _, study := range studies {
		for _, name := range slices.Concat(study.derived...) {
			derived[name] = true
		}
	}
	return derived
}
