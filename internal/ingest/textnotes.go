package ingest

import (
	"slices"

	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
	"workbench/internal/phrase"
)

// reportText notes whatever was not plain about a document that was used.
func (r *reader) reportText(doc *document) {
	if doc.Sheet != nil {
		r.log.Add("worksheet", "%s of %s", note.Quote(doc.Sheet.Name), doc.Base)
		if doc.Sheet.Merged {
			r.log.Warn("worksheet", "%s has merged cells; their value counts for the top row only", doc.shortName())
		}
	}
	if doc.dialect.Separator != '\t' {
		r.log.Add("separator", "%s: %s", doc.shortName(), doc.dialect.SeparatorName())
	}
	if doc.openEnded {
		r.log.Warn("last line", "%s does not end with a line break; if it was cut short, its last value is wrong and rows are missing", doc.shortName())
	}
	if doc.encoding != "" {
		r.log.Add("encoding", "%s: %s", doc.shortName(), doc.encoding)
	}
	switch {
	case doc.legacyExample != "" && r.legacy != nil:
		r.log.Add("encoding", "%s: %s", doc.shortName(), r.Encoding)
	case doc.legacyExample != "":
		r.log.Warn("encoding", "%s is not UTF-8 and was read as Windows-1252; if %s looks wrong, name the encoding with --encoding",
			doc.shortName(), note.Quote(doc.legacyExample))
	}
	if skipped := slices.IndexFunc(doc.head, func(row text.Row) bool { return row.Line == doc.layout.line }); skipped > 0 {
		r.log.Add("header", "%s: line %d; %s above it skipped", doc.shortName(), doc.layout.line, phrase.Count(skipped, "line"))
	}
	if doc.layout.shifted {
		r.log.Add("header", "%s: one cell shorter than the rows, as R writes it; the first column holds ids", doc.shortName())
	}
}
