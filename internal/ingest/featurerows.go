package ingest

import (
	"slices"
	"strings"
	"unicode"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// featureRows leaves out the rows that sum up the others.
func (r *reader) featureRows(doc *document, p plan, loaded *grid) ([]gridRow, error) {
	rows := loaded.rows
	if len(rows) > 0 && doc.isPlain() && !slices.ContainsFunc(rows[0].values, isPresent) {
		// This is a rule of dashes under the header, or the line that pandas gives to the ids' heading.
		if id := rows[0].id; id == "" || heading.NamesFeatures(id) && !spellsItsGaps(p) {
			rows = rows[1:]
		}
	}
	rows = items.Without(rows, r.summaryRows(idsOf(rows)))
	if len(rows) == 0 {
		return nil, doc.errorf(p.Line, "the table has a header and no rows of values; export or download it again")
	}
	if corner := p.Header[p.id]; heading.NamesFeatures(corner) {
		if at := slices.IndexFunc(rows, func(row gridRow) bool { return row.id == corner }); at >= 0 {
			return nil, doc.errorf(rows[at].line,
				"the header comes again, as when files are pasted together; remove it")
		}
	}
	return rows, nil
}

// spellsItsGaps reports whether the first row has a word such as NA where its values would be.
func spellsItsGaps(p plan) bool {
	return len(p.Body) > 0 && len(p.values) > 0 && strings.ContainsFunc(p.Body[0].Cell(p.values[0]), unicode.IsLetter)
}

// summaryRows finds the rows that sum up the others, and warns of them.
func (r *reader) summaryRows(ids []string) []int {
	summaries := layout.SummaryRows(ids)
	if len(summaries) > 0 {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.log.Warn("rows set aside", "totals, not features: %s", note.Few(cohort.Pick(ids, summaries)))
	}
	return summaries
}

// splitAnnotationRows takes the rows of clinical variables that stand straight
// under the header out of the plan, since they must not predict the outcome.
func splitAnnotationRows(doc *document, p *plan) ([]text.Row, error) {
	n := p.AnnotationRows(p.id)
	if n == 0 {
		return nil, nil
	}
	rows := p.Body[:n]
	for _, row := range rows {
		if err := checkRow(doc, p.Table, row); err != nil {
			return nil, err
		}
	}
	p.skip, p.Body = rows[n-1].Line, p.Body[n:]
	return rows, nil
}

// keepAnnotationRows stores such rows as annotations of the samples.
func (r *reader) keepAnnotationRows(doc *document, p plan, rows []text.Row) {
	if len(rows) == 0 {
		return
	}
	samples := items.Set(r.result.Samples)
	columns := items.Filter(items.Sequence(0, len(p.Header)), func(column int) bool {
		return samples[p.Header[column]] && column != p.id
	})
	table := newTable(doc, "rows of the matrix", p.Line, slices.Repeat(rows[:1], len(columns)))
	table.Key = "column heading"
	table.Columns = []join.Column{{Name: table.Key, Role: join.KeyOnly, Cells: cohort.Pick(p.Header, columns)}}
	for _, row := range rows {
		cells := make([]string, len(columns))
		for i, column := range columns {
			cells[i] = row.Cell(column)
		}
		table.Columns = append(table.Columns, join.Column{Name: row.Cell(p.id), Cells: cells})
	}
	doc.tables = []*join.Table{table}
	r.log.Warn("rows set aside", "stored as annotations, not features: %s", note.Many(text.Column(rows, p.id)))
}
