package ingest

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"regexp"
	"slices"
	"strconv"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
)

// dateLike matches what spreadsheets make of gene names such as MARCH1 and SEPT2.
var dateLike = regexp.MustCompile(`(?i)^(\d{1,2}[-. ]+(jan|feb|mar|mrz|apr|may|sep|oct|okt|nov|dec|dez)(-\d+)?|(mar|sep|oct|dec)-\d\d|\d{4}-\d\d-\d\d|\d{1,2}/\d{1,2}/\d{2,4})$`)

// nameFeatures makes ids unique and non-empty, in place, and warns of what it changed.
func (r *reader) nameFeatures(ids []string) []string {
	dates := filter(ids, func(id string) bool {
		return len(id) > 4 && len(id) < 11 && (id[0] <= '9' || id[3] == '-') && dateLike.MatchString(id)
	})
	blanks, repeats := makeUnique(ids)
	if len(blanks) > 0 {
		r.log.Warn("feature ids", "%s with a blank id, named by position: %s", note.Count(len(blanks), "row"), note.Few(blanks))
	}
	if len(repeats) > 0 {
		r.log.Warn("feature ids", "%s with a repeated (duplicate) id, kept under a numbered one: %s", note.Count(len(repeats), "row"), note.Few(repeats))
	}
	if len(dates) > 0 {
		r.log.Warn("feature ids", "%s like a gene name that a spreadsheet turned into a date, kept as written: %s",
			note.Count(len(dates), "id"), note.Few(slices.Compact(dates)))
	}
	return ids
}

// makeUnique names a blank id row_N and the repeats of an id ID#2, ID#3…, and returns the new names.
func makeUnique(ids []string) (blanks, repeats []string) {
	if !mayRepeat(ids) && !slices.Contains(ids, "") {
		return nil, nil
	}
	given := make(map[string]bool, len(ids)) // every name in use, and whether a row has it yet
	for _, id := range ids {
		given[id] = false
	}
	suffixes := map[string]int{}
	for i, id := range ids {
		if id != "" && !given[id] {
			given[id] = true
			continue
		}
		stem := cmp.Or(id, "row_"+strconv.Itoa(i+1))
		name := stem
		for _, taken := given[name]; taken; _, taken = given[name] {
			suffixes[stem]++
			name = fmt.Sprintf("%s#%d", stem, suffixes[stem]+1)
		}
		given[name], ids[i] = true, name
		if id == "" {
			blanks = append(blanks, name)
		} else {
			repeats = append(repeats, name)
		}
	}
	return blanks, repeats
}

// mayRepeat is false if all ids differ. Sorted hashes take a fifth of a map's memory.
func mayRepeat(ids []string) bool {
	seed, hashes := maphash.MakeSeed(), make([]uint64, len(ids))
	for i, id := range ids {
		hashes[i] = maphash.String(seed, id)
	}
	slices.Sort(hashes)
	return len(slices.Compact(hashes)) < len(ids)
}

// namedIDColumn returns the column that --feature-column names, if it is given.
func (r *reader) namedIDColumn(doc *document, l layout, otherwise int) (int, error) {
	if r.FeatureColumn == "" {
		return otherwise, nil
	}
	if at := indexFold(l.header, r.FeatureColumn); at >= 0 {
		return at, nil
	}
	return 0, doc.errorf(l.line, "no column is called %s (--feature-column); the columns are %s", note.Quote(r.FeatureColumn), note.Many(l.header))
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
