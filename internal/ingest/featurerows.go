package ingest

import (
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// countSummary matches the rows in which HTSeq and STAR count the reads of no gene.
var countSummary = lazy.Regexp(`^(__)?(no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique)$|^N_(unmapped|multimapping|noFeature|ambiguous)$`)

// featureRows leaves out the rows that sum up the others, which stand at either end.
func (r *reader) featureRows(doc *document, p plan, loaded *grid) ([]gridRow, error) {
	rows := loaded.rows
	if len(rows) > 0 && doc.kind == plainTable && (rows[0].id == "" || heading.NamesFeatures(rows[0].id)) && !slices.ContainsFunc(rows[0].values, isPresent) {
		rows = rows[1:] // a rule of dashes under the header, or the line that pandas gives to the ids' heading
	}
	end := len(rows)
	for last := end - 1; last >= 0; last-- {
		if id := rows[last].id; countSummary().MatchString(id) || heading.IsTotal(id) {
			end = last
		} else if !heading.IsStatistic(id) {
			break
		}
	}
	dropped, rows := idsOf(rows[end:]), rows[:end]
	for len(rows) > 0 && countSummary().MatchString(rows[0].id) {
		dropped, rows = append(dropped, rows[0].id), rows[1:]
	}
	if len(rows) == 0 {
		return nil, doc.errorf(p.line, "the table has a header and no rows of values; export or download it again")
	}
	if corner := p.header[p.id]; heading.NamesFeatures(corner) {
		if at := slices.IndexFunc(rows, func(row gridRow) bool { return row.id == corner }); at >= 0 {
			return nil, doc.errorf(rows[at].line, "the header comes again, as when files are pasted together; remove it")
		}
	}
	if len(dropped) > 0 {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.log.Warn("rows set aside", "totals, not features: %s", note.Few(dropped))
	}
	return rows, nil
}

// splitAnnotationRows takes the rows of clinical variables that stand straight
// under the header out of the plan, since they must not predict the outcome.
func splitAnnotationRows(doc *document, p *plan) ([]text.Row, error) {
	n := slices.IndexFunc(p.body, func(row text.Row) bool { return !heading.IsClinical(cell(row, p.id)) })
	if n <= 0 {
		return nil, nil
	}
	rows := p.body[:n]
	for _, row := range rows {
		if err := checkRow(doc, p.layout, row); err != nil {
			return nil, err
		}
	}
	p.skip, p.body = rows[n-1].Line, p.body[n:]
	return rows, nil
}

// keepAnnotationRows stores such rows as annotations of the samples.
func (r *reader) keepAnnotationRows(doc *document, p plan, rows []text.Row) {
	if len(rows) == 0 {
		return
	}
	samples := setOf(r.result.Samples)
	columns := filter(sequence(0, len(p.header)), func(column int) bool { return samples[p.header[column]] && column != p.id })
	doc.table = newTable(doc, "rows of the matrix", p.line, slices.Repeat(rows[:1], len(columns)))
	doc.table.Key = "column heading"
	doc.table.Columns = []join.Column{{Name: doc.table.Key, Role: join.KeyOnly, Cells: cohort.Pick(p.header, columns)}}
	for _, row := range rows {
		cells := make([]string, len(columns))
		for i, column := range columns {
			cells[i] = cell(row, column)
		}
		doc.table.Columns = append(doc.table.Columns, join.Column{Name: cell(row, p.id), Cells: cells})
	}
	r.log.Warn("rows set aside", "stored as annotations, not features: %s", note.Many(columnOf(rows, p.id)))
}
