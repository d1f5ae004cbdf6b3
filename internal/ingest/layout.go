package ingest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
	"workbench/internal/phrase"
)

// layout is where a table lies among the lines of its file.
type layout struct {
	header []string   // one heading a column, with "" for an unnamed one
	line   int        // the last line above the data
	width  int        // cells in a row, counting those of trailing separators
	body   []text.Row // the first rows of data

	shifted bool  // the file's header lacks a cell for the ids
	stacked bool  // the header has two rows
	guessed bool  // the header looks like data, so there may be none
	err     error // why the table cannot be read
}

// below lays out a table whose header is known.
func below(header text.Row, rows []text.Row, dialect text.Dialect) layout {
	l := layout{header: trimmed(header.Cells), line: header.Line, width: len(header.Cells)}
	l.body = filter(rows, func(row text.Row) bool { return row.Line > header.Line && !isRemark(row.Cells) })
	// Rows may differ from the header by trailing separators only.
	if width := commonWidth(l.body); width >= len(l.header) && dialect.PadTo == 0 {
		l.width = width
	}
	return l
}

// isRemark recognises a comment among the data, as against a row whose id starts with #.
func isRemark(cells []string) bool {
	return strings.HasPrefix(cells[0], "#") && len(trimmed(cells)) == 1
}

// checkWidth judges a row by its number of cells and the position of its last filled one.
func (l *layout) checkWidth(cells, filled int, dialect text.Dialect) error {
	strayTabs := cells > l.width && (dialect.Separator == '\t' || dialect.Separator == ' ') && filled <= len(trimmed(l.header))
	switch {
	case filled > len(l.header):
		return fmt.Errorf("the row has %d cells where the header has %d; remove the extra cell, or quote a cell that holds a %s",
			filled, len(l.header), dialect.SeparatorName())
	case cells == l.width || strayTabs || dialect.PadTo > 0 || (filled == len(l.header) && cells < l.width):
		return nil
	}
	return fmt.Errorf("the row has %s where the others have %d; correct the row (NA is a missing value), or get the file again if it was cut short",
		phrase.Count(cells, "cell"), l.width)
}

// commonWidth is the usual number of cells. Narrow rows, which may be titles, count for less.
func commonWidth(rows []text.Row) int {
	votes := map[int]int{}
	common := 0
	for _, row := range rows {
		width := len(row.Cells)
		if votes[width] += min(width*width, 16); !isComment(row) && votes[width] >= votes[common] {
			common = width
		}
	}
	return common
}

// findLayout finds the header below any titles, and aligns it with the data.
func findLayout(doc *document, headerLine int) layout {
	width := max(commonWidth(doc.head), 1)
	at, guessed := slices.IndexFunc(doc.head, func(row text.Row) bool { return row.Line == headerLine }), false
	if headerLine == 0 {
		at, guessed = newHeaderSearch(doc.head, width).find()
	}
	if at < 0 {
		return layout{width: width, err: doc.errorf(max(headerLine, 1), "no header here; give the header's line with --header-line")}
	}
	header, stacked := joinHeaderRows(doc.head, at)
	if isComment(header) {
		header.Cells = slices.Clone(header.Cells)
		if header.Cells[0] = strings.TrimLeft(header.Cells[0], "# "); header.Cells[0] == "" && len(header.Cells) > width {
			header.Cells = header.Cells[1:]
		}
	}
	l := below(header, doc.head, doc.dialect)
	l.guessed, l.stacked = guessed && !stacked, stacked
	if err := l.align(len(header.Cells), doc.dialect); err != nil {
		l.err = doc.errorf(l.line, "%v", err)
	}
	return l
}

// align gives the id column a heading where R left it out. Taking the first
// sample's name for it would shift every sample by one.
func (l *layout) align(headerCells int, dialect text.Dialect) error {
	if len(l.header) == 0 {
		return errors.New("the header is empty; name the columns")
	}
	if len(l.body) == 0 {
		return nil
	}
	named, corner := len(l.header), l.header[0]
	overflowing := count(l.body, func(row text.Row) bool { return len(trimmed(row.Cells)) == named+1 })
	headsIDs := corner == "" || heading.NamesSamples(corner) || heading.NamesFeatures(corner) || containsFold([]string{"id", "name", "identifier"}, corner)
	inSeries := named > 1 && hasDigit(corner) && heading.Pattern(corner) == heading.Pattern(l.header[1])
	oneShort := l.width == headerCells+1
	switch {
	case oneShort && overflowing > 0 && headsIDs && (corner == "" || isNumeric(columnOf(l.body, 1))) && !join.IsIndex("", columnOf(l.body, 0)):
		return fmt.Errorf("the rows have %d cells where the header has %d; add the missing heading, or quote cells that hold a %s",
			l.width, headerCells, dialect.SeparatorName())
	case oneShort && overflowing > 0, inSeries && 2*overflowing > len(l.body) && isWordy(columnOf(l.body, 0)): // the latter once a spreadsheet has padded it
		l.header, l.shifted = slices.Concat([]string{""}, l.header), true
	case corner == "" || heading.NamesIDs(corner):
	case oneShort, 2*overflowing > len(l.body):
		return fmt.Errorf("the last column has no heading, so %s may head either the ids or the second column; give every column a heading, and remove trailing separators",
			note.Quote(corner))
	}
	if headerCells >= l.width { // unnamed columns at the end
		l.header = append(slices.Clip(l.header), make([]string, max(0, l.width-len(l.header)))...)
	}
	return nil
}
