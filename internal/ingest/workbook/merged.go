package workbook

import (
	"slices"
)

// Merge is the first column of some cells that are shown as one.
type Merge struct{ column, top, bottom int }

// mergedCells carries the value of each merge down to its other rows.
type mergedCells struct {
	bottoms map[[2]int]int // by column and top row
	open    []mergedValue  // those that reach the current row, by column
	pending []mergedValue  // of those, the ones not yet written
}

type mergedValue struct {
	column, bottom int
	text           string
}

func newMergedCells(merges []Merge) mergedCells {
	bottoms := make(map[[2]int]int, len(merges))
	for _, merge := range merges {
		bottoms[[2]int{merge.column, merge.top}] = merge.bottom
	}
	return mergedCells{bottoms: bottoms}
}

// remember keeps a cell's text if it is the top of a merge.
func (m *mergedCells) remember(column, row int, text string) {
	if bottom, isTop := m.bottoms[[2]int{column, row}]; isTop {
		m.open = append(m.open, mergedValue{column, bottom, text})
	}
}

func (m *mergedCells) startRow(row int) {
	m.open = slices.DeleteFunc(m.open, func(value mergedValue) bool { return value.bottom < row })
	slices.SortFunc(m.open, func(a, b mergedValue) int { return a.column - b.column })
	m.pending = m.open
}

// take gives the pending values up to and including a column.
func (m *mergedCells) take(upTo int) []mergedValue {
	n := 0
	for n < len(m.pending) && m.pending[n].column <= upTo {
		n++
	}
	taken := m.pending[:n]
	m.pending = m.pending[n:]
	return taken
}
