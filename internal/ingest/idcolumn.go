package ingest

import (
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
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
// first, unless that is empty, numbers the rows, or holds measurements.
func idColumn(l layout) int {
	first := 0
	for first < len(l.header)-1 && l.header[first] == "" && !slices.ContainsFunc(columnOf(l.body, first), func(id string) bool { return id != "" }) {
		first++
	}
	name, cells := l.header[first], columnOf(l.body, first)
	if next := first + 1; next < len(l.header) && join.IsIndex(name, cells) {
		if isWordy(columnOf(l.body, next)) || heading.NamesFeatures(l.header[next]) || heading.NamesSamples(l.header[next]) {
			return next
		}
	}
	if name == "" || heading.NamesIDs(name) || !isNumeric(cells) {
		return first
	}
	// Whole numbers can be ids, unless the heading is one of a series of samples.
	fractions := slices.ContainsFunc(cells, func(cell string) bool {
		value, ok := number.Parse(cell, number.Either)
		return ok && value != float64(int64(value))
	})
	inSeries := count(l.header[:min(len(l.header), 50)], func(other string) bool { return heading.Pattern(other) == heading.Pattern(name) }) > 1
	if inSeries || fractions {
		for column := range slices.Backward(l.header) {
			if isWordy(columnOf(l.body, column)) || heading.NamesFeatures(l.header[column]) || heading.NamesSamples(l.header[column]) {
				return column
			}
		}
		return -1
	}
	return first
}
