package ingest

import (
	"context"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/text"
)

// hasSamplesInRows gathers what layout.SamplesInRows needs, unless the flag or the corner settles it.
func (r *reader) hasSamplesInRows(
	ctx context.Context, doc *document, p plan, inHeader join.Fit, tables []*join.Table,
) (bool, error) {
	corner := p.Header[p.id]
	switch {
	case r.SamplesIn != "":
		return r.SamplesIn == "rows", nil
	case nodeReference().MatchString(heading.Squash(corner)), inHeader.Strong && heading.NamesFeatures(corner):
		return false, nil
	}
	rows := r.axisOf(p.Column(p.id), tables)
	if !inHeader.Strong && !rows.Fit.Strong && (len(tables) > 0 || !heading.NamesFeatures(corner)) {
		labels, err := r.readLabels(ctx, doc, p)
		if err != nil {
			return false, err
		}
		rows = r.axisOf(labels, tables)
	}
	columns := layout.Axis{Names: p.Header, Fit: inHeader, Headed: headsATable(p.Header, tables)}
	inRows, err := layout.SamplesInRows(corner, columns, rows, len(tables) > 0)
	return inRows, doc.at(p.Line, err)
}

// axisOf finds what the tables of annotations say of the names along one side of a matrix.
func (r *reader) axisOf(names []string, tables []*join.Table) layout.Axis {
	fit := join.NewIDs(names).Fit(r.SampleColumn, tables...)
	return layout.Axis{Names: names, Fit: fit, Headed: headsATable(names, tables)}
}

func headsATable(names []string, tables []*join.Table) bool {
	return slices.ContainsFunc(tables, func(t *join.Table) bool { return t.HasInHeader(names) })
}

// readLabels reads the first layout.LongTable labels of the rows.
func (r *reader) readLabels(ctx context.Context, doc *document, p plan) ([]string, error) {
	var labels []string
	err := r.scan(ctx, doc, nil, func(reader *text.Reader) error {
		for len(labels) < layout.LongTable {
			record, line, err := reader.NextRecord()
			if err != nil {
				return err
			}
			var label []byte
			for at, column := 0, 0; column <= p.id && at <= len(record); column++ {
				label, at = reader.Cut(record, at)
			}
			if line > p.Line {
				labels = append(labels, reader.Decode(label))
			}
		}
		return nil
	})
	return labels, err
}
