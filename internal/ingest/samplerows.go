package ingest

import (
	"context"
	"maps"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// readSampleRows reads a table with one row a sample. Its columns of text and
// of clinical variables become annotations, since they must not predict the outcome.
func (r *reader) readSampleRows(ctx context.Context, doc *document, p plan, tables []*join.Table) error {
	p.values, p.texts = p.SplitColumns(p.id, r.columnFlags())
	loaded, texts, err := r.load(ctx, doc, p)
	if err != nil {
		return err
	}
	if moved := r.annotationsAmong(p, loaded); len(moved) > 0 {
		p.values = slices.DeleteFunc(p.values, func(column int) bool { return moved[column] })
		p.texts = slices.Sorted(slices.Values(slices.AppendSeq(p.texts, maps.Keys(moved))))
		if loaded, texts, err = r.load(ctx, doc, p); err != nil {
			return err
		}
	}
	return r.keepSampleRows(doc, p, loaded, texts, tables)
}

// keepSampleRows makes the matrix from a grid with one row a sample, and annotations from its texts.
func (r *reader) keepSampleRows(doc *document, p plan, loaded *grid, texts []text.Row, tables []*join.Table) error {
	slots := items.Filter(items.Sequence(0, len(p.values)), func(slot int) bool { return loaded.isUsed(p, slot) })
	if len(loaded.rows) == 0 || len(slots) == 0 || len(p.texts) > maxAnnotations {
		return doc.errorf(p.Line, "too few columns hold numbers; "+
			"check the separator (--separator) and the direction (--samples-in)")
	}
	if err := loaded.firstFault(doc, p, slots); err != nil {
		return err
	}
	fit := join.NewIDs(idsOf(loaded.rows)).Fit(r.SampleColumn, tables...)
	if err := r.keepRows(doc, loaded.rows, slots, fit); err != nil {
		return err
	}
	r.result.Features = r.nameFeatures(cohort.Pick(p.Header, cohort.Pick(p.values, slots)))
	if len(p.texts) > 0 {
		doc.tables = []*join.Table{embeddedTable(doc, p, loaded, texts)}
		r.log.Warn("columns set aside", "stored as annotations, not features: %s "+
			"(--skip-column adds one, --keep-column makes one a feature)", note.Many(cohort.Pick(p.Header, p.texts)))
	}
	return nil
}

// isUsed is false of a value column that has neither a heading nor a value.
func (g *grid) isUsed(p plan, slot int) bool {
	return p.Header[p.values[slot]] != "" ||
		slices.ContainsFunc(g.rows, func(row gridRow) bool { return isPresent(row.values[slot]) })
}

// annotationsAmong finds the columns that were loaded as numbers and turn out to be annotations:
// those that mix numbers and text, and those that are unlike the features.
func (r *reader) annotationsAmong(p plan, loaded *grid) map[int]bool {
	moved := map[int]bool{}
	var mixed []string
	var numeric []layout.NumericColumn
	for slot, column := range p.values {
		switch name := p.Header[column]; {
		case loaded.faults[slot].isText() && !heading.Has(r.KeepColumns, name):
			moved[column], mixed = true, append(mixed, name)
		case loaded.isUsed(p, slot):
			numeric = append(numeric, layout.NumericColumn{Name: name, Position: column, Slot: slot})
		}
	}
	if len(mixed) > len(numeric) {
		return nil // So much text is a fault of some row, which the caller reports.
	}
	if len(mixed) > 0 {
		r.log.Warn("columns set aside", "these mix numbers and text: %s; if one is a feature, write NA for its text",
			note.Many(mixed))
	}
	for _, stranger := range r.findStrangers(numeric, loaded.values()) {
		moved[stranger.Position] = true
	}
	return moved
}

// findStrangers returns the columns that are to be annotations, and warns of those that may be.
func (r *reader) findStrangers(columns []layout.NumericColumn, rows [][]float64) []layout.NumericColumn {
	annotations, suspects := layout.Strangers(columns, rows)
	isOpen := func(i int) bool { return !heading.Has(r.KeepColumns, columns[i].Name) }
	var names []string
	for _, i := range items.Filter(suspects, isOpen) {
		names = append(names, columns[i].Name)
	}
	if len(names) > 0 {
		r.log.Warn("features", "taken as features, though unlike the others: %s; --skip-column makes one an outcome",
			note.Many(names))
	}
	return cohort.Pick(columns, items.Filter(annotations, isOpen))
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
			return doc.errorf(row.line, "sample %s is named twice, here and on line %d; rename or remove one",
				note.Quote(row.id), first)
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
