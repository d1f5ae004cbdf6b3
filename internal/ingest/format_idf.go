package ingest

import (
	"context"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/text"
)

// idfFormat is MAGE-TAB's description of a study. It gives the title and names the SDRF.
var idfFormat = format{byFirstRows: func(doc *document) content {
	if !doc.hasRowLabelled("investigationtitle", "magetabversion", "sdrffile") {
		return nil
	}
	doc.prose = true
	return &idfFile{doc}
}}

type idfFile struct{ doc *document }

func (*idfFile) holdsMatrix() bool { return false }

func (f *idfFile) references(ctx context.Context, r *reader, _ string, _ bool) func(string) bool {
	rows, _ := r.readRows(ctx, f.doc, nil) // What precedes a stray quote will do.
	wanted := map[string]bool{}
	for _, file := range idfValues(rows, "sdrffile") {
		wanted[plainFileName(file)] = true
	}
	if len(wanted) == 0 {
		return nil
	}
	return func(name string) bool { return wanted[plainFileName(name)] }
}

// title is given if the IDF is named like a file that was used, or if no other study's files lie beside it.
func (f *idfFile) title(docs []*document) string {
	accession, _, _ := strings.Cut(f.doc.Base, ".")
	related := slices.ContainsFunc(docs, func(doc *document) bool {
		return doc.used && strings.HasPrefix(doc.Base, accession)
	})
	foreign := slices.ContainsFunc(docs, func(doc *document) bool {
		return doc != f.doc && is[*idfFile](doc) || !doc.used && (is[*sdrfFile](doc) || is[*condensedFile](doc))
	})
	if titles := idfValues(f.doc.head, "investigationtitle"); len(titles) > 0 && (related || !foreign) {
		return titles[0]
	}
	return ""
}

// idfValues gives the values of one key of an IDF.
func idfValues(rows []text.Row, key string) []string {
	for _, row := range rows {
		if heading.Squash(row.Cells[0]) == key {
			return join.Distinct(row.Cells[1:])
		}
	}
	return nil
}
