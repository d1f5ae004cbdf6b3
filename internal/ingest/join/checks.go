package join

import (
	"fmt"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/missing"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
)

// checkHeader refuses a table whose first row is a sample like the others.
func (j *Joiner) checkHeader(t *Table, k key) error {
	if !t.Plain || k.through != "" {
		return nil
	}
	name := k.column.Name
	_, isSample := j.ids.exact[name]
	looksLikeID := heading.Pattern(name) != name && (slices.ContainsFunc(t.Names(), number.Is) ||
		slices.ContainsFunc(k.column.Cells, func(cell string) bool {
			return heading.Pattern(cell) == heading.Pattern(name)
		}))
	if isSample || looksLikeID {
		return fmt.Errorf("%s:%d: the table has no header: its first row is sample %s; "+
			"add a line that names the columns",
			t.File, t.HeaderLine, note.Quote(name))
	}
	return nil
}

// checkSideBySide refuses two tables that share their lines, each with its own column of ids.
func checkSideBySide(t *Table, k key) error {
	for i := range t.Columns {
		other := &t.Columns[i]
		if !t.Plain || k.column.Name == "" || !strings.EqualFold(other.Name, k.column.Name) {
			continue
		}
		for row, id := range other.Cells {
			if id != "" && id != k.column.Cells[row] {
				return fmt.Errorf("%s:%d: two columns are headed %s and differ (%s and %s); "+
					"if these are two tables side by side, "+
					"give each as a file of its own, and otherwise rename one column",
					t.File, t.Lines[row], note.Quote(other.Name), note.Quote(k.column.Cells[row]), note.Quote(id))
			}
		}
	}
	return nil
}

// checkInnerHeaders looks for a row that names columns and no sample. Among the
// samples it starts a second table, whose values would get the first one's names.
// Straight under the header it may be labels or units, or else the true header.
func (j *Joiner) checkInnerHeaders(t *Table, k key) error {
	if !t.Plain {
		return nil
	}
	matched := map[string]bool{}
	for _, value := range k.keys {
		matched[value] = true
	}
	isSample := func(id string) bool { return matched[id] }
	ids, last := k.column.Cells, 0
	for row, id := range ids {
		if isSample(id) {
			last = row
		}
	}
	first := slices.IndexFunc(ids, isSample)
	for row, id := range ids[:last] {
		if isSample(id) || row > 0 && id != k.column.Name && !heading.NamesIDs(id) {
			continue
		}
		column := t.wordAboveNumber(row, k.column)
		switch {
		case column == nil:
		case row > first:
			return fmt.Errorf("%s:%d: a second table starts here, with %s under the heading %s; "+
				"give each table as a file of its own",
				t.File, t.Lines[row], note.Quote(column.Cells[row]), note.Quote(column.Name))
		case id != "" && !heading.Same(id, k.column.Name) && heading.Pattern(id) == id:
			j.log.Warn("header", "%s: line %d was dropped, with %s under the heading %s; "+
				"if it is the header, remove the lines above it",
				t.Label, t.Lines[row], note.Quote(column.Cells[row]), note.Quote(column.Name))
		}
	}
	return nil
}

// wordAboveNumber finds a column in which a row has a word, other than the heading, and the next row has a number.
func (t *Table) wordAboveNumber(row int, key *Column) *Column {
	for i := range t.Columns {
		c := &t.Columns[i]
		cell := c.Cells[row]
		if c != key && IsQuantity(c.Cells[row+1]) && !IsQuantity(cell) && !missing.Is(cell) &&
			!strings.EqualFold(cell, c.Name) {
			return c
		}
	}
	return nil
}

// doubtNumbers warns where the key is numbers that could match the ids by chance, which would join by order.
func (j *Joiner) doubtNumbers(t *Table, k key) {
	cells := k.column.Cells
	if k.rank > idColumn || k.through != "" || !allNumbers(cells) || j.ids.areLongNumbersIn(k.column) {
		return
	}
	const remedy = "check that it holds the samples' ids, or name their column with --sample-column"
	if k.rank == anyColumn && (CountsRows(cells) || k.column != &t.Columns[0]) {
		j.log.Warn("join key", "%s: %s holds small numbers, which can match by chance; %s", t.Label, k, remedy)
		return
	}
	if !CountsRows(cells) {
		return
	}
	sorted := slices.Sorted(slices.Values(cells))
	for _, other := range t.Columns {
		if !slices.Equal(other.Cells, cells) && slices.Equal(slices.Sorted(slices.Values(other.Cells)), sorted) {
			j.log.Warn("join key", "%s: %s counts the rows, and %s has the same numbers in another order; %s",
				t.Label, k, note.Quote(other.Name), remedy)
		}
	}
}
