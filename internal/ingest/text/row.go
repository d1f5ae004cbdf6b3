package text

import "strings"

// Row is one record. Cells are valid UTF-8, without quotes or surrounding spaces.
type Row struct {
	Cells []string
	Line  int // where the row starts, from 1
}

// Cell returns one cell, which is empty beyond the end of a short row.
func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// IsComment reports whether the row starts with #.
func (r Row) IsComment() bool { return strings.HasPrefix(r.Cells[0], "#") }

// IsRemark recognises a comment among the data, as against a row whose id starts with #.
func (r Row) IsRemark() bool { return r.IsComment() && len(Trimmed(r.Cells)) == 1 }

// Column returns one cell of each row.
func Column(rows []Row, column int) []string {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = row.Cell(column)
	}
	return cells
}

// Trimmed drops empty cells from the end.
func Trimmed(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
