package quality

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
)

// Copies is the sets of samples that are identical or nearly so.
type Copies struct {
	sets    [][]string
	exactly map[string]int // two samples have the same number here if their values are identical
}

// FindCopies searches the values as the solver will see them. It takes time in proportion to the number of samples,
// and reads all the features only of those that look alike in a few.
func FindCopies(ids []string, rows [][]float64) Copies {
	alike := identicalRows(rows)
	distinct := make([][]float64, len(alike))
	for k, members := range alike {
		distinct[k] = rows[members[0]]
	}
	copies := Copies{exactly: map[string]int{}}
	for _, near := range joinPairs(len(distinct), nearPairs(distinct)) {
		if len(near) == 1 && (len(alike[near[0]]) == 1 || couldRecur(distinct, near[0])) {
			continue
		}
		var set []string
		for _, k := range near {
			for _, i := range alike[k] {
				set, copies.exactly[ids[i]] = append(set, ids[i]), k
			}
		}
		copies.sets = append(copies.sets, set)
	}
	return copies
}

// identicalRows sorts the rows that have any value into lists of equal ones.
func identicalRows(rows [][]float64) [][]int {
	var order []int
	for i, row := range rows {
		if slices.ContainsFunc(row, func(x float64) bool { return !math.IsNaN(x) }) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return slices.Compare(rows[a], rows[b]) })
	var lists [][]int
	for k, i := range order {
		if k == 0 || slices.Compare(rows[order[k-1]], rows[i]) != 0 {
			lists = append(lists, nil)
		}
		lists[len(lists)-1] = append(lists[len(lists)-1], i)
	}
	return lists
}

// couldRecur reports whether chance could give two samples the values of one of the distinct rows, as with a few
// genotypes or with mostly zeros. The chance of a match is the product of the shares of rows that have each value.
// A row's commonest values, such as zeros, tend to come together, so a value that most rows have counts for nothing.
func couldRecur(distinct [][]float64, row int) bool {
	n := float64(len(distinct))
	expected := n * n / 2
	for j, x := range distinct[row] {
		others := -1.0
		for _, other := range distinct {
			if other[j] == x {
				others++
			}
		}
		if !math.IsNaN(x) && others < n/2 {
			expected *= max(others, 0.1) / n
		}
		if expected < 1e-3 {
			return false
		}
	}
	return true
}

// joinPairs sorts 0…n−1 into the sets that the pairs link.
func joinPairs(n int, pairs [][2]int) [][]int {
	sets, setOf := make([][]int, n), make([]int, n)
	for i := range sets {
		sets[i], setOf[i] = []int{i}, i
	}
	for _, pair := range pairs {
		kept, emptied := setOf[pair[0]], setOf[pair[1]]
		if kept == emptied {
			continue
		}
		for _, i := range sets[emptied] {
			setOf[i] = kept
		}
		sets[kept], sets[emptied] = append(sets[kept], sets[emptied]...), nil
	}
	return slices.DeleteFunc(sets, func(set []int) bool { return set == nil })
}

// Check reports the copies among some of the samples that are not all in one group.
// Nil groups put each sample in its own.
func (c Copies) Check(ids, groups []string) []Finding {
	if len(c.sets) == 0 {
		return nil
	}
	if groups == nil {
		groups = ids
	}
	var named, shown []string
	exact, sets := 0, c.across(ids, groups)
	for _, set := range sets {
		sign := " ≈ "
		if !slices.ContainsFunc(set, func(id string) bool { return c.exactly[id] != c.exactly[set[0]] }) {
			sign = " = "
			exact++
		}
		named, shown = append(named, set...), append(shown, showSet(set, sign))
	}
	if len(sets) == 0 {
		return nil
	}
	noun, likeness := "pair", "identical or nearly identical"
	if len(named) > 2*len(sets) {
		noun = "set"
	}
	switch exact {
	case len(sets):
		likeness = "identical"
	case 0:
		likeness = "nearly identical"
	}
	topic, harm := TopicCopies, "will be"
	if exact == 0 && 20*len(named) < len(ids) {
		topic, harm = TopicAlike, "may be a little"
	}
	return []Finding{{topic, named, fmt.Sprintf(
		"%s of samples %s %s values (%s): a held-out sample is predicted from its copy, so the errors %s too good; "+
			"remove the copies with `workbench exclude`, or give run --group a column that keeps them together",
		phrase.Count(len(sets), noun), byCount(len(sets), "has", "have"), likeness, phrase.Few(shown), harm)}}
}

// across cuts the sets down to the given samples, in their order, and keeps those that span groups.
func (c Copies) across(ids, groups []string) [][]string {
	positions := cohort.Positions(ids)
	var found [][]int
	for _, set := range c.sets {
		var members []int
		for _, id := range set {
			if i, analysed := positions[id]; analysed {
				members = append(members, i)
			}
		}
		if cohort.CountDistinct(cohort.Pick(groups, members)) > 1 {
			slices.Sort(members)
			found = append(found, members)
		}
	}
	slices.SortFunc(found, slices.Compare)
	sets := make([][]string, len(found))
	for k, members := range found {
		sets[k] = cohort.Pick(ids, members)
	}
	return sets
}

func showSet(set []string, sign string) string {
	const most = 6
	if len(set) > most {
		return strings.Join(set[:most], sign) + sign + "…"
	}
	return strings.Join(set, sign)
}
