package ingest

import (
	"cmp"
	"slices"

	"workbench/internal/ingest/items"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/text"
	"workbench/internal/phrase"
)

// reportText notes whatever was not plain about a document that was used.
func (r *reader) reportText(doc *document) {
	if doc.Sheet != nil {
		r.reportSheet(doc)
	}
	if doc.dialect.Separator != '\t' && doc.Magic == nil {
		r.log.Add("separator", "%s: %s", doc.shortName(), doc.dialect.SeparatorName())
	}
	r.reportOpenEnd(doc)
	if doc.encoding != "" {
		r.log.Add("encoding", "%s: %s", doc.shortName(), doc.encoding)
	}
	switch {
	case doc.legacyExample != "" && r.legacy != nil:
		r.log.Add("encoding", "%s: %s", doc.shortName(), r.Encoding)
	case doc.legacyExample != "":
		r.log.Warn("encoding", "%s is not UTF-8 and was read as Windows-1252; "+
			"if %s looks wrong, name the encoding with --encoding",
			doc.shortName(), note.Quote(doc.legacyExample))
	}
	if len(doc.footnotes) > 0 {
		r.log.Add("rows set aside", "%s: notes below the table: %s", doc.shortName(), note.Few(doc.footnotes))
	}
	if doc.layout.Stacked {
		r.log.Add("header", "%s: lines %d and %d together", doc.shortName(), doc.layout.Line-1, doc.layout.Line)
	} else if skipped := slices.IndexFunc(doc.head, func(row text.Row) bool {
		return row.Line == doc.layout.Line
	}); skipped > 0 {
		r.log.Add("header", "%s: line %d; %s above it skipped",
			doc.shortName(), doc.layout.Line, phrase.Count(skipped, "line"))
	}
	if doc.layout.Shifted {
		r.log.Add("header", "%s: one cell shorter than the rows, as R writes it; the first column holds ids",
			doc.shortName())
	}
}

const recalculate = "open the workbook in a spreadsheet program, recalculate it and save it"

func (r *reader) reportSheet(doc *document) {
	sheet, name := doc.Sheet, doc.shortName()
	r.log.Add("worksheet", "%s of %s", note.Quote(sheet.Name), doc.Base)
	if len(sheet.Merges) > 0 {
		r.log.Add("worksheet", "%s: a cell merged over several rows counts for each of them", name)
	}
	if sheet.HiddenRows+sheet.HiddenColumns > 0 {
		r.log.Add("worksheet", "%s: %s and %s were read like the others", name,
			phrase.Count(sheet.HiddenRows, "hidden row"), phrase.Count(sheet.HiddenColumns, "hidden column"))
	}
	if sheet.Uncalculated > 0 {
		r.log.Warn("formulas", "%s: %s never calculated, and so without a number; %s",
			name, phrase.Count(sheet.Uncalculated, "formula"), recalculate)
	}
	if sheet.StaleZeros > 0 {
		r.log.Warn("formulas", "%s: %s with the result 0, in a workbook that asks to be calculated; if 0 is wrong, %s",
			name, phrase.Count(sheet.StaleZeros, "formula"), recalculate)
	}
}

// noteReading keeps what a reader found out about the text.
func (d *document) noteReading(reader *text.Reader) {
	d.encoding, d.openEnd = reader.Encoding, reader.OpenEnd()
	d.legacyExample = cmp.Or(reader.LegacyExample(), d.legacyExample)
}

// reportOpenEnd tells of a file that ends in a number and no line break. Many
// editors save files so; it is a warning if the number is short for its column.
func (r *reader) reportOpenEnd(doc *document) {
	if doc.openEnd == "" || !number.Is(doc.openEnd+"0") {
		return
	}
	column := items.Filter(text.Column(doc.head, len(doc.head[len(doc.head)-1].Cells)-1), number.Is)
	if items.Most(column, func(cell string) bool { return len(cell) > len(doc.openEnd) }) {
		r.log.Warn("last line", "%s ends in a short value, %s, and no line break; "+
			"if it was cut short, that value is wrong and rows are missing",
			doc.shortName(), note.Quote(doc.openEnd))
	} else {
		r.log.Add("last line", "%s: no final line break", doc.shortName())
	}
}
