package ingest

import (
	"cmp"
	"context"
	"slices"

	"workbench/internal/ingest/join"
	"workbench/internal/ingest/text"
)

// readCondensedSDRF reads Expression Atlas's long form: accession, array, assay, kind, name, value and perhaps a term.
func (r *reader) readCondensedSDRF(ctx context.Context, doc *document) error {
	const assay, kind, name, value = 2, 3, 4, 5
	rows, err := r.readRows(ctx, doc, nil)
	if err != nil {
		return err
	}
	assays := map[string]int{}
	var firstRows []text.Row
	for _, row := range rows {
		if len(row.Cells) <= value {
			return doc.errorf(row.Line, "the row has %d cells where a condensed SDRF has 6 or 7; download the file again", len(row.Cells))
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
			return doc.errorf(row.Line, "%v", errTooManyAnnotations)
		}
	}
	slices.SortStableFunc(built.columns, func(a, b join.Column) int { return cmp.Compare(a.Role, b.Role) })
	doc.table = newTable(doc, "condensed SDRF", rows[0].Line, firstRows)
	doc.table.Columns = slices.Concat(built.columns, []join.Column{{Name: "assay", Role: join.Name, Cells: columnOf(firstRows, assay)}})
	return nil
}
