package ingest

import (
	"context"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/text"
)

// quantitationFormat is a MAGE-TAB matrix, whose first header row names samples and whose second names quantitations.
var quantitationFormat = format{byFirstRows: func(doc *document) content {
	for at := 1; at < len(doc.head); at++ {
		if isQuantitationRow(doc.head[at-1], doc.head[at]) {
			return &quantitationFile{doc, at}
		}
	}
	return nil
}}

var (
	reporterHeading = lazy.Regexp(`^(reporter|composite(element|sequence))(ref|identifier|name)$`)
	nodeReference   = lazy.Regexp(`^(hybridi[sz]ation|scan|assay|normali[sz]ation|(labeled)?extract|sample|source)ref$`)
)

// isQuantitationRow recognises the second of the two header rows of a MAGE-TAB matrix.
func isQuantitationRow(above, row text.Row) bool {
	names := text.Trimmed(row.Cells[1:])
	if len(names) == 0 || above.IsComment() || slices.ContainsFunc(names, number.Is) {
		return false
	}
	if reporterHeading().MatchString(heading.Squash(row.Cells[0])) {
		return nodeReference().MatchString(heading.Squash(above.Cells[0])) ||
			(len(names) > 1 && len(text.Trimmed(above.Cells)) > len(names))
	}
	return nodeReference().MatchString(heading.Squash(above.Cells[0])) && layout.IsWordy(names)
}

type quantitationFile struct {
	doc *document
	at  int // the second header row, in the document's head
}

func (*quantitationFile) holdsMatrix() bool { return true }

func (q *quantitationFile) planSample(r *reader) (plan, error) {
	return r.guessSamplePlan(q.doc, q.table())
}

func (q *quantitationFile) table() layout.Table {
	return layout.Below(q.doc.head[q.at], q.doc.head, q.doc.dialect)
}

func (q *quantitationFile) readMatrix(ctx context.Context, r *reader, _ []*join.Table) error {
	doc, p := q.doc, plan{Table: q.table()}
	if err := r.refuseSamplesInRows(doc); err != nil {
		return err
	}
	samples := text.Trimmed(doc.head[q.at-1].Cells)
	if len(samples) != len(p.Header) {
		return doc.errorf(p.Line,
			"the two header rows have %d and %d cells; give each column a sample and a quantitation",
			len(samples), len(p.Header))
	}
	r.log.Add("format", "%s: MAGE-TAB matrix with two header rows", doc.shortName())
	return r.readQuantitations(ctx, doc, p, slices.Concat([]string{""}, samples[1:]), p.Header)
}
