package layout

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
	"workbench/internal/phrase"
)

// Table is where a table lies among the lines of its file, with its first rows.
type Table struct {
	Header []string   // one heading a column, with "" for an unnamed one
	Line   int        // the last line above the data
	Width  int        // cells in a row, counting those of trailing separators
	Body   []text.Row // the first rows of data

	Shifted bool // the file's header lacks a cell for the ids
	Stacked bool // the header has two rows
	Guessed bool // the header looks like data, so there may be none
}

// Column returns the first cells of a column.
func (l Table) Column(column int) []string { return text.Column(l.Body, column) }

// Below lays out a table whose header is known.
func Below(header text.Row, rows []text.Row, dialect text.Dialect) Table {
	l := Table{Header: text.Trimmed(header.Cells), Line: header.Line, Width: len(header.Cells)}
	l.Body = items.Filter(rows, func(row text.Row) bool { return row.Line > header.Line && !row.IsRemark() })
	// Rows may differ from the header by trailing separators only.
	if width := commonWidth(l.Body); width >= len(l.Header) && dialect.PadTo == 0 {
		l.Width = width
	}
	return l
}

// CheckWidth judges a row by its number of cells and the position of its last filled one.
func (l *Table) CheckWidth(cells, filled int, dialect text.Dialect) error {
	strayTabs := cells > l.Width && (dialect.Separator == '\t' || dialect.Separator == ' ') &&
		filled <= len(text.Trimmed(l.Header))
	switch {
	case filled > len(l.Header):
		return fmt.Errorf("the row has %d cells where the header has %d; "+
			"remove the extra cell, or quote a cell that holds a %s",
			filled, len(l.Header), dialect.SeparatorName())
	case cells == l.Width || strayTabs || dialect.PadTo > 0 || (filled == len(l.Header) && cells < l.Width):
		return nil
	}
	return fmt.Errorf("the row has %s where the others have %d; "+
		"correct the row (NA is a missing value), or get the file again if it was cut short",
		phrase.Count(cells, "cell"), l.Width)
}

// commonWidth is the usual number of cells. Narrow rows, which may be titles, count for less.
func commonWidth(rows []text.Row) int {
	votes := map[int]int{}
	common := 0
	for _, row := range rows {
		width := len(row.Cells)
		votes[width] += min(width*width, 16)
		if !row.IsComment() && votes[width] >= votes[common] {
			common = width
		}
	}
	return common
}

// Find finds the header below any titles, unless its line is given, and aligns it with the data.
// An error is about the Line of the table that is returned with it.
func Find(head []text.Row, dialect text.Dialect, headerLine int) (Table, error) {
	width := max(commonWidth(head), 1)
	at, guessed := slices.IndexFunc(head, func(row text.Row) bool { return row.Line == headerLine }), false
	if headerLine == 0 {
		at, guessed = newHeaderSearch(head, width).find()
	}
	if at < 0 {
		nothing := Table{Width: width, Line: max(headerLine, 1)}
		return nothing, errors.New("no header here; give the header's line with --header-line")
	}
	header, stacked := joinHeaderRows(head, at)
	if header.IsComment() {
		header.Cells = slices.Clone(header.Cells)
		header.Cells[0] = strings.TrimLeft(header.Cells[0], "# ")
		if header.Cells[0] == "" && len(header.Cells) > width {
			header.Cells = header.Cells[1:]
		}
	}
	l := Below(header, head, dialect)
	l.Guessed, l.Stacked = guessed && !stacked, stacked
	err := l.align(len(header.Cells), dialect)
	return l, err
}

// align gives the id column a heading where R left it out. Taking the first
// sample's name for it would shift every sample by one.
func (l *Table) align(headerCells int, dialect text.Dialect) error {
	if len(l.Header) == 0 {
		return errors.New("the header is empty; name the columns")
	}
	if len(l.Body) == 0 {
		return nil
	}
	named, corner := len(l.Header), l.Header[0]
	overflowing := items.Count(l.Body, func(row text.Row) bool { return len(text.Trimmed(row.Cells)) == named+1 })
	headsIDs := corner == "" || heading.NamesSamples(corner) || heading.NamesFeatures(corner) ||
		heading.Has([]string{"id", "name", "identifier"}, corner)
	inSeries := named > 1 && heading.HasDigit(corner) && heading.Pattern(corner) == heading.Pattern(l.Header[1])
	oneShort := l.Width == headerCells+1
	switch {
	case oneShort && overflowing > 0 && headsIDs && (corner == "" || IsNumeric(l.Column(1))) &&
		!join.IsIndex("", l.Column(0)):
		return fmt.Errorf("the rows have %d cells where the header has %d; "+
			"add the missing heading, or quote cells that hold a %s",
			l.Width, headerCells, dialect.SeparatorName())
	case oneShort && overflowing > 0, inSeries && 2*overflowing > len(l.Body) && IsWordy(l.Column(0)):
		l.Header, l.Shifted = slices.Concat([]string{""}, l.Header), true
	case corner == "" || heading.NamesIDs(corner):
	case oneShort, 2*overflowing > len(l.Body):
		return fmt.Errorf("the last column has no heading, so %s may head either the ids or the second column; "+
			"give every column a heading, and remove trailing separators",
			note.Quote(corner))
	}
	if headerCells >= l.Width { // unnamed columns at the end
		l.Header = append(slices.Clip(l.Header), make([]string, max(0, l.Width-len(l.Header)))...)
	}
	return nil
}
