package ingest

import (
	"context"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// readIfLong reads a table that has one value a row, and reports whether it is one. With --samples-in it is not.
func (r *reader) readIfLong(ctx context.Context, doc *document, tables []*join.Table) (bool, error) {
	l := doc.layout
	at := func(name string) int {
		if name == "" {
			return -1
		}
		return heading.Index(l.Header, name)
	}
	named := layout.LongColumns{Sample: at(r.SampleColumn), Feature: at(r.FeatureColumn), Value: at(r.ValueColumn)}
	flagged := named.Value >= 0 && (named.Sample >= 0 || named.Feature >= 0)
	if l.Guessed || !flagged && !l.IsLong() && (r.SamplesIn != "" || !l.MayBeLong()) {
		return false, nil
	}
	labels, err := r.readLongLabels(ctx, doc)
	if err != nil {
		return false, err
	}
	columns, isLong, err := l.FindLong(labels, named, func(names []string) layout.Axis {
		return r.axisOf(names, tables)
	})
	switch {
	case !isLong || err != nil:
		return isLong, doc.at(l.Line, err)
	case r.ValueColumn != "" && named.Value < 0:
		return true, doc.errorf(l.Line, "%s", note.NoColumn(r.ValueColumn, "--value-column", l.Header))
	case r.FeatureColumn != "" && named.Feature < 0:
		return true, doc.errorf(l.Line, "%s", note.NoColumn(r.FeatureColumn, "--feature-column", l.Header))
	}
	r.log.Add("format", "%s: table with one value a row (long format)", doc.shortName())
	return true, r.pivot(ctx, doc, labels, columns, nil)
}

// readLongLabels reads every column as labels. One with too many different texts to be ids, as the values
// have, is left with the empty text in every row.
func (r *reader) readLongLabels(ctx context.Context, doc *document) ([]layout.Labels, error) {
	const mostNames = 1 << 20
	p := plan{Table: doc.layout}
	labels, codes := make([]layout.Labels, len(p.Header)), make([]map[string]int32, len(p.Header))
	for column := range codes {
		codes[column] = map[string]int32{}
	}
	err := r.scan(ctx, doc, nil, func(reader *text.Reader) error {
		return p.eachRecord(doc, reader, func(record []byte, line int) error {
			if len(labels[0].Codes) == maxRows {
				return doc.errorf(line, "the table has more than %d rows, which is the limit; "+
					"reshape it to one column a sample", maxRows)
			}
			for at, column := 0, 0; column < len(labels); column++ {
				var cell []byte
				if at <= len(record) {
					cell, at = reader.Cut(record, at)
				}
				own := &labels[column]
				code, known := codes[column][string(cell)]
				if !known && codes[column] != nil {
					code = addLabel(own, codes[column], string(cell), reader.Decode(cell))
				}
				if len(own.Names) > mostNames {
					own.Names, codes[column], code = []string{""}, nil, 0
					clear(own.Codes)
				}
				own.Codes = append(own.Codes, code)
			}
			return nil
		})
	})
	return labels, err
}

// addLabel gives a cell the code of its decoded text, which another way of writing it may have already.
func addLabel(labels *layout.Labels, codes map[string]int32, written, decoded string) int32 {
	code, known := codes[decoded]
	if !known {
		code, labels.Names = int32(len(labels.Names)), append(labels.Names, decoded)
	}
	codes[written], codes[decoded] = code, code
	return code
}
