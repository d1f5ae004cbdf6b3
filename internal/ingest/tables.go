package ingest

import (
	"context"
	"fmt"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/missing"
	"workbench/internal/ingest/text"
)

// maxAnnotations limits the columns of one table.
const maxAnnotations = 5000

var errTooManyAnnotations = fmt.Errorf("there are more than %d annotations, which is the limit; if this is a matrix, give it without --outcomes", maxAnnotations)

func newTable(doc *document, format string, headerLine int, rows []text.Row) *join.Table {
	table := &join.Table{File: doc.Name, Label: doc.shortName(), Format: format, HeaderLine: headerLine, Semicolons: doc.dialect.Separator == ';', Workbook: doc.Sheet != nil}
	for _, row := range rows {
		table.Lines = append(table.Lines, row.Line)
	}
	return table
}

func plainTableOf(doc *document, rows []text.Row) *join.Table {
	table := newTable(doc, "table", doc.layout.line, rows)
	if doc.kind == clinicalTable {
		table.Format = "cBioPortal clinical file"
	}
	table.Plain = true
	for column, name := range doc.layout.header[:min(len(doc.layout.header), maxAnnotations)] {
		table.Columns = append(table.Columns, join.Column{Name: name, Cells: columnOf(rows, column)})
	}
	return table
}

// headTable is the start of a plain table, to see what it is about.
func headTable(doc *document) *join.Table {
	table := plainTableOf(doc, doc.layout.body)
	table.Columns = table.Columns[:min(len(table.Columns), 10)]
	return table
}

func checkRow(doc *document, l layout, row text.Row) error {
	if err := l.checkWidth(len(row.Cells), len(trimmed(row.Cells)), doc.dialect); err != nil {
		return doc.errorf(row.Line, "%v", err)
	}
	return nil
}

// readBody reads the rows below a table's header as text.
func (r *reader) readBody(ctx context.Context, doc *document) ([]text.Row, error) {
	l := doc.layout
	if l.err != nil {
		return nil, l.err
	}
	if len(l.header) > maxAnnotations {
		return nil, doc.errorf(l.line, "%v", errTooManyAnnotations)
	}
	rows, err := r.readRows(ctx, doc, nil)
	if err != nil {
		return nil, err
	}
	rows = filter(rows, func(row text.Row) bool { return row.Line > l.line && !isRemark(row.Cells) })
	if doc.kind == plainTable {
		rows = doc.withoutFootnotes(rows)
	}
	for _, row := range rows {
		if err := checkRow(doc, l, row); err != nil {
			return nil, err
		}
	}
	if len(rows) == 0 {
		return nil, doc.errorf(l.line, "the table has a header and no rows; export it again")
	}
	return rows, nil
}

func withoutMissing(cells []string) []string {
	for i, content := range cells {
		if missing.Is(content) {
			cells[i] = ""
		}
	}
	return cells
}

func tablesOf(docs []*document) []*join.Table {
	var tables []*join.Table
	for _, doc := range docs {
		if doc.table != nil {
			tables = append(tables, doc.table)
		}
	}
	return tables
}

// readTables reads the annotations of every document that is not a matrix.
func (r *reader) readTables(ctx context.Context, groups [][]*document, matrix candidate) error {
	all := slices.Concat(groups...)
	wanted, err := chooseSheets(all, r.OutcomesSheet, "--outcomes-sheet")
	if err != nil {
		return err
	}
	hasClinical := slices.ContainsFunc(all, func(doc *document) bool { return doc.kind == clinicalTable })
	for _, doc := range wanted {
		isMatrix := len(matrix.docs) > 0 && doc.identity() == matrix.docs[0].identity()
		switch {
		case doc.kind == sdrf && len(matrix.docs) > 0:
			declareKey(doc, matrix)
		case isMatrix && doc.outcomes && doc.Named && doc.kind == plainTable:
			return fmt.Errorf("%s is given as both the matrix and the outcomes; if it has a row a sample, leave out --outcomes and name each outcome with --skip-column", doc.Name)
		case doc.claimed && !isMatrix:
			doc.table = nil
		case doc.table != nil || isMatrix || doc.kind == idf || doc.kind == quantitationMatrix:
		case doc.kind == gct:
			err = r.readGCTAnnotations(ctx, doc)
		case doc.kind == plainTable && !doc.Named && (hasClinical || len(doc.layout.header) > 0 && heading.NamesFeatures(doc.layout.header[0])):
			r.ignore(doc, "not about samples")
		default:
			err = r.readPlainTable(ctx, doc)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readGCTAnnotations(ctx context.Context, doc *document) error {
	head, err := r.readGCTHead(ctx, doc)
	if doc.table = head.table; err == nil && head.table == nil && doc.Named {
		return fmt.Errorf("%s has no column annotations; give the outcomes as a table with one row a sample", doc.Name)
	}
	return err
}

// readPlainTable reads a table of annotations. One that merely lies in a folder
// or a workbook may be anything, so its faults count only if it turns out to name samples.
func (r *reader) readPlainTable(ctx context.Context, doc *document) error {
	rows, err := r.readBody(ctx, doc)
	switch {
	case err == nil:
		doc.table = plainTableOf(doc, rows)
		doc.table.MayTurn = doc.Named && len(rows) <= maxAnnotations/10 && !heading.NamesFeatures(doc.layout.header[0])
	case doc.Named || doc.kind == clinicalTable || ctx.Err() != nil:
		return err
	default:
		doc.fault = err
	}
	return nil
}
