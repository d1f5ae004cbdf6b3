package ingest

import (
	"context"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
)

// clinicalFormat is cBioPortal's table of samples or of patients, under comments that give each column's type.
var clinicalFormat = format{byHeader: func(doc *document) content {
	header := doc.layout.Header
	hasIDs := heading.Has(header, "PATIENT_ID") || heading.Has(header, "SAMPLE_ID")
	if !hasIDs || !slices.ContainsFunc(doc.head, layout.IsTypeLine) {
		return nil
	}
	doc.complete = true
	return &clinicalFile{doc}
}}

type clinicalFile struct{ doc *document }

func (*clinicalFile) holdsMatrix() bool { return false }

func (f *clinicalFile) readAnnotations(ctx context.Context, r *reader) ([]*join.Table, error) {
	table, err := r.readTable(ctx, f.doc)
	if err != nil {
		return nil, err
	}
	table.Format = "cBioPortal clinical file"
	return []*join.Table{table}, nil
}
