package ingest

import (
	"bytes"
	"strings"

	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/text"
)

// withoutFootnotes leaves out the notes below a table that has been read as text.
func (d *document) withoutFootnotes(rows []text.Row) []text.Row {
	start := len(rows)
	for start > 1 && len(text.Trimmed(rows[start-1].Cells)) == 1 && strings.Contains(rows[start-1].Cells[0], " ") {
		start--
	}
	for ; start < len(rows); start++ {
		if layout.IsFootnote(rows[start].Cells[0], rows[start].Line > rows[start-1].Line+1) {
			d.footnotes = text.Column(rows[start:], 0)
			break
		}
	}
	return rows[:start]
}

// footnoteFilter holds back the records that read as notes, until a row of the table follows them.
type footnoteFilter struct {
	reader   *text.Reader
	visit    func(record []byte, line int) error
	previous int // the line of the last record
	held     []heldRecord
}

type heldRecord struct {
	bytes []byte
	line  int
	text  string
}

func (f *footnoteFilter) pass(record []byte, line int) error {
	const mostNotes = 100
	apart := len(f.held) > 0 || line > f.previous+1
	f.previous = line
	// Without its line end, and straight below the rows, it is rather the start of a row that was cut short.
	first, alone := onlyCell(f.reader, record)
	if alone && len(f.held) < mostNotes && (apart || f.reader.OpenEnd() != string(first)) {
		if written := f.reader.Decode(first); layout.IsFootnote(written, apart) {
			f.held = append(f.held, heldRecord{bytes.Clone(record), line, written})
			return nil
		}
	}
	for _, held := range f.held {
		if err := f.visit(held.bytes, held.line); err != nil {
			return err
		}
	}
	f.held = nil
	return f.visit(record, line)
}

func (f *footnoteFilter) notes() (texts []string) {
	for _, held := range f.held {
		texts = append(texts, held.text)
	}
	return texts
}

// onlyCell returns the first cell of a record, if the others are empty.
func onlyCell(reader *text.Reader, record []byte) (first []byte, alone bool) {
	first, next := reader.Cut(record, 0)
	return first, next > len(record) || len(bytes.Trim(record[next:], string(rune(reader.Separator)))) == 0
}

// hasSeveralCells is a quick test that the usual row passes: a separator, with an unquoted value after it.
func hasSeveralCells(record []byte, separator byte) bool {
	last := record[len(record)-1]
	return last != separator && last != '"' && bytes.IndexByte(record, separator) >= 0
}
