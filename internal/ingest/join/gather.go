package join

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/ingest/note"
)

// gathered is a column with one entry a sample.
type gathered struct {
	name    string
	source  *Column
	entries []entry
}

// conflict is a column in which the rows of some sample disagree.
type conflict struct {
	name   string
	source *Column
	err    error // says where
}

// gather gives each sample one entry in every column that is to be stored, under distinct names.
// A column in which a sample's rows disagree is pivoted if the table is long, and else set aside.
func (j *Joiner) gather(t *Table, k key, rows map[int][]int) ([]gathered, error) {
	var columns []gathered
	var conflicts []conflict
	for i := range t.Columns {
		c := &t.Columns[i]
		isKey := c == k.column && (t.Plain || k.through != "")
		if c.Role == KeyOnly || isKey || (c.Name == "" && len(Distinct(c.Cells)) == 0) {
			continue
		}
		if i == 0 && IsIndex(c.Name, c.Cells) {
			j.log.Add("columns set aside", "%s: the first column, which numbers the rows", t.Label)
			continue
		}
		name := cmp.Or(c.Name, fmt.Sprintf("column_%d", i+1))
		if c.Name == "" && i == len(t.Columns)-1 && !slices.Contains(c.Cells, "") {
			j.log.Warn("header", "%s: the last column has no heading and is stored as %s; "+
				"check that no heading belongs one column to the right", t.Label, name)
		}
		merged, err := j.mergeColumn(t, c, name, rows)
		columns = append(columns, merged...)
		if err != nil {
			conflicts = append(conflicts, conflict{name, c, err})
		}
	}
	long, err := j.findLong(t, rows, conflicts)
	if err != nil {
		return nil, err
	}
	if long != nil {
		columns, conflicts = j.pivot(t, long, rows, columns, conflicts)
	}
	j.setAside(t, conflicts, long == nil && t.Plain && !t.Wide)
	return j.nameApart(t, foldFactors(columns)), nil
}

// mergeColumn gives the column as it is to be stored: once, once for each dye, or not at all if it repeats the ids.
func (j *Joiner) mergeColumn(t *Table, c *Column, name string, rows map[int][]int) ([]gathered, error) {
	entries, err := j.merge(t, c, rows, "")
	switch {
	case err != nil && t.Dyes != nil:
		return j.splitByDye(t, c, rows)
	case err != nil || c.Role == Name && j.repeatsIDs(entries):
		return nil, err
	}
	return []gathered{{name, c, entries}}, nil
}

// setAside warns of the columns that cannot be stored, and leaves a note of each for whoever asks for it.
func (j *Joiner) setAside(t *Table, conflicts []conflict, mayBeLong bool) {
	if len(conflicts) == 0 {
		return
	}
	var names []string
	for _, c := range conflicts {
		names, j.Conflicts = append(names, c.name), append(j.Conflicts, c.err)
		*j.log = append(*j.log, cohort.SetAside(c.name, c.err.Error()))
	}
	advice := ""
	if mayBeLong && len(conflicts) > 1 {
		advice = "; if a column says what each row measures, --names-from makes an outcome of each"
	}
	j.log.Warn("columns set aside", "%s: not stored, as a sample's rows hold different values: %s%s",
		t.Label, note.Many(names), advice)
}

// merge makes one entry of each sample's rows, or of those with the given dye.
func (j *Joiner) merge(t *Table, c *Column, rows map[int][]int, dye string) ([]entry, error) {
	entries := make([]entry, len(j.ids.names))
	for sample := range entries {
		merged := &entries[sample]
		for _, row := range rows[sample] {
			if dye != "" && t.Dyes[row] != dye {
				continue
			}
			next := entry{text: c.Cells[row], line: t.Lines[row]}
			if c.Units != nil {
				next.unit = c.Units[row]
			}
			// A channel that lacks a value must not borrow that of the other.
			acrossDyes := t.Dyes != nil && dye == "" && merged.line != 0 && merged.missing() != next.missing()
			switch {
			case merged.agrees(next) && !acrossDyes:
				*merged = merged.fill(next)
			case c.Role == Outcome || c.Role == Factor:
				return nil, fmt.Errorf("%s:%d: sample %s has two different values of %s: %s here and %s on line %d",
					t.File, next.line, note.Quote(j.ids.names[sample]), note.Quote(c.Name),
					note.Quote(next.text), note.Quote(merged.text), merged.line)
			case len(merged.text) < maxMergedText && !strings.Contains("; "+merged.text+"; ", "; "+next.text+"; "):
				merged.text += "; " + next.text
			}
		}
	}
	return entries, nil
}

const maxMergedText = 2000

// splitByDye keeps the two channels of an array apart, since neither is the sample's value.
func (j *Joiner) splitByDye(t *Table, c *Column, rows map[int][]int) ([]gathered, error) {
	var columns []gathered
	for _, dye := range Distinct(t.Dyes) {
		entries, err := j.merge(t, c, rows, dye)
		if err != nil {
			return nil, err
		}
		columns = append(columns, gathered{fmt.Sprintf("%s (%s)", c.Name, dye), c, entries})
	}
	return columns, nil
}

func (j *Joiner) repeatsIDs(entries []entry) bool {
	for sample, e := range entries {
		if e.line != 0 && e.text != j.ids.names[sample] {
			return false
		}
	}
	return true
}

// foldFactors merges each factor into the characteristic that it repeats.
func foldFactors(columns []gathered) []gathered {
	var kept []gathered
	for _, column := range columns {
		at := -1
		if column.source.Role == Factor {
			at = slices.IndexFunc(kept, func(earlier gathered) bool {
				return strings.EqualFold(earlier.name, column.name) &&
					slices.EqualFunc(earlier.entries, column.entries, entry.agrees)
			})
		}
		if at < 0 {
			kept = append(kept, column)
			continue
		}
		for sample, e := range column.entries {
			kept[at].entries[sample] = kept[at].entries[sample].fill(e)
		}
	}
	return kept
}

func (j *Joiner) nameApart(t *Table, columns []gathered) []gathered {
	first := map[string]int{}
	for i, column := range slices.Backward(columns) {
		first[cohort.FoldName(column.name)] = i
	}
	var renamed []string
	for i := range columns {
		if column := &columns[i]; first[cohort.FoldName(column.name)] != i {
			column.name = numbered(column.name, func(name string) bool {
				_, taken := first[cohort.FoldName(name)]
				return taken
			})
			first[cohort.FoldName(column.name)] = i
			renamed = append(renamed, column.name)
		}
	}
	if len(renamed) > 0 {
		j.log.Warn("repeated heading", "%s: columns that repeat an earlier heading are stored as %s",
			t.Label, note.Few(renamed))
	}
	return columns
}
