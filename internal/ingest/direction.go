package ingest

import (
	"context"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// hasSamplesInRows decides from where the annotations' ids appear, and failing that from the headings and the shape.
func (r *reader) hasSamplesInRows(ctx context.Context, doc *document, p plan, inHeader join.Fit, tables []*join.Table) (bool, error) {
	corner := p.header[p.id]
	switch {
	case r.SamplesIn != "":
		return r.SamplesIn == "rows", nil
	case nodeReference().MatchString(heading.Squash(corner)), inHeader.Strong && heading.NamesFeatures(corner):
		return false, nil
	}
	labels := columnOf(p.body, p.id)
	inRows := join.NewIDs(labels).Fit(r.SampleColumn, tables...)
	if !inHeader.Strong && !inRows.Strong && (len(tables) > 0 || !heading.NamesFeatures(corner)) {
		var err error
		if labels, err = r.readLabels(ctx, doc, p); err != nil {
			return false, err
		}
		inRows = join.NewIDs(labels).Fit(r.SampleColumn, tables...)
	}
	headed := func(ids []string) bool {
		return slices.ContainsFunc(tables, func(t *join.Table) bool { return t.HasInHeader(ids) })
	}
	saysSamples := heading.NamesSamples(corner) || heading.NamesSubjects(corner)
	var doubt string
	switch header, rows := len(inHeader.Matched) > 0, len(inRows.Matched) > 0; {
	case header && rows && inHeader.Strong != inRows.Strong:
		return inRows.Strong, nil
	case header && rows && inHeader.Numbers != inRows.Numbers:
		return inHeader.Numbers, nil
	case header && rows:
		doubt = "the outcomes' ids appear both in the header and in the first column"
	case rows:
		return !heading.NamesFeatures(corner) || (inRows.Strong && !inRows.Numbers), nil
	case header || headed(p.header):
	case headed(labels), saysSamples && len(p.header) > len(labels):
		return true, nil
	case heading.NamesFeatures(corner), most(labels, heading.IsFeatureID), most(p.header, heading.IsSampleID):
	case most(p.header, heading.IsFeatureID), most(labels, heading.IsSampleID):
		return true, nil
	case len(tables) > 0: // a join would fail either way, and show the ids
	case saysSamples && len(labels) < longTable:
		doubt = "the first column is headed " + note.Quote(corner) + " and no outcomes show which ids are samples"
	case len(p.header) > wideTable && len(p.header) > 2*len(labels):
		doubt = "the table is far wider than long and no outcomes show which ids are samples"
	}
	if doubt != "" {
		return false, doc.errorf(p.line, "%s, so the samples may be in rows or in columns; settle it with --samples-in rows or --samples-in columns", doubt)
	}
	return false, nil
}

// More columns than wideTable are likelier features; more rows than longTable are surely features.
const wideTable, longTable = 100, 5000

// readLabels reads the first longTable labels of the rows.
func (r *reader) readLabels(ctx context.Context, doc *document, p plan) ([]string, error) {
	var labels []string
	err := r.scan(ctx, doc, nil, func(reader *text.Reader) error {
		for len(labels) < longTable {
			record, line, err := reader.NextRecord()
			if err != nil {
				return err
			}
			var label []byte
			for at, column := 0, 0; column <= p.id && at <= len(record); column++ {
				label, at = reader.Cut(record, at)
			}
			if line > p.line {
				labels = append(labels, reader.Decode(label))
			}
		}
		return nil
	})
	return labels, err
}
