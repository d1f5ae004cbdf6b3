package layout

import (
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
)

// IDColumn finds the column that labels the rows of a plain table, or -1: the
// first, unless that is empty, numbers or groups the rows, or holds measurements.
func (l Table) IDColumn() int {
	first := 0
	for first < len(l.Header)-1 && l.Header[first] == "" && !slices.ContainsFunc(l.Column(first), isFilled) {
		first++
	}
	name, cells := l.Header[first], l.Column(first)
	holdsIDs := func(column int) bool {
		return IsWordy(l.Column(column)) || heading.NamesFeatures(l.Header[column]) ||
			heading.NamesSamples(l.Header[column])
	}
	next := first + 1
	if next < len(l.Header) && numbersRows(name, cells) && holdsIDs(next) && !heading.IsClinical(l.Header[next]) {
		return next
	}
	if later := headedIDColumn(l, first); later >= 0 {
		return later
	}
	if name == "" || heading.NamesIDs(name) || !IsNumeric(cells) {
		return first
	}
	// Whole numbers can be ids, unless the last column is headed as such, or the first is one of a series of samples.
	inSeries := items.Count(l.Header[:min(len(l.Header), 50)], func(other string) bool {
		return heading.Pattern(other) == heading.Pattern(name)
	}) > 1
	if heading.NamesFeatures(l.Header[len(l.Header)-1]) && first+2 < len(l.Header) || inSeries ||
		slices.ContainsFunc(cells, isFraction) {
		for column := range slices.Backward(l.Header) {
			if holdsIDs(column) {
				return column
			}
		}
		return -1
	}
	return first
}

// leadingColumns is how far into a table its ids and descriptions may reach.
const leadingColumns = 20

// headedIDColumn finds a later column that is headed as ids and has no repeats,
// where the first holds something else, such as a chromosome or a group. It may be -1.
func headedIDColumn(l Table, first int) int {
	name, cells := l.Header[first], l.Column(first)
	if name == "" || heading.NamesFeatures(name) || heading.NamesSamples(name) {
		return -1
	}
	notIDs := heading.IsClinical(name) || heading.DescribesFeatures(name) || 2*len(join.Distinct(cells)) <= len(cells)
	for column := first + 1; column < min(len(l.Header), leadingColumns); column++ {
		other, ids := l.Header[column], l.Column(column)
		better := heading.NamesSamples(other) && (notIDs || join.CountsRows(cells)) || heading.NamesIDs(other) && notIDs
		if better && areDistinct(ids) && !slices.ContainsFunc(ids, isFraction) {
			return column
		}
	}
	return -1
}

// numbersRows recognises the row numbers of R, of pandas and of a spreadsheet.
func numbersRows(name string, cells []string) bool {
	return join.IsIndex(name, cells) || heading.NamesCounter(name) && join.CountsRows(cells)
}

// isRowCounter recognises a column of row numbers before the column of ids.
func (l Table) isRowCounter(column, id int) bool {
	cells := l.Column(column)
	return column < id && (numbersRows(l.Header[column], cells) || len(cells) > 2 && join.CountsRows(cells))
}
