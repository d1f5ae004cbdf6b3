package ingest

import (
	"context"

	"workbench/internal/cohort"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
)

// readQuantitations takes one column of each sample. Both lists are by column; one without a sample is "".
func (r *reader) readQuantitations(ctx context.Context, doc *document, p plan, samples, quantitations []string) error {
	columns := items.Filter(items.Sequence(0, len(samples)), func(column int) bool { return samples[column] != "" })
	aside := items.Filter(items.Sequence(0, len(samples)), func(column int) bool {
		return samples[column] == "" && column != p.id
	})
	if len(aside) > 0 {
		r.log.Add("columns set aside", "%s", note.Many(cohort.Pick(p.Header, aside)))
	}
	names, kinds := join.Distinct(cohort.Pick(samples, columns)), join.Distinct(cohort.Pick(quantitations, columns))
	if len(names) == len(columns) && len(kinds) > 1 && r.ValueColumn == "" {
		r.log.Warn("value column", "each sample has one column, but they are of different kinds: %s", note.Few(kinds))
		p.values = columns
	} else {
		chosen, err := r.chooseQuantitation(doc, p.Table, columns, quantitations, r.ValueColumn)
		if err != nil {
			return err
		}
		p.values = items.Filter(columns, func(column int) bool { return quantitations[column] == chosen })
		if have := items.Set(cohort.Pick(samples, p.values)); len(have) < len(names) {
			return doc.errorf(p.Line, "no column of %s for %s; choose another with --value-column",
				note.Quote(chosen), note.Few(items.Filter(names, func(name string) bool { return !have[name] })))
		}
	}
	_, err := r.readColumns(ctx, doc, p, cohort.Pick(samples, p.values))
	return err
}

// chooseQuantitation picks the expression value among the quantitations of the given columns, and notes it.
func (r *reader) chooseQuantitation(
	doc *document, l layout.Table, columns []int, quantitations []string, named string,
) (string, error) {
	chosen, err := l.ChooseQuantitation(columns, quantitations, named)
	if err != nil {
		return "", doc.at(l.Line, err)
	}
	others := cohort.Without(join.Distinct(cohort.Pick(quantitations, columns)), []string{chosen})
	if len(others) > 0 {
		r.log.Add("value column", "%s; set aside: %s", note.Quote(chosen), note.Few(others))
	} else {
		r.log.Add("value column", "%s", note.Quote(chosen))
	}
	return chosen, nil
}
