package ingest

import (
	"context"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// readPlainMatrix reads any table with one header row, with samples in columns or in rows.
func (r *reader) readPlainMatrix(ctx context.Context, doc *document, tables []*join.Table) error {
	p := plan{layout: doc.layout}
	if p.err != nil {
		return p.err
	}
	if len(p.body) == 0 {
		return doc.errorf(p.line, "the table has a header and no rows of values; export or download it again")
	}
	var err error
	if p.id, err = r.namedIDColumn(doc, p.layout, idColumn(p.layout)); err != nil {
		return err
	}
	if at := indexFold(p.header, r.SampleColumn); r.SampleColumn != "" && at >= 0 && (r.SamplesIn == "rows" || isWordy(columnOf(p.body, at))) {
		p.id = at
	}
	inHeader := join.NewIDs(p.header).Fit(r.SampleColumn, tables...)
	if p.guessed && (!inHeader.Strong || inHeader.Matched[p.id] || 2*len(inHeader.Matched) < len(p.header)-2) {
		return doc.errorf(p.line, "the table has no header: its first row holds values (%s), not sample names; "+
			"add a line that names the columns, or give --header-line %d if these are the names", note.Few(p.header), p.line)
	}
	if p.id < 0 || (inHeader.Matched[p.id] && !heading.NamesIDs(p.header[p.id])) {
		return doc.errorf(p.line, "no column holds ids, only values; add a column of ids, or name it with --feature-column")
	}
	if err := r.checkColumnFlags(doc, p.line, p.header); err != nil {
		return err
	}
	if isLongFormat(p.layout) {
		return doc.errorf(p.line, "the table has one value a row (long format); reshape it to one column a sample")
	}
	inRows, err := r.hasSamplesInRows(ctx, doc, p, inHeader, tables)
	if err != nil {
		return err
	}
	if inRows {
		r.log.Add("format", "%s: table with samples in rows", doc.shortName())
		return r.readSampleRows(ctx, doc, p, tables)
	}
	format := plainFormat(doc)
	r.log.Add("format", "%s: %s with samples in columns", doc.shortName(), format)
	if format == featureCounts {
		r.log.Warn("raw counts", "featureCounts writes raw counts; analyse them with --transform log-cpm")
	}
	if samples, quantitations, ok := splitHeadings(p, r.ValueColumn, inHeader); ok {
		return r.readQuantitations(ctx, doc, p, samples, quantitations)
	}
	if r.ValueColumn != "" {
		return doc.errorf(p.line, "no heading ends in %s (--value-column); the columns are %s", note.Quote(r.ValueColumn), note.Many(p.header))
	}
	return r.readSampleColumns(ctx, doc, p, inHeader.Matched)
}

const featureCounts = "featureCounts table"

func plainFormat(doc *document) string {
	switch header := doc.layout.header; {
	case strings.Contains(strings.Join(doc.head[0].Cells, " "), "Program:featureCounts"),
		header[0] == "Geneid" && slices.Contains(header, "Length"):
		return featureCounts
	case header[0] == "Hugo_Symbol" || header[0] == "Entrez_Gene_Id":
		return "cBioPortal matrix"
	case header[0] == "Gene ID" && slices.Contains(header, "Gene Name"):
		return "Expression Atlas matrix"
	case doc.layout.shifted:
		return "R write.table matrix"
	case doc.Sheet != nil:
		return "xlsx worksheet"
	}
	return "delimited table"
}

func isLongFormat(l layout) bool {
	return len(l.header) <= 6 && slices.ContainsFunc(l.header, heading.NamesFeatures) &&
		slices.ContainsFunc(sequence(0, len(l.header)), func(column int) bool {
			return heading.NamesSamples(l.header[column]) && isWordy(columnOf(l.body, column))
		})
}

// checkColumnFlags refuses a misspelt name, which would otherwise do nothing.
func (r *reader) checkColumnFlags(doc *document, line int, header []string) error {
	for _, name := range slices.Concat(r.SkipColumns, r.KeepColumns) {
		if !containsFold(header, name) {
			return doc.errorf(line, "no column is called %s (--skip-column, --keep-column); the columns are %s", note.Quote(name), note.Many(header))
		}
	}
	return nil
}

// hasSamplesInRows decides from where the annotations' ids appear, and failing that from the headings and the shape.
func (r *reader) hasSamplesInRows(ctx context.Context, doc *document, p plan, inHeader join.Fit, tables []*join.Table) (bool, error) {
	corner := p.header[p.id]
	switch {
	case r.SamplesIn != "":
		return r.SamplesIn == "rows", nil
	case nodeReference.MatchString(heading.Squash(corner)), inHeader.Strong && heading.NamesFeatures(corner):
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
	case len(tables) > 0 || heading.NamesFeatures(corner): // a join would fail either way, and show the ids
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
