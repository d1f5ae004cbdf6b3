package endpoint

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
)

// Levels reads a column as categories. A level is a cell's text, except that all spellings of one
// number, such as 1 and 1.0, are one level.
type Levels struct {
	Name   string
	Values []string // the most frequent first

	bySample map[string]string
	counts   map[string]int
}

// LevelsOf reads some samples of a column.
func LevelsOf(column cohort.Annotation, samples []string) Levels {
	l := Levels{Name: column.Name, bySample: make(map[string]string, len(samples)), counts: map[string]int{}}
	spellings, signs := map[float64]string{}, holdsSigns(column)
	for _, sample := range samples {
		cell := column.Cell(sample)
		level := cell.Text
		switch {
		case cell.IsNumber():
			level = cmp.Or(spellings[cell.Value], level)
			spellings[cell.Value] = level
		case signs && isMinus(level):
		case cell.IsMissing():
			continue
		}
		if l.counts[level] == 0 {
			l.Values = append(l.Values, level)
		}
		l.bySample[sample] = level
		l.counts[level]++
	}
	slices.SortFunc(l.Values, func(a, b string) int { return cmp.Or(l.counts[b]-l.counts[a], strings.Compare(a, b)) })
	return l
}

// holdsSigns reports whether a column has a "+". Beside one, "-" means negative, and not missing.
func holdsSigns(column cohort.Annotation) bool {
	for _, cell := range column.Cells {
		if cell.Text != "" && strings.Trim(cell.Text, "+") == "" {
			return true
		}
	}
	return false
}

func isMinus(text string) bool { return text == "-" || text == "–" }

// Of returns a sample's level, or "" if it has none.
func (l Levels) Of(sample string) string { return l.bySample[sample] }

// Count returns the number of samples that have a level.
func (l Levels) Count(level string) int { return l.counts[level] }

// Spelling returns the column's own spelling of a level from another file, or "" if it has no such level.
func (l Levels) Spelling(level string) string {
	if i := slices.IndexFunc(l.Values, func(own string) bool { return SameLevel(own, level) }); i >= 0 {
		return l.Values[i]
	}
	return ""
}

// SameLevel reports whether two texts are equal, or spell the same number.
func SameLevel(a, b string) bool {
	x, notA := strconv.ParseFloat(a, 64)
	y, notB := strconv.ParseFloat(b, 64)
	return a == b || notA == nil && notB == nil && x == y
}

// String lists the levels with their counts, such as `"good" (111), "poor" (57)`.
func (l Levels) String() string { return l.list(l.Values) }

func (l Levels) list(levels []string) string {
	const most = 6
	var parts []string
	for _, level := range levels[:min(len(levels), most)] {
		parts = append(parts, fmt.Sprintf("%q (%s)", level, phrase.Thousands(l.counts[level])))
	}
	if len(levels) > most {
		parts = append(parts, fmt.Sprintf("and %s more", phrase.Thousands(len(levels)-most)))
	}
	return cmp.Or(strings.Join(parts, ", "), "no values")
}

// resembling returns the level that a user typed. Failing that, it returns those that differ from it only in
// letter case, or that have it as one half, as "1:DECEASED" has.
func (l Levels) resembling(typed string) []string {
	if level := l.Spelling(typed); level != "" {
		return []string{level}
	}
	return slices.DeleteFunc(slices.Clone(l.Values), func(level string) bool {
		code, word, hasCode := strings.Cut(level, ":")
		parts := []string{level}
		if hasCode {
			parts = append(parts, strings.TrimSpace(code), strings.TrimSpace(word))
		}
		return !slices.ContainsFunc(parts, func(part string) bool { return strings.EqualFold(part, typed) || SameLevel(part, typed) })
	})
}

// find returns the one level that a user means by --positive.
func (l Levels) find(typed string) (string, error) {
	fitting := l.resembling(typed)
	if len(fitting) != 1 {
		return "", fmt.Errorf("no sample has %q in %s; give --positive one of its values: %s", typed, l.Name, l)
	}
	return fitting[0], nil
}

// thirdValues warns if more than one value counts as no.
func (l Levels) thirdValues(positive string) []string {
	others := slices.DeleteFunc(slices.Clone(l.Values), func(level string) bool { return level == positive })
	if len(others) < 2 {
		return nil
	}
	text := fmt.Sprintf("%s has more than two values, and all but %q count as no: %s", l.Name, positive, l.list(others))
	if i := slices.IndexFunc(others, func(level string) bool { return strings.EqualFold(level, positive) }); i >= 0 {
		return []string{fmt.Sprintf("%s; if %q means %q, spell them alike", text, others[i], positive)}
	}
	return []string{text + "; leave blank any value that means unknown"}
}
