package ingest

import (
	"context"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// readSampleRows reads a table with one row a sample. Its columns of words and
// of clinical variables become annotations, since they must not predict the outcome.
func (r *reader) readSampleRows(ctx context.Context, doc *document, p plan, tables []*join.Table) error {
	for column, name := range p.header {
		switch cells := columnOf(p.body, column); {
		case column == p.id || p.isRowCounter(column):
		case containsFold(r.KeepColumns, name):
			p.values = append(p.values, column)
		case containsFold(r.SkipColumns, name) || heading.IsClinical(name) || isWordy(cells),
			column < leadingColumns && (heading.NamesSubjects(name) || heading.NamesSamples(name)) && !slices.ContainsFunc(cells, isFraction):
			p.texts = append(p.texts, column)
		default:
			p.values = append(p.values, column)
		}
	}
	loaded, texts, err := r.load(ctx, doc, p)
	if err != nil {
		return err
	}
	slots := filter(sequence(0, len(p.values)), func(slot int) bool {
		return p.header[p.values[slot]] != "" || slices.ContainsFunc(loaded.rows, func(row gridRow) bool { return isPresent(row.values[slot]) })
	})
	if len(slots) == 0 || len(p.texts) > maxAnnotations {
		return doc.errorf(p.line, "too few columns hold numbers; check the separator (--separator) and the direction (--samples-in)")
	}
	if err := loaded.firstFault(doc, p, slots); err != nil {
		return err
	}
	if err := r.keepRows(doc, loaded.rows, slots, join.NewIDs(idsOf(loaded.rows)).Fit(r.SampleColumn, tables...)); err != nil {
		return err
	}
	r.result.Features = r.nameFeatures(cohort.Pick(p.header, cohort.Pick(p.values, slots)))
	if odd := filter(oddAtEnds(r.result.Features), func(name string) bool { return !containsFold(r.KeepColumns, name) }); len(odd) > 0 {
		r.log.Warn("features", "taken as features, though named unlike the others: %s; --skip-column makes one an outcome", note.Few(odd))
	}
	if len(p.texts) > 0 {
		doc.table = embeddedTable(doc, p, loaded, texts)
		r.log.Warn("columns set aside", "stored as annotations, not features: %s (--skip-column adds one, --keep-column makes one a feature)",
			note.Many(cohort.Pick(p.header, p.texts)))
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
	table := newTable(doc, "columns of the matrix", p.line, texts)
	table.Plain, table.Key = true, "row label"
	table.Columns = []join.Column{{Name: table.Key, Cells: idsOf(loaded.rows)}}
	for i, column := range p.texts {
		table.Columns = append(table.Columns, join.Column{Name: p.header[column], Cells: columnOf(texts, i)})
	}
	return table
}

// oddAtEnds lists the names without a digit that stand before or after a series such as gene1, gene2…
func oddAtEnds(names []string) []string {
	first := slices.IndexFunc(names, hasDigit)
	if first < 0 {
		return nil
	}
	end := len(names)
	for !hasDigit(names[end-1]) {
		end--
	}
	if series := names[first:end]; seriesOf(series) == "" && !most(series, heading.IsFeatureID) {
		return nil
	}
	return slices.Concat(names[:first], names[end:])
}
