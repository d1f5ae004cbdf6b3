package table

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

const (
	gap = 2
	// Text in a column narrower than this would stand a word to a line.
	narrowestProse = 16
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

// alignedLines lays a table out within a width, and names the spare columns that it had to leave out.
func alignedLines(t Table, width int) ([]string, error) {
	g := gridOf(t, Printable)
	if t.Vertical {
		return g.vertical().list(width), nil
	}
	var leftOut []string
	for _, heading := range t.Spare {
		if j := slices.Index(g.headings, heading); j >= 0 && g.isCramped(width) {
			g, leftOut = g.without(j), append(leftOut, heading)
		}
	}
	lines, err := g.lines(width)
	if leftOut != nil {
		lines = append(lines, wrap("A wider terminal also shows: "+strings.Join(leftOut, "; ")+".", hang, width)...)
	}
	return lines, err
}

// without may change the grid that it is given.
func (g grid) without(column int) grid {
	g.headings, g.numeric = slices.Delete(g.headings, column, column+1), slices.Delete(g.numeric, column, column+1)
	for i, row := range g.rows {
		g.rows[i] = slices.Delete(row, column, column+1)
	}
	return g
}

// lines splits a grid that is too wide into parts that each repeat its first column, if that tells the rows apart,
// and otherwise lists it field by field.
func (g grid) lines(width int) ([]string, error) {
	parts := g.split(width)
	if parts == nil && len(g.rows) == 0 {
		return wrap(strings.Join(g.headings, "  "), "", width), nil
	}
	if parts == nil {
		return g.vertical().list(width), nil
	}
	var text strings.Builder
	for i, part := range parts {
		if i > 0 {
			text.WriteString("\n")
		}
		if err := g.write(&text, part); err != nil {
			return nil, err
		}
	}
	var lines []string
	for line := range strings.Lines(text.String()) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	return lines, nil
}

// ListLines lays out entries as people see a Record.
func ListLines(entries []Entry, width int) []string {
	return gridOf(Record("", entries...), Printable).vertical().list(width)
}

// list lays out pairs of a name and a value. A value with no room beside its name goes under it.
func (g grid) list(width int) []string {
	margin := 0
	for _, row := range g.rows {
		if needed := widthOf(row[0]) + gap; needed <= width/2 {
			margin = max(margin, needed)
		}
	}
	indent := strings.Repeat(" ", margin)
	var lines []string
	for _, row := range g.rows {
		name, value := row[0], row[1]
		switch room := margin - widthOf(name); {
		case margin+widestWord(value) > width:
			lines = append(append(lines, wrap(name, "", width)...), wrap("  "+value, "  ", width)...)
		case room < gap:
			lines = append(append(lines, wrap(name, "", width)...), wrap(indent+value, indent, width)...)
		default:
			for i, line := range wrap(value, "", width-margin) {
				start := indent
				if i == 0 {
					start = name + indent[:room]
				}
				lines = append(lines, strings.TrimRight(start+line, " "))
			}
		}
	}
	return lines
}

func (g grid) write(text *strings.Builder, columns []extent) error {
	style := tw.CellConfig{
		Formatting: tw.CellFormatting{AutoWrap: tw.WrapNone, AutoFormat: tw.Off},
		Padding:    tw.CellPadding{Global: tw.PaddingNone},
	}
	for _, column := range columns {
		alignment := tw.AlignLeft
		if g.numeric[column.position] {
			alignment = tw.AlignRight
		}
		style.Alignment.PerColumn = append(style.Alignment.PerColumn, alignment)
	}
	spaces := strings.Repeat(" ", gap)
	writer := tablewriter.NewTable(text,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders: tw.BorderNone,
			Symbols: tw.NewSymbolCustom("plain").WithRow("─").WithColumn(spaces).WithCenter(spaces),
		})),
		tablewriter.WithHeaderConfig(style), tablewriter.WithRowConfig(style),
		tablewriter.WithTrimLine(tw.Off), tablewriter.WithTrimSpace(tw.Off))
	writer.Header(onTheRule(wrapRow(g.headings, columns)))
	for _, row := range g.rows {
		if err := writer.Append(wrapRow(row, columns)); err != nil {
			return err
		}
	}
	return writer.Render()
}

func wrapRow(row []string, columns []extent) []string {
	wrapped := make([]string, len(columns))
	for k, column := range columns {
		wrapped[k] = strings.Join(wrap(strings.Trim(row[column.position], " "), "", column.width), "\n")
	}
	return wrapped
}

// onTheRule moves headings down, so that each ends on the last line of the tallest.
func onTheRule(headings []string) []string {
	most := 0
	for _, heading := range headings {
		most = max(most, strings.Count(heading, "\n"))
	}
	for k, heading := range headings {
		headings[k] = strings.Repeat("\n", most-strings.Count(heading, "\n")) + heading
	}
	return headings
}
