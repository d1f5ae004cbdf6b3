package page

import (
	"slices"
	"strings"
	"unicode/utf8"

	"workbench/internal/phrase"
	"workbench/internal/table"
)

// grid is a table as people see it.
type grid struct {
	Headings []gridCell
	Rows     [][]gridCell // the first cell names its row
}

type gridCell struct {
	Value string
	Prose bool // words, not a number
}

// Breaks reports whether the cell has a word so long that it may be broken. A shorter id always stays whole.
func (c gridCell) Breaks() bool {
	const longest = 20
	return slices.ContainsFunc(strings.Fields(c.Value), func(word string) bool { return utf8.RuneCountInString(word) > longest })
}

// prose, as the name of a column, sets it left and lets it wrap.
const prose = "prose"

// newGrid takes the columns that have a heading and are not empty throughout.
func newGrid(t table.Table) grid {
	g := grid{Rows: make([][]gridCell, len(t.Rows))}
	for j, column := range t.Columns {
		if column.Heading == "" || !slices.ContainsFunc(t.Rows, func(row []table.Cell) bool { return row[j].String() != "" }) {
			continue
		}
		g.Headings = append(g.Headings, gridCell{column.Heading, column.Name == prose})
		for i, row := range t.Rows {
			g.Rows[i] = append(g.Rows[i], gridCell{row[j].String(), column.Name == prose})
		}
	}
	return g
}

// asProse is newGrid, with the column of the given heading set as words.
func asProse(t table.Table, heading string) grid {
	for j, column := range t.Columns {
		if column.Heading == heading {
			t.Columns[j].Name = prose
		}
	}
	return newGrid(t)
}

func gridOf[R any](items []R, fields ...table.Field[R]) grid {
	return newGrid(table.Of("", items, fields...))
}

func words[R any](heading string, text func(R) string) table.Field[R] {
	return table.For(prose, heading, func(r R) table.Cell { return table.Text(text(r)) })
}

func counts[R any](heading string, count func(R) int) table.Field[R] {
	return table.For("", heading, func(r R) table.Cell { return table.Int(count(r)).Shown(phrase.Thousands(count(r))) })
}
