package ingest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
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
		if cohort.SpellsMissing(content) {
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

// annotate joins every table to the samples.
func (r *reader) annotate(ctx context.Context, groups [][]*document, samples []string, known []cohort.Annotation) error {
	docs := slices.Concat(groups...)
	tables := tablesOf(docs)
	if err := r.checkSampleColumn(docs); err != nil {
		return err
	}
	for _, doc := range filter(docs, func(doc *document) bool { return doc.fault != nil }) {
		if looksLikeAnnotations(doc.layout) && len(doc.layout.body) == 0 || len(join.NewIDs(samples).Fit(r.SampleColumn, headTable(doc)).Matched) > 0 {
			return doc.fault
		}
		r.log.Warn("files not used", "%v", doc.fault)
	}
	settings := join.Settings{SampleColumn: r.SampleColumn, Decimal: marksByName[r.OutcomesDecimal], Fallback: marksByName[r.Decimal]}
	joiner := join.NewJoiner(samples, settings, &r.log)
	joiner.Known = known
	unmatched, err := joiner.JoinAll(ctx, tables)
	if err != nil {
		return err
	}
	for _, group := range groups {
		if err := r.settleGroup(ctx, group, unmatched); err != nil {
			return err
		}
	}
	r.result.Annotations = joiner.Annotations
	r.takeTitle(ctx, docs)
	r.reportOutcomes(known)
	return nil
}

func (r *reader) checkSampleColumn(docs []*document) error {
	tables := tablesOf(docs)
	if r.SampleColumn == "" || len(tables) == 0 || slices.ContainsFunc(docs, func(doc *document) bool {
		return (doc.table != nil && doc.table.Column(r.SampleColumn) != nil) || (doc.used && containsFold(doc.layout.header, r.SampleColumn))
	}) {
		return nil
	}
	last := tables[len(tables)-1]
	return fmt.Errorf("%s:%d: no column is called %s (--sample-column); the columns are %s",
		last.File, last.HeaderLine, note.Quote(r.SampleColumn), note.Many(last.Names()))
}

// settleGroup records the tables that joined. One that did not is an error if it
// was plainly meant for these samples and nothing that came with it joined.
func (r *reader) settleGroup(ctx context.Context, docs []*document, unmatched []*join.NoMatchError) error {
	var refusal error
	joined := false
	for _, doc := range filter(docs, func(doc *document) bool { return doc.table != nil }) {
		at := slices.IndexFunc(unmatched, func(e *join.NoMatchError) bool { return e.File == doc.table.File })
		switch {
		case at < 0:
			joined = true
			r.use(ctx, doc, "annotations")
			r.reportText(doc)
			if doc.table.Dyes != nil {
				r.log.Warn("two dyes", "%s: a two-colour array belongs to two extracts; where the SDRF gives them different values, both are stored, as NAME (DYE)", doc.shortName())
			}
			continue
		case doc.Named && doc.kind == plainTable:
			return unmatched[at]
		case refusal == nil && (doc.outcomes || doc.kind != plainTable || looksLikeAnnotations(doc.layout)):
			refusal = unmatched[at]
		}
		r.log.Warn("files not used", "%s names none of the samples", doc.shortName())
	}
	if joined {
		return nil
	}
	if len(docs) > 0 && docs[0].outcomes && !slices.ContainsFunc(docs, func(doc *document) bool { return doc.kind == gct }) {
		return cmp.Or(refusal, docs[0].fault, errors.New(docs[0].Name+" holds no table of annotations; give a table with one row a sample"))
	}
	return refusal
}

func countNumbers(annotation cohort.Annotation) int {
	numbers := 0
	for _, cell := range annotation.Cells {
		if cell.IsNumber() {
			numbers++
		}
	}
	return numbers
}

func (r *reader) reportOutcomes(known []cohort.Annotation) {
	var numeric []string
	names := map[string]bool{}
	for _, annotation := range r.result.Annotations {
		if numbers := countNumbers(annotation); numbers > 0 {
			names[cohort.FoldName(annotation.Name)] = true
			numeric = append(numeric, fmt.Sprintf("%s (%d)", note.Quote(annotation.Name), numbers))
		}
	}
	switch {
	case len(numeric) > 0:
		r.log.Add("outcomes", "%d of %s hold numbers: %s", len(numeric), note.Count(len(r.result.Annotations), "annotation"), note.Phrases(numeric))
	case len(known) > 0:
	case len(r.result.Annotations) == 0:
		r.log.Warn("outcomes", "there are no annotations, so no numeric outcome to analyse; add some with --outcomes FILE")
	default:
		r.log.Warn("outcomes", "no numeric outcome was found among the annotations; add one with --outcomes FILE")
	}
	leaks := filter(r.result.Features, func(id string) bool { return names[cohort.FoldName(id)] || (len(id) == 3 && heading.IsClinical(id)) })
	if len(leaks) > 0 {
		r.log.Warn("features", "named like an outcome: %s; if they are outcomes, take them out of the matrix, or they will predict themselves", note.Few(leaks))
	}
}
