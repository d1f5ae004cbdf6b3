package ingest

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"workbench/internal/ingest/join"
	"workbench/internal/ingest/text"
)

// condensedSDRFFormat is Expression Atlas's long form: accession, array, assay, kind, name, value and perhaps a term.
var condensedSDRFFormat = format{byFirstRows: func(doc *document) content {
	first := doc.head[0]
	if strings.HasPrefix(first.Cells[0], "E-") && (first.Cell(3) == "characteristic" || first.Cell(3) == "factor") {
		return &condensedFile{doc}
	}
	return nil
}}

type condensedFile struct{ doc *document }

func (*condensedFile) holdsMatrix() bool { return false }

func (f *condensedFile) describe(ctx context.Context, r *reader) ([]*join.Table, error) {
	doc := f.doc
	const assay, kind, name, value = 2, 3, 4, 5
	rows, err := r.readRows(ctx, doc, nil)
	if err != nil {
		return nil, err
	}
	assays := map[string]int{}
	var firstRows []text.Row
	for _, row := range rows {
		if len(row.Cells) <= value {
			return nil, doc.errorf(row.Line,
				"the row has %d cells where a condensed SDRF has 6 or 7; download the file again", len(row.Cells))
		}
		if _, known := assays[row.Cells[assay]]; !known {
			assays[row.Cells[assay]], firstRows = len(firstRows), append(firstRows, row)
		}
	}
	built := keyedColumns{rows: len(assays)}
	for _, row := range rows {
		role := join.Outcome
		if row.Cells[kind] == "factor" {
			role = join.Factor
		}
		built.put(row.Cells[name], assays[row.Cells[assay]], row.Cells[value], role)
		if len(built.columns) > maxAnnotations || len(built.columns)*len(assays) > maxTableCells {
			return nil, doc.errorf(row.Line, "%v", errTooManyAnnotations)
		}
	}
	slices.SortStableFunc(built.columns, func(a, b join.Column) int { return cmp.Compare(a.Role, b.Role) })
	table := newTable(doc, "condensed SDRF", rows[0].Line, firstRows)
	table.Columns = slices.Concat(built.columns,
		[]join.Column{{Name: "assay", Role: join.Name, Cells: text.Column(firstRows, assay)}})
	return []*join.Table{table}, nil
}
