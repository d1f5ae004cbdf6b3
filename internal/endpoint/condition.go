package endpoint

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/cohort"
)

// Condition is a test of one column, such as "tissue=tumour" or "age>=18". A sample with no value fails it.
type Condition struct{ holds func(sample string) bool }

// Holds reports whether a sample meets the condition.
func (c Condition) Holds(sample string) bool { return c.holds(sample) }

var operator = regexp.MustCompile(`!=|<=|>=|==|[=<>]`)

// ParseCondition reads COLUMN, an operator and a value. = and != take a list, separated by commas.
func ParseCondition(c *cohort.Cohort, text string) (Condition, error) {
	places := operator.FindAllStringIndex(text, -1)
	if places == nil {
		return Condition{}, fmt.Errorf("--where %q has no =, !=, <, <=, > or >=; write it like 'age>=18', "+
			"in quotes so that the shell leaves it alone", text)
	}
	// A column's name and its values may themselves hold such signs, so the name decides where to split.
	for _, place := range places {
		column, found := c.Annotation(strings.TrimSpace(text[:place[0]]))
		if !found {
			continue
		}
		sign, value := text[place[0]:place[1]], strings.TrimSpace(text[place[1]:])
		if strings.ContainsAny(sign, "<>") {
			return compareNumbers(column, c.Samples, sign, value)
		}
		return compareLevels(LevelsOf(column, c.Samples), sign != "!=", value)
	}
	return Condition{}, Unknown(c, "--where column", strings.TrimSpace(text[:places[0][0]]))
}

// compareLevels refuses a value that no sample has, since a mistyped one would silently select nobody or everybody.
func compareLevels(levels Levels, wanted bool, list string) (Condition, error) {
	typed := []string{list}
	if levels.Spelling(list) == "" {
		typed = strings.Split(list, ",")
	}
	var chosen []string
	for _, value := range typed {
		fitting := levels.resembling(strings.TrimSpace(value))
		if len(fitting) == 0 {
			return Condition{}, fmt.Errorf("--where: no sample has %q in %s; its values are %s", value, levels.Name, levels)
		}
		chosen = append(chosen, fitting...)
	}
	return Condition{func(sample string) bool {
		level := levels.Of(sample)
		return level != "" && slices.Contains(chosen, level) == wanted
	}}, nil
}

func compareNumbers(column cohort.Annotation, samples []string, sign, value string) (Condition, error) {
	limit, err := strconv.ParseFloat(value, 64)
	if err != nil || math.IsNaN(limit) {
		return Condition{}, fmt.Errorf("--where: %s needs a number after it, with a point for decimals, not %q", sign, value)
	}
	if texts := TextsIn(column, samples); len(texts) > 0 {
		return Condition{}, fmt.Errorf("--where: %s holds text, such as %q, which %s cannot compare; "+
			"list the values that you want with =, or correct the text", column.Name, texts[0], sign)
	}
	return Condition{func(sample string) bool {
		x := column.Cell(sample).Value
		return x < limit && sign[0] == '<' || x > limit && sign[0] == '>' || x == limit && len(sign) == 2
	}}, nil
}
