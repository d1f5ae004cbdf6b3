package ingest

import (
	"context"
	"fmt"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/rdata"
)

// readAnnotations offers every table that may describe samples, or those of the object that --object names.
func (f *rFile) readAnnotations(_ context.Context, r *reader) ([]*join.Table, error) {
	object := r.Object
	if !f.file.Has(object) { // The flag may be meant for the file of the matrix.
		object = ""
	}
	parts, err := f.file.Outcomes(object)
	switch {
	case err != nil && f.doc.Named:
		return nil, f.named(err)
	case err != nil:
		r.ignore(f.doc, "no table of samples")
	}
	if likely := items.Filter(parts, mayDescribeSamples); len(likely) > 0 {
		parts = likely
	}
	if object != r.Object && len(parts) > 1 {
		r.log.Warn("object", "%s has no object %s (--object), so all its tables were tried",
			f.doc.shortName(), note.Quote(r.Object))
	}
	var tables []*join.Table
	for _, part := range parts {
		table, err := f.annotationTable(part)
		if err != nil {
			return nil, err
		}
		table.MayTurn = len(parts) == 1 && !part.Keyed && part.Rows <= maxAnnotations/10
		tables = append(tables, table)
	}
	return tables, nil
}

// mayDescribeSamples is false of a table that is too large for that, or is named or headed as one about features.
func mayDescribeSamples(part rdata.Part) bool {
	if part.Keyed {
		return true
	}
	return checkTableSize(part.Table) == nil && !namesFeatureTable(part.Name) &&
		!heading.NamesFeatures(part.Columns[0].Name)
}

func checkTableSize(table *rdata.Table) error {
	switch {
	case len(table.Columns) > maxAnnotations:
		return errTooManyAnnotations
	case table.Rows*len(table.Columns) > maxTableCells:
		return errTableTooBig
	}
	return nil
}

// annotationTable gives a table the cells that write.csv would: first its row names or
// numbers, without a heading. Lines count as they would in that file, from the header.
func (f *rFile) annotationTable(part rdata.Part) (*join.Table, error) {
	table := &join.Table{
		File: withinFile(f.doc.Name, part), Label: f.label(part), Format: "R " + note.Quote(part.Class),
		HeaderLine: 1, Lines: items.Sequence(2, part.Rows+2), SetAside: part.SetAside,
		Plain: !part.Keyed, Workbook: true, // As in a workbook, real numbers have a point.
	}
	if err := checkTableSize(part.Table); err != nil {
		return nil, fmt.Errorf("%s: %w", table.File, err)
	}
	table.Columns = []join.Column{{Cells: tidied(part.Rows, part.RowName)}}
	if part.Keyed {
		table.Key = "row names"
		table.Columns[0].Name, table.Columns[0].Role = table.Key, join.KeyOnly
	}
	for i, name := range tidiedNames(part.Table) {
		table.Columns = append(table.Columns, join.Column{Name: name, Cells: tidied(part.Rows, part.Columns[i].Cell)})
	}
	return table, nil
}
