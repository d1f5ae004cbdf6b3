package ingest

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/text"
)

// maxAnnotations limits the columns of one table.
const maxAnnotations = 5000

var errTooManyAnnotations = fmt.Errorf("there are more than %d annotations, which is the limit; "+
	"if this is a matrix, give it without --outcomes", maxAnnotations)

func newTable(doc *document, format string, headerLine int, rows []text.Row) *join.Table {
	table := &join.Table{File: doc.Name, Label: doc.shortName(), Format: format, HeaderLine: headerLine,
		Semicolons: doc.dialect.Separator == ';', Workbook: doc.Sheet != nil}
	for _, row := range rows {
		table.Lines = append(table.Lines, row.Line)
	}
	return table
}

func plainTableOf(doc *document, rows []text.Row) *join.Table {
	table := newTable(doc, "table", doc.layout.Line, rows)
	table.Plain = true
	// REDCap gives a record a row for each event and each repeat of a form.
	table.Wide = slices.ContainsFunc(doc.layout.Header, func(name string) bool {
		return strings.HasPrefix(name, "redcap_")
	})
	for column, name := range doc.layout.Header[:min(len(doc.layout.Header), maxAnnotations)] {
		table.Columns = append(table.Columns, join.Column{Name: name, Cells: text.Column(rows, column)})
	}
	return table
}

// headTable is the start of a plain table, to see what it is about.
func headTable(doc *document) *join.Table {
	table := plainTableOf(doc, doc.layout.Body)
	table.Columns = table.Columns[:min(len(table.Columns), 10)]
	return table
}

func checkRow(doc *document, l layout.Table, row text.Row) error {
	if err := l.CheckWidth(len(row.Cells), len(text.Trimmed(row.Cells)), doc.dialect); err != nil {
		return doc.errorf(row.Line, "%v", err)
	}
	return nil
}

// readBody reads the rows below a table's header as text.
func (r *reader) readBody(ctx context.Context, doc *document) ([]text.Row, error) {
	l := doc.layout
	if doc.layoutErr != nil {
		return nil, doc.layoutErr
	}
	if len(l.Header) > maxAnnotations {
		return nil, doc.errorf(l.Line, "%v", errTooManyAnnotations)
	}
	rows, err := r.readRows(ctx, doc, nil)
	if err != nil {
		return nil, err
	}
	rows = items.Filter(rows, func(row text.Row) bool { return row.Line > l.Line && !row.IsRemark() })
	if doc.isPlain() {
		rows = doc.withoutFootnotes(rows)
	}
	for _, row := range rows {
		if err := checkRow(doc, l, row); err != nil {
			return nil, err
		}
	}
	if len(rows) == 0 {
		return nil, doc.errorf(l.Line, "the table has a header and no rows; export it again")
	}
	return rows, nil
}

// readTable reads a table of annotations whose headings have no fixed meaning.
func (r *reader) readTable(ctx context.Context, doc *document) (*join.Table, error) {
	rows, err := r.readBody(ctx, doc)
	if err != nil {
		return nil, err
	}
	table := plainTableOf(doc, rows)
	table.MayTurn = doc.Named && len(rows) <= maxAnnotations/10 && !heading.NamesFeatures(doc.layout.Header[0])
	return table, nil
}

func tablesOf(docs []*document) []*join.Table {
	var tables []*join.Table
	for _, doc := range docs {
		tables = append(tables, doc.tables...)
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
	if len(matrix.docs) > 0 {
		for _, study := range studiesOf(wanted) {
			study.declareKey(matrix)
		}
	}
	complete := slices.ContainsFunc(all, func(doc *document) bool { return doc.complete })
	for _, doc := range wanted {
		isMatrix := len(matrix.docs) > 0 && doc.identity() == matrix.docs[0].identity()
		source, annotates := doc.content.(annotationSource)
		aboutFeatures := len(doc.layout.Header) > 0 && heading.NamesFeatures(doc.layout.Header[0])
		switch {
		case isMatrix && doc.outcomes && doc.Named && doc.isPlain():
			return fmt.Errorf("%s is given as both the matrix and the outcomes; if it has a row a sample, "+
				"leave out --outcomes and name each outcome with --skip-column", doc.Name)
		case doc.claimed && !isMatrix && !is[fileIndex](doc):
			doc.tables = nil
		case isMatrix || !annotates:
		case doc.isPlain() && !doc.Named && (complete || aboutFeatures):
			r.ignore(doc, "not about samples")
		default:
			if doc.tables, err = source.readAnnotations(ctx, r); err != nil {
				return err
			}
		}
	}
	return nil
}
