package table

import (
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

const (
	// Width is the most columns that output for people takes.
	Width = 100

	gap             = 2
	longestKeptWord = 28 // a longer word may be broken to make a table fit
)

// grid is a table as the text that people see.
type grid struct {
	headings []string // nil for a list of fields
	numeric  []bool
	rows     [][]string
}

func gridOf(t Table, escape func(string) string) grid {
	positions := t.visible(headingOf)
	g := grid{rows: make([][]string, len(t.Rows))}
	for _, j := range positions {
		g.headings = append(g.headings, escape(t.Columns[j].Heading))
		g.numeric = append(g.numeric, slices.ContainsFunc(t.Rows, func(row []Cell) bool { return row[j].isNumber() }))
		for i, row := range t.Rows {
			g.rows[i] = append(g.rows[i], escape(row[j].String()))
		}
	}
	return g
}

// vertical lists each row's non-empty fields, with an empty line between rows.
func (g grid) vertical() grid {
	list := grid{numeric: []bool{false, false}}
	for i, row := range g.rows {
		if i > 0 {
			list.rows = append(list.rows, []string{"", ""})
		}
		for j, text := range row {
			if text != "" {
				list.rows = append(list.rows, []string{g.headings[j], text})
			}
		}
	}
	return list
}

// fit narrows the widest columns of text until the grid fits, and reports whether it can.
func (g grid) fit() (widths []int, fits bool) {
	widths = make([]int, len(g.numeric))
	least := make([]int, len(g.numeric))
	for i, row := range append([][]string{g.headings}, g.rows...) {
		for j, text := range row {
			width := runewidth.StringWidth(text)
			widths[j] = max(widths[j], width)
			if g.numeric[j] && i > 0 {
				least[j] = max(least[j], width)
				continue
			}
			for word := range strings.FieldsSeq(text) {
				least[j] = max(least[j], min(runewidth.StringWidth(word), longestKeptWord))
			}
		}
	}
	excess := gap*(len(widths)-1) - Width
	for j := range widths {
		widths[j] = min(widths[j], Width)
		excess += widths[j]
	}
	for ; excess > 0; excess-- {
		widest := -1
		for j := range widths {
			if widths[j] > least[j] && (widest < 0 || widths[j] > widths[widest]) {
				widest = j
			}
		}
		if widest < 0 {
			return widths, false
		}
		widths[widest]--
	}
	return widths, true
}

// alignedLines lays a table out, or lists its rows field by field if it cannot fit.
func alignedLines(t Table) ([]string, error) {
	g := gridOf(t, Printable)
	widths, fits := g.fit()
	if t.Vertical || !fits {
		g = g.vertical()
		widths, _ = g.fit()
	}
	var text strings.Builder
	writer := newTableWriter(&text, g.numeric)
	if g.headings != nil {
		writer.Header(wrapRow(g.headings, widths))
	}
	for _, row := range g.rows {
		if err := writer.Append(wrapRow(row, widths)); err != nil {
			return nil, err
		}
	}
	if err := writer.Render(); err != nil {
		return nil, err
	}
	var lines []string
	for line := range strings.Lines(text.String()) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	return lines, nil
}

func newTableWriter(text *strings.Builder, numeric []bool) *tablewriter.Table {
	style := tw.CellConfig{
		Formatting: tw.CellFormatting{AutoWrap: tw.WrapNone, AutoFormat: tw.Off},
		Padding:    tw.CellPadding{Global: tw.PaddingNone},
	}
	for _, isNumeric := range numeric {
		alignment := tw.AlignLeft
		if isNumeric {
			alignment = tw.AlignRight
		}
		style.Alignment.PerColumn = append(style.Alignment.PerColumn, alignment)
	}
	spaces := strings.Repeat(" ", gap)
	return tablewriter.NewTable(text,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders: tw.BorderNone,
			Symbols: tw.NewSymbolCustom("plain").WithRow("─").WithColumn(spaces).WithCenter(spaces),
		})),
		tablewriter.WithHeaderConfig(style), tablewriter.WithRowConfig(style),
		tablewriter.WithTrimLine(tw.Off))
}

func wrapRow(row []string, widths []int) []string {
	wrapped := make([]string, len(row))
	for j, text := range row {
		wrapped[j] = strings.Join(wrap(text, widths[j]), "\n")
	}
	return wrapped
}

// wrapProse escapes a sentence and wraps it, indenting all lines but the first.
func wrapProse(text, indent string) []string {
	lines := wrap(Printable(text), Width-len(indent))
	for i := 1; i < len(lines); i++ {
		lines[i] = indent + lines[i]
	}
	return lines
}

// wrap breaks text at spaces, and inside a word only if that is wider than a line.
func wrap(text string, width int) []string {
	var lines []string
	for {
		end, used, lastSpace := len(text), 0, 0
		for at, r := range text {
			if r == ' ' {
				lastSpace = at
			}
			if used += runewidth.RuneWidth(r); used > width && at > 0 {
				end = at
				break
			}
		}
		if end == len(text) {
			return append(lines, text)
		}
		if lastSpace > 0 {
			end = lastSpace
		}
		lines, text = append(lines, text[:end]), strings.TrimLeft(text[end:], " ")
	}
}
