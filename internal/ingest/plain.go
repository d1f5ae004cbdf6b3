package ingest

import (
	"context"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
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
	return r.readPlainColumns(ctx, doc, p, inHeader)
}

// readPlainColumns reads a table with one column a sample, or several.
func (r *reader) readPlainColumns(ctx context.Context, doc *document, p plan, inHeader join.Fit) error {
	format := plainFormat(doc)
	r.log.Add("format", "%s: %s with samples in columns", doc.shortName(), format)
	if format == featureCounts {
		r.warnOfRawCounts()
	}
	if samples, quantitations, ok := splitHeadings(p, r.ValueColumn, inHeader); ok {
		return r.readQuantitations(ctx, doc, p, samples, quantitations)
	}
	if r.ValueColumn != "" {
		return doc.errorf(p.line, "no heading ends in %s (--value-column); the columns are %s", note.Quote(r.ValueColumn), note.Many(p.header))
	}
	if corner := p.header[p.id]; corner != "" && r.FeatureColumn == "" && !heading.NamesIDs(corner) && isNumeric(columnOf(p.body, p.id)) &&
		len(inHeader.Matched) == 0 && seriesOf(p.header) == "" {
		r.log.Warn("feature ids", "the numbers under %s were taken as ids; if that is a sample, add a column of ids", note.Quote(corner))
	}
	annotations, err := splitAnnotationRows(doc, &p)
	if err != nil {
		return err
	}
	if err := r.readSampleColumns(ctx, doc, p, inHeader.Matched); err != nil {
		return err
	}
	r.keepAnnotationRows(doc, p, annotations)
	return nil
}

const featureCounts = "featureCounts table"

func (r *reader) warnOfRawCounts() {
	r.log.Warn("raw counts", "featureCounts writes raw counts; analyse them with --transform log-cpm")
}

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
			return doc.errorf(line, "%s", note.NoColumn(name, "--skip-column, --keep-column", header))
		}
	}
	return nil
}
