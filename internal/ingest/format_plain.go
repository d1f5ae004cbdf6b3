package ingest

import (
	"context"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
)

// plainFile is any table with one header row that no format claims. Package layout guesses what it holds.
type plainFile struct{ doc *document }

func (f *plainFile) holdsMatrix() bool {
	l := f.doc.layout
	return l.LooksLikeMatrix() || l.IsLong() && l.NamesItsValues()
}

func (f *plainFile) planSample(r *reader) (plan, error) {
	return r.guessSamplePlan(f.doc, f.doc.layout)
}

// readAnnotations keeps the faults of a table that merely lies in a folder or a workbook.
// It may be anything, so they count only if it turns out to name samples.
func (f *plainFile) readAnnotations(ctx context.Context, r *reader) ([]*join.Table, error) {
	table, err := r.readTable(ctx, f.doc)
	switch {
	case err == nil:
		return []*join.Table{table}, nil
	case f.doc.Named || ctx.Err() != nil:
		return nil, err
	}
	f.doc.fault = err
	return nil, nil
}

// readMatrix reads samples in columns or in rows.
func (f *plainFile) readMatrix(ctx context.Context, r *reader, tables []*join.Table) error {
	doc, p := f.doc, plan{Table: f.doc.layout}
	if doc.layoutErr != nil {
		return doc.layoutErr
	}
	if len(p.Body) == 0 {
		return doc.errorf(p.Line, "the table has a header and no rows of values; export or download it again")
	}
	isLong, err := r.readIfLong(ctx, doc, tables)
	if isLong || err != nil {
		return err
	}
	if p.id, err = r.namedIDColumn(doc, p.Table, p.IDColumn()); err != nil {
		return err
	}
	at := heading.Index(p.Header, r.SampleColumn)
	if r.SampleColumn != "" && at >= 0 && (r.SamplesIn == "rows" || layout.IsWordy(p.Column(at))) {
		p.id = at
	}
	inHeader := join.NewIDs(p.Header).Fit(r.SampleColumn, tables...)
	if p.Guessed && (!inHeader.Strong || inHeader.Matched[p.id] || 2*len(inHeader.Matched) < len(p.Header)-2) {
		return doc.errorf(p.Line, "the table has no header: its first row holds values (%s), not sample names; "+
			"add a line that names the columns, or give --header-line %d if these are the names",
			note.Few(p.Header), p.Line)
	}
	if p.id < 0 || (inHeader.Matched[p.id] && !heading.NamesIDs(p.Header[p.id])) {
		return doc.errorf(p.Line,
			"no column holds ids, only values; add a column of ids, or name it with --feature-column")
	}
	if err := r.checkColumnFlags(doc, p.Line, p.Header); err != nil {
		return err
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
	format := plainFormatName(doc)
	r.log.Add("format", "%s: %s with samples in columns", doc.shortName(), format)
	if format == featureCounts {
		r.warnOfRawCounts()
	}
	if samples, quantitations, ok := p.SplitHeadings(p.id, r.ValueColumn, inHeader); ok {
		return r.readQuantitations(ctx, doc, p, samples, quantitations)
	}
	if r.ValueColumn != "" {
		return doc.errorf(p.Line, "no heading ends in %s (--value-column); the columns are %s",
			note.Quote(r.ValueColumn), note.Many(p.Header))
	}
	corner := p.Header[p.id]
	if corner != "" && r.FeatureColumn == "" && !heading.NamesIDs(corner) && layout.IsNumeric(p.Column(p.id)) &&
		len(inHeader.Matched) == 0 && heading.Series(p.Header) == "" {
		r.log.Warn("feature ids", "the numbers under %s were taken as ids; if that is a sample, add a column of ids",
			note.Quote(corner))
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

func plainFormatName(doc *document) string {
	switch header := doc.layout.Header; {
	case strings.Contains(strings.Join(doc.head[0].Cells, " "), "Program:featureCounts"),
		header[0] == "Geneid" && slices.Contains(header, "Length"):
		return featureCounts
	case header[0] == "Hugo_Symbol" || header[0] == "Entrez_Gene_Id":
		return "cBioPortal matrix"
	case header[0] == "Gene ID" && slices.Contains(header, "Gene Name"):
		return "Expression Atlas matrix"
	case doc.layout.Shifted:
		return "R write.table matrix"
	case doc.Sheet != nil:
		return "xlsx worksheet"
	}
	return "delimited table"
}

// checkColumnFlags refuses a misspelt name, which would otherwise do nothing.
func (r *reader) checkColumnFlags(doc *document, line int, header []string) error {
	for _, name := range slices.Concat(r.SkipColumns, r.KeepColumns) {
		if !heading.Has(header, name) {
			return doc.errorf(line, "%s", note.NoColumn(name, "--skip-column, --keep-column", header))
		}
	}
	return nil
}
