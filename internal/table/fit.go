package table

import (
	"slices"
	"strings"
)

// extent is the room that one column of a grid takes.
type extent struct {
	position int
	width    int
	unbroken int // the least width at which only the heading wraps
	least    int // the least width at which it can still be read
}

func widestWord(text string) int {
	widest := 0
	for word := range strings.SplitSeq(text, " ") {
		widest = max(widest, widthOf(word))
	}
	return widest
}

func (g grid) extents() []extent {
	columns := make([]extent, len(g.headings))
	for j, heading := range g.headings {
		cells, words := 0, 0
		for _, row := range g.rows {
			cells, words = max(cells, widthOf(row[j])), max(words, widestWord(row[j]))
		}
		least := max(words, min(cells, narrowestProse))
		if g.numeric[j] {
			least = cells
		}
		columns[j] = extent{
			position: j, width: max(cells, widthOf(heading)),
			unbroken: max(cells, widestWord(heading)), least: max(least, widestWord(heading)),
		}
	}
	return columns
}

// isCramped reports whether more than the headings would have to wrap.
func (g grid) isCramped(width int) bool {
	needed := -gap
	for _, column := range g.extents() {
		needed += gap + column.unbroken
	}
	return needed > width
}

// fit narrows columns to a width, the headings before the text, or returns nil if it cannot.
func fit(columns []extent, width int) []extent {
	columns = slices.Clone(columns)
	excess := gap*(len(columns)-1) - width
	for k := range columns {
		columns[k].width = min(columns[k].width, max(width, columns[k].least))
		excess += columns[k].width
	}
	for _, slack := range []func(extent) int{
		func(c extent) int { return c.width - c.unbroken },
		func(c extent) int { return c.width - c.least },
	} {
		for ; excess > 0; excess-- {
			loosest := slices.MaxFunc(columns, func(a, b extent) int { return slack(a) - slack(b) })
			if slack(loosest) <= 0 {
				break
			}
			columns[slices.Index(columns, loosest)].width--
		}
	}
	if excess > 0 {
		return nil
	}
	return columns
}

// split returns the columns of each part of the grid, which is one part if it fits, or nil if no split would serve.
func (g grid) split(width int) [][]extent {
	columns := g.extents()
	if whole := fit(columns, width); whole != nil {
		return [][]extent{whole}
	}
	if !g.firstColumnNamesRows() {
		return nil
	}
	var parts [][]extent
	for rest := columns[1:]; len(rest) > 0; {
		var part []extent
		for taken := 1; taken <= len(rest); taken++ {
			wider := fit(slices.Concat(columns[:1], rest[:taken]), width)
			if wider == nil {
				break
			}
			part = wider
		}
		if part == nil {
			return nil
		}
		parts, rest = append(parts, part), rest[len(part)-1:]
	}
	return parts
}

func (g grid) firstColumnNamesRows() bool {
	names := map[string]bool{}
	for _, row := range g.rows {
		names[row[0]] = true
	}
	return len(names) > 1 && len(names) == len(g.rows)
}
