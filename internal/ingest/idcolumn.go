package ingest

import (
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
)

// namedIDColumn returns the column that --feature-column names, if it is given.
func (r *reader) namedIDColumn(doc *document, l layout, otherwise int) (int, error) {
	if r.FeatureColumn == "" {
		return otherwise, nil
	}
	if at := indexFold(l.header, r.FeatureColumn); at >= 0 {
		return at, nil
	}
	return 0, doc.errorf(l.line, "%s", note.NoColumn(r.FeatureColumn, "--feature-column", l.header))
}

// idColumn finds the column that labels the rows of a plain table, or -1: the
// first, unless that is empty, numbers or groups the rows, or holds measurements.
func idColumn(l layout) int {
	first := 0
	for first < len(l.header)-1 && l.header[first] == "" && !slices.ContainsFunc(columnOf(l.body, first), isFilled) {
		first++
	}
	name, cells := l.header[first], columnOf(l.body, first)
	holdsIDs := func(column int) bool {
		return isWordy(columnOf(l.body, column)) || heading.NamesFeatures(l.header[column]) || heading.NamesSamples(l.header[column])
	}
	if next := first + 1; next < len(l.header) && numbersRows(name, cells) && holdsIDs(next) && !heading.IsClinical(l.header[next]) {
		return next
	}
	if later := headedIDColumn(l, first); later >= 0 {
		return later
	}
	if name == "" || heading.NamesIDs(name) || !isNumeric(cells) {
		return first
	}
	// Whole numbers can be ids, unless the last column is headed as such, or the first is one of a series of samples.
	inSeries := count(l.header[:min(len(l.header), 50)], func(other string) bool { return heading.Pattern(other) == heading.Pattern(name) }) > 1
	if heading.NamesFeatures(l.header[len(l.header)-1]) && first+2 < len(l.header) || inSeries || slices.ContainsFunc(cells, isFraction) {
		for column := range slices.Backward(l.header) {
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
func headedIDColumn(l layout, first int) int {
	name, cells := l.header[first], columnOf(l.body, first)
	if name == "" || heading.NamesFeatures(name) || heading.NamesSamples(name) {
		return -1
	}
	notIDs := heading.IsClinical(name) || heading.DescribesFeatures(name) || 2*len(join.Distinct(cells)) <= len(cells)
	for column := first + 1; column < min(len(l.header), leadingColumns); column++ {
		other, ids := l.header[column], columnOf(l.body, column)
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

// isRowCounter recognises a column of row numbers before the ids.
func (p *plan) isRowCounter(column int) bool {
	cells := columnOf(p.body, column)
	return column < p.id && (numbersRows(p.header[column], cells) || len(cells) > 2 && join.CountsRows(cells))
}
