package ingest

import (
	"context"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
)

// readSampleColumns reads a table with one column a sample, among other columns.
func (r *reader) readSampleColumns(ctx context.Context, doc *document, p plan, matched map[int]bool) error {
	judge := layout.NewColumnJudge(p.Table, p.id, matched, r.columnFlags())
	p.values = judge.Candidates
	loaded, _, err := r.load(ctx, doc, p)
	if err != nil {
		return err
	}
	slots, unsure, err := judge.Samples(loaded.values())
	if err != nil {
		return doc.at(p.Line, err)
	}
	columns := cohort.Pick(p.values, slots)
	var aside, doubtful []string
	for column, name := range p.Header {
		_, kept := slices.BinarySearch(columns, column)
		_, numeric := slices.BinarySearch(p.values, column)
		if !kept && column != p.id && name != "" {
			aside = append(aside, name)
			if numeric {
				doubtful = append(doubtful, name)
			}
		}
	}
	if len(aside) > 0 {
		r.log.Add("columns set aside", "%s; feature ids are from column %d, %s",
			note.Many(aside), p.id+1, note.Quote(p.Header[p.id]))
	}
	if len(doubtful) > 0 {
		r.log.Warn("columns set aside", "numeric, but unlike the samples: %s; --keep-column makes one a sample",
			note.Many(doubtful))
	}
	if len(unsure) > 0 {
		r.log.Warn("sample columns",
			"taken as samples, though named unlike the others: %s; --skip-column leaves one out", note.Few(unsure))
	}
	return r.keepColumns(ctx, doc, p, loaded, slots, cohort.Pick(p.Header, columns))
}
