package quality

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
)

// CheckColumn checks an outcome, a time or a covariate over the analysed samples.
func CheckColumn(c *cohort.Cohort, column cohort.Annotation, ids []string) []Finding {
	return append(CheckCodes(column, ids), checkConflicts(c, column, ids)...)
}

// CheckColumns checks every column, and reports a conflict between two of them once.
func CheckColumns(c *cohort.Cohort, ids []string) []Finding {
	var findings []Finding
	for _, column := range c.Annotations {
		findings = append(findings, CheckCodes(column, ids)...)
		if headingOf(c, column.Name) == column.Name {
			findings = append(findings, checkConflicts(c, column, ids)...)
		}
	}
	return findings
}

// codeFamily is numbers that studies write for "not known", with how far from the other values they must lie.
type codeFamily struct {
	codes  []float64
	gap    float64 // from the nearest other value, as a share of the others' range
	fewest int     // samples with such a code
}

// codeFamilies runs from the codes that are least likely to be real values to those that are most.
var codeFamilies = []codeFamily{
	{[]float64{-999999, -99999, -9999, -8888, 999999, 99999}, 0.1, 1},
	{[]float64{9999, 9998, 9997, 8888, 7777, 9999.9}, 0.25, 1},
	{[]float64{-999, -998, -997, -888, -777, -666, -999.9, -999.99}, 0.1, 1},
	{[]float64{999, 998, 997, 888, 777, 999.9, 999.99}, 0.25, 1},
	{[]float64{-99, -98, -97, -88, -77, -99.9, -99.99}, 0.5, 1},
	{[]float64{-9, -8, -7}, 1, 1},
	{[]float64{99, 99.9, 99.99}, 0.75, 1},
	{[]float64{98, 97, 88, 77}, 2, 2},
	{[]float64{-1}, 0.5, 1},
	{[]float64{9}, 1, 2},
}

// CheckCodes finds numbers in a column that look like codes for a missing value.
func CheckCodes(column cohort.Annotation, ids []string) []Finding {
	var values []float64
	for _, id := range ids {
		if cell := column.Cell(id); cell.IsNumber() {
			values = append(values, cell.Value)
		}
	}
	var codes []float64
	for _, family := range codeFamilies {
		if found := family.find(values); len(found) > 0 {
			codes = append(codes, found...)
			values = slices.DeleteFunc(values, func(x float64) bool { return slices.Contains(found, x) })
		}
	}
	if len(codes) == 0 {
		return nil
	}
	var named, written []string
	for _, id := range ids {
		if slices.Contains(codes, column.Cell(id).Value) {
			named = append(named, id)
		}
	}
	for _, code := range codes {
		written = append(written, strconv.FormatFloat(code, 'f', -1, 64))
	}
	low, high := extremes(values)
	return []Finding{{TopicMissingCode, named, fmt.Sprintf(
		"%s of %s in %q may be a missing code, as the others run from %.6g to %.6g (%s); "+
			"if so, write NA there and ingest the file again",
		phrase.Count(len(named), "value"), phrase.Or(written), column.Name, low, high, phrase.Few(named))}}
}

// find returns the family's codes that stand apart from the other values.
func (f codeFamily) find(values []float64) []float64 {
	isCode := func(x float64) bool { return slices.Contains(f.codes, x) }
	if !slices.ContainsFunc(values, isCode) {
		return nil
	}
	others := slices.DeleteFunc(slices.Clone(values), isCode)
	if len(others) < 2 || len(values)-len(others) < f.fewest {
		return nil
	}
	slices.Sort(others)
	var found []float64
	for _, code := range f.codes {
		if count := countOf(values, code); count > 0 && f.standsApart(code, count, others) {
			found = append(found, code)
		}
	}
	return found
}

func (f codeFamily) standsApart(code float64, count int, sorted []float64) bool {
	low, high := sorted[0], sorted[len(sorted)-1]
	// A column of two values is a yes and a no, however they are written. So is −1 beside 0 and 1.
	if low == high || code == -1 && (low < 0 || high <= 1) {
		return false
	}
	// The only negative value of a measure that is otherwise never negative needs no gap.
	if code < -1 && low >= 0 && (code <= -9 || count > 1) {
		return true
	}
	// Among values such as days, a long code may lie within the range, and shows by how often it occurs.
	if math.Abs(code) > 100 && count >= 3 && count > 2*longestRun(sorted) {
		return true
	}
	return max(code-high, low-code) > f.gap*(high-low)
}

func countOf(values []float64, wanted float64) int {
	count := 0
	for _, x := range values {
		if x == wanted {
			count++
		}
	}
	return count
}

// longestRun counts the commonest of some sorted values.
func longestRun(sorted []float64) int {
	longest, start := 0, 0
	for i, x := range sorted {
		if x != sorted[start] {
			start = i
		}
		longest = max(longest, i-start+1)
	}
	return longest
}
