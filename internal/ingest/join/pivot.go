package join

import (
	"cmp"
	"fmt"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/missing"
	"workbench/internal/ingest/note"
	"workbench/internal/phrase"
)

// mostPivoted limits the outcomes that one long table may give.
const mostPivoted = 10_000

// longForm is how a table with one row for each sample and outcome is laid out.
type longForm struct {
	names   *Column
	values  []*Column
	evident bool // the heading says that the names are those of outcomes, and not of visits or the like
}

// findLong returns the columns to pivot, or nil. Without flags, it takes a column that is headed as the
// outcomes' names and tells a sample's rows apart, and the numbers that differ between those rows.
func (j *Joiner) findLong(t *Table, rows map[int][]int, conflicts []conflict) (*longForm, error) {
	long := &longForm{names: t.Column(j.NamesFrom)}
	if long.names == nil && j.NamesFrom == "" && t.Plain && !t.Wide {
		long.names = evidentNames(rows, conflicts)
	}
	if long.names == nil {
		return nil, nil
	}
	long.evident = heading.NamesOutcomes(long.names.Name)
	for _, c := range conflicts {
		if c.source != long.names && holdsValues(c.source, long.names) {
			long.values = append(long.values, c.source)
		}
	}
	if named := t.Column(j.ValuesFrom); named != nil && named != long.names {
		long.values = []*Column{named}
	}
	switch {
	case len(long.values) == 0 && j.NamesFrom == "":
		return nil, nil
	case len(long.values) == 0:
		return nil, fmt.Errorf("%s:%d: no column of numbers goes with %s; name the values with --values-from: %s",
			t.File, t.HeaderLine, note.Quote(long.names.Name), note.Many(t.Names()))
	case len(long.values)*len(Distinct(long.names.Cells)) > mostPivoted:
		return nil, fmt.Errorf("%s:%d: the table has a row for each %s (long format), "+
			"and would give more than %d outcomes; "+
			"keep fewer rows, or one column with --values-from",
			t.File, t.HeaderLine, note.Quote(long.names.Name), mostPivoted)
	}
	return long, nil
}

// evidentNames finds the first column that is headed as names, if each name comes for several samples.
func evidentNames(rows map[int][]int, conflicts []conflict) *Column {
	for _, c := range conflicts {
		if !heading.NamesOutcomes(c.name) || allNumbers(c.source.Cells) {
			continue
		}
		var named []string
		for _, own := range rows {
			named = append(named, Distinct(cohort.Pick(c.source.Cells, own))...)
		}
		if 2*len(named) >= 3*cohort.CountDistinct(named) {
			return c.source
		}
	}
	return nil
}

// holdsValues is true of a column of measurements, and false of one that only describes the names, as their ids do.
func holdsValues(c, names *Column) bool {
	if heading.NamesValues(c.Name) {
		return true
	}
	filled := items.Filter(c.Cells, func(cell string) bool { return !missing.Is(cell) })
	if heading.NamesIDs(c.Name) || !items.Most(filled, IsQuantity) {
		return false
	}
	first := map[string]string{}
	for row, name := range names.Cells {
		if earlier, seen := first[name]; seen && earlier != c.Cells[row] {
			return true
		}
		first[name] = c.Cells[row]
	}
	return false
}

// pivot replaces each column of values by one for each name. It returns the columns and conflicts that then remain.
func (j *Joiner) pivot(
	t *Table, long *longForm, rows map[int][]int, columns []gathered, conflicts []conflict,
) ([]gathered, []conflict) {
	units := cmp.Or(t.Column("unit"), t.Column("units"))
	if len(long.values) > 1 {
		units = nil
	}
	isUsed := func(c *Column) bool { return c == long.names || c == units || slices.Contains(long.values, c) }
	columns = slices.DeleteFunc(columns, func(c gathered) bool { return isUsed(c.source) })
	conflicts = slices.DeleteFunc(conflicts, func(c conflict) bool { return isUsed(c.source) })
	byName := rowsByName(long.names, rows)
	names := items.Filter(Distinct(long.names.Cells), func(name string) bool { return byName[name] != nil })
	var headings []string
	for _, values := range long.values {
		headings = append(headings, values.Name)
		source := *values
		if units != nil {
			source.Units = WithoutMissing(units.Cells)
		}
		for _, name := range names {
			label := name
			if len(long.values) > 1 || !long.evident {
				label = fmt.Sprintf("%s (%s)", values.Name, name)
			}
			if entries, err := j.merge(t, &source, byName[name], ""); err != nil {
				conflicts = append(conflicts, conflict{label, values, err})
			} else {
				columns = append(columns, gathered{label, &source, entries})
			}
		}
	}
	j.log.Add("long format", "%s: %s for each of %s in %s", t.Label, note.Few(headings),
		phrase.Count(len(names), "name"), note.Quote(long.names.Name))
	if unnamed := len(byName[""]); unnamed > 0 {
		j.log.Warn("long format", "%s: rows of %s have no %s, so their values were not stored",
			t.Label, phrase.Count(unnamed, "sample"), note.Quote(long.names.Name))
	}
	return columns, conflicts
}

// rowsByName divides each sample's rows by their name.
func rowsByName(names *Column, rows map[int][]int) map[string]map[int][]int {
	byName := map[string]map[int][]int{}
	for sample, own := range rows {
		for _, row := range own {
			name := names.Cells[row]
			if byName[name] == nil {
				byName[name] = map[int][]int{}
			}
			byName[name][sample] = append(byName[name][sample], row)
		}
	}
	return byName
}
