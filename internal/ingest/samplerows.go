package ingest

import (
	"context"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// readSampleRows reads a table with one row a sample. Its columns of words and
// of clinical variables become annotations, since they must not predict the outcome.
func (r *reader) readSampleRows(ctx context.Context, doc *document, p plan, tables []*join.Table) error {
	p.values, p.texts = p.SplitColumns(p.id, r.columnFlags())
	loaded, texts, err := r.load(ctx, doc, p)
	if err != nil {
		return err
	}
	slots := items.Filter(items.Sequence(0, len(p.values)), func(slot int) bool {
		return p.Header[p.values[slot]] != "" || slices.ContainsFunc(loaded.rows, func(row gridRow) bool { return isPresent(row.values[slot]) })
	})

	if len(slots) == 0 || len(p.texts) > maxAnnotations {
		return doc.errorf(p.Line, "too few columns hold numbers; check the separator (--separator) and the direction (--samples-in)")
	}
	if err := loaded.firstFault(doc, p, slots); err != nil {
		return err
	}
	if err := r.keepRows(doc, loaded.rows, slots, join.NewIDs(idsOf(loaded.rows)).Fit(r.SampleColumn, tables...)); err != nil {
		return err
	}
	r.result.Features = r.nameFeatures(cohort.Pick(p.Header, cohort.Pick(p.values, slots)))
	if odd := items.Filter(layout.OddAtEnds(r.result.Features), func(name string) bool { return !heading.Has(r.KeepColumns, name) }); len(odd) > 0 {
		r.log.Warn("features", "taken as features, though named unlike the others: %s; --skip-column makes one an outcome", note.Few(odd))
	}
	if len(p.texts) > 0 {
		doc.tables = []*join.Table{embeddedTable(doc, p, loaded, texts)}
		r.log.Warn("columns set aside", "stored as annotations, not features: %s (--skip-column adds one, --keep-column makes one a feature)",
			note.Many(cohort.Pick(p.Header, p.texts)))
	}
	return nil
}

func (r *reader) keepRows(doc *document, rows []gridRow, slots []int, fit join.Fit) error {
	lines := map[string]int{}
	for i, row := range rows {
		switch first, repeated := lines[row.id]; {
		case row.id == "" && !slices.ContainsFunc(row.values, isPresent):
			continue
		case row.id == "":
			return doc.errorf(row.line, "the row holds values but no sample id; name the sample, or remove the row")
		case repeated:
			return doc.errorf(row.line, "sample %s is named twice, here and on line %d; rename or remove one", note.Quote(row.id), first)
		case !fit.Matched[i] && (heading.IsTotal(row.id) || heading.DescribesFeatures(row.id)):
			r.log.Warn("rows set aside", "%s is not a sample", note.Quote(row.id))
			continue
		}
		if len(slots) < len(row.values) {
			row.values = cohort.Pick(row.values, slots)
		}
		lines[row.id] = row.line
		r.result.Samples, r.result.Values = append(r.result.Samples, row.id), append(r.result.Values, row.values)
	}
	return nil
}

// embeddedTable holds the annotation columns of a matrix.
func embeddedTable(doc *document, p plan, loaded *grid, texts []text.Row) *join.Table {
	table := newTable(doc, "columns of the matrix", p.Line, texts)
	table.Plain, table.Key = true, "row label"
	table.Columns = []join.Column{{Name: table.Key, Cells: idsOf(loaded.rows)}}
	for i, column := range p.texts {
		table.Columns = append(table.Columns, join.Column{Name: p.Header[column], Cells: text.Column(texts, i)})
	}
	return table
}
