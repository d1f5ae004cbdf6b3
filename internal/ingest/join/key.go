package join

import (
	"cmp"
	"fmt"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/missing"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
)

// rank is how much a column's heading speaks for its naming the samples.
type rank int

const (
	anyColumn rank = iota
	idColumn
	sampleColumn
	declaredColumn // by the format or by the user
)

// key is one way to join a table: a column, and the samples that its cells name.
type key struct {
	pairing
	column  *Column
	rank    rank
	through string // the annotation that the cells match, if they do not match the ids
}

func rankOf(t *Table, c *Column) rank {
	switch {
	case t.Key != "" && c.Name == t.Key:
		return declaredColumn
	case c.Role == Name || c.Role == KeyOnly || heading.NamesSamples(c.Name):
		return sampleColumn
	case heading.NamesIDs(c.Name) && !IsIndex(c.Name, c.Cells):
		return idColumn
	}
	return anyColumn
}

// directKeys lists the columns that name some of the ids, the best first.
func (ids *IDs) directKeys(t *Table, named string) []key {
	var keys []key
	declared, best := t.namedKey(named), bestRank(t)
	for i := range t.Columns {
		k := key{column: &t.Columns[i], rank: rankOf(t, &t.Columns[i])}
		if declared == k.column {
			k.rank = declaredColumn
		} else if declared != nil {
			continue
		}
		values := Distinct(k.column.Cells)
		if k.mayBeChance(t, values, best) && !ids.areLongNumbersIn(k.column) {
			continue
		}
		k.pairing = ids.pair(values)
		if len(k.keys) > 0 && (k.rank > anyColumn || !allNumbers(values) ||
			5*len(k.keys) >= 4*min(len(values), len(ids.exact))) {
			keys = append(keys, k)
		}
	}
	keys = withoutCoarserBarcodes(keys)
	slices.SortStableFunc(keys, func(a, b key) int {
		return cmp.Or(len(b.keys)-len(a.keys), len(a.inexact)-len(b.inexact), int(b.rank-a.rank))
	})
	return keys
}

// mayBeChance reports whether a column of numbers is better taken for ages, scores, a counter or
// patients numbered from 1 than for numeric sample ids. No column of the table ranks above best.
func (k key) mayBeChance(t *Table, values []string, best rank) bool {
	c := k.column
	if k.rank > idColumn || !allNumbers(values) {
		return false
	}
	if k.rank == idColumn {
		return best > idColumn && heading.NamesSubjects(c.Name)
	}
	return best > anyColumn || heading.IsClinical(c.Name) || (c != &t.Columns[0] && len(values) < len(c.Cells))
}

// areLongNumbersIn reports whether a column has nearly every id, once and exactly, and the ids are too long to be
// there by chance.
func (ids *IDs) areLongNumbersIn(c *Column) bool {
	const shortest = 3
	found := map[string]bool{}
	for _, cell := range c.Cells {
		if _, isID := ids.exact[cell]; isID {
			if len(cell) < shortest || found[cell] {
				return false
			}
			found[cell] = true
		}
	}
	return len(found) > 2 && 5*len(found) >= 4*len(ids.exact) && !heading.IsClinical(c.Name)
}

func bestRank(t *Table) rank {
	best := anyColumn
	for i := range t.Columns {
		best = max(best, rankOf(t, &t.Columns[i]))
	}
	return best
}

func allNumbers(values []string) bool {
	return !slices.ContainsFunc(values, func(value string) bool { return !number.Is(value) && !missing.Is(value) })
}

// Fit is how well some tables name a list of ids.
type Fit struct {
	Matched map[int]bool // positions in the list
	Strong  bool         // at least half of the ids, or of one table's keys, are matched
	Numbers bool         // all that matched are numbers, which can be chance
}

// Fit finds the ids that the tables name. The column called named is the key of any table that has it.
func (ids *IDs) Fit(named string, tables ...*Table) Fit {
	fit := Fit{Matched: map[int]bool{}, Numbers: true}
	for _, t := range tables {
		keys := ids.directKeys(t, named)
		if len(keys) == 0 {
			continue
		}
		for i := range keys[0].keys {
			fit.Matched[i] = true
			fit.Numbers = fit.Numbers && number.Is(ids.names[i])
		}
		fit.Strong = fit.Strong || 2*len(keys[0].keys) >= min(len(ids.exact), len(Distinct(keys[0].column.Cells)))
	}
	return fit
}

// chooseKey takes the key that matches most samples, unless another that is as
// plausible would give some sample another row.
func (j *Joiner) chooseKey(t *Table) (key, error) {
	keys := j.ids.directKeys(t, j.SampleColumn)
	if indirect := j.indirectKeys(t); len(indirect) > 0 && prefersIndirect(indirect[0], keys) {
		keys = indirect
	}
	if len(keys) == 0 {
		return key{}, j.noMatch(t)
	}
	best := keys[0]
	if err := checkSideBySide(t, best); err != nil {
		return key{}, err
	}
	for _, rival := range keys[1:] {
		if rival.rank == declaredColumn && best.rank < declaredColumn && len(rival.keys) == len(best.keys) {
			best = rival
		}
	}
	for _, rival := range keys {
		if rival.rank < best.rank || 2*len(rival.keys) < len(best.keys) {
			continue
		}
		if sample := disagreement(best, rival); sample >= 0 {
			return key{}, fmt.Errorf("%s:%d: %s and %s both name samples, but give sample %s different rows; "+
				"choose one with --sample-column",
				t.File, t.HeaderLine, best, rival, note.Quote(j.ids.names[sample]))
		}
	}
	return best, nil
}

func (k key) String() string {
	name := "column " + note.Quote(k.column.Name)
	if k.column.Name == "" {
		name = "the column without a heading"
	}
	if k.through != "" {
		return fmt.Sprintf("%s (matched to the samples' %s)", name, note.Quote(k.through))
	}
	return name
}

// rows lists the rows of each matched sample.
func (k key) rows() map[int][]int {
	byValue := map[string][]int{}
	for row, cell := range k.column.Cells {
		byValue[cell] = append(byValue[cell], row)
	}
	rows := make(map[int][]int, len(k.keys))
	for sample, value := range k.keys {
		rows[sample] = byValue[value]
		for _, other := range k.further[sample] {
			rows[sample] = slices.Concat(rows[sample], byValue[other])
		}
	}
	return rows
}

// disagreement finds the first sample to which two keys give wholly different rows, or -1.
func disagreement(a, b key) int {
	first := -1
	for sample, rows := range a.rows() {
		value, matched := b.keys[sample]
		if matched && (first < 0 || sample < first) &&
			!slices.ContainsFunc(rows, func(row int) bool { return b.column.Cells[row] == value }) {
			first = sample
		}
	}
	return first
}
