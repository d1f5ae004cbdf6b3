package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/dataset"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// The topics of warnings that a run's errors may mislead.
const (
	topicRepeats   = "repeated subjects"
	topicCensoring = "censoring"
	topicLeak      = "outcome among features"
)

// checkAnnotations finds what would make an analysis misleading, though not impossible.
func checkAnnotations(c *cohort.Cohort, t training, group string, features []string) []record.Warning {
	var warnings []record.Warning
	add := func(topic, format string, args ...any) {
		warnings = append(warnings, record.Warning{Topic: topic, Text: fmt.Sprintf(format, args...)})
	}
	if column := dataset.Summarise(t.outcome, c.Samples); column.NotNumbers > 0 {
		add("outcome", "left out %s whose %s is not a number: %s",
			phrase.Count(column.NotNumbers, "sample"), column.Name, phrase.Few(column.Texts))
	}
	if dataset.LooksCensored(t.outcome.Name) {
		add(topicCensoring, "%s looks like a survival time; if it is censored, ridge regression takes "+
			"the end of follow-up for the event, and its errors mislead", t.outcome.Name)
	}
	if slices.ContainsFunc(features, func(id string) bool { return strings.EqualFold(id, t.outcome.Name) }) {
		add(topicLeak, "a feature is also named %s; if it is the outcome itself, the errors are far too good, "+
			"so leave it out with --features", t.outcome.Name)
	}
	if len(t.ungrouped) > 0 {
		add("group", "left out %s with no %s: %s", phrase.Count(len(t.ungrouped), "sample"), group, phrase.Few(t.ungrouped))
	}
	if column, grouped := c.Annotation(group); grouped {
		if a, b, found := lookAlikes(column, t.ids); found {
			add("group", "%q and %q count as two groups; if they are one %s, spell them alike", a, b, group)
		}
	} else if repeats := dataset.RepeatWarning(c, t.ids); repeats != "" {
		add(topicRepeats, "%s", repeats)
	}
	return warnings
}

// lookAlikes finds two labels that differ only in case, or in how a number is written.
func lookAlikes(column cohort.Annotation, samples []string) (a, b string, found bool) {
	spellings := map[string]string{}
	for _, sample := range samples {
		cell := column.Cell(sample)
		meaning := strings.ToLower(cell.Text)
		if cell.IsNumber() {
			meaning = fmt.Sprint(cell.Value)
		}
		if other, seen := spellings[meaning]; seen && other != cell.Text {
			return other, cell.Text, true
		}
		spellings[meaning] = cell.Text
	}
	return "", "", false
}

// checkSize refuses values whose sums of squares could overflow.
func checkSize(values dataset.Values) error {
	const largest = 1e100
	if max(-values.Min, values.Max) > largest {
		return fmt.Errorf("the expression values run from %g to %g, too large to square and sum; correct or rescale them", values.Min, values.Max)
	}
	return nil
}

// checkValues looks at the expression values as the solver will see them.
func checkValues(plan *planned, transform string) ([]record.Warning, error) {
	values := dataset.Survey(plan.x)
	if err := checkSize(values); err != nil {
		return nil, err
	}
	var warnings []record.Warning
	if text := values.ScaleWarning(); text != "" && transform == NoTransform {
		warnings = append(warnings, record.Warning{Topic: "scale", Text: text})
	}
	if !anyFeatureVaries(plan.x) {
		warnings = append(warnings, record.Warning{Topic: "features", Text: "no feature varies between the samples, so there is nothing to learn from"})
	}
	for i, row := range plan.x {
		if isEmpty(row) {
			warnings = append(warnings, emptySample(plan.ids[i]))
		}
	}
	return warnings, nil
}

func anyFeatureVaries(rows [][]float64) bool {
	for j := range rows[0] {
		first := math.NaN()
		for _, row := range rows {
			if math.IsNaN(first) {
				first = row[j]
			} else if row[j] != first && !math.IsNaN(row[j]) {
				return true
			}
		}
	}
	return false
}

func isEmpty(row []float64) bool {
	return !slices.ContainsFunc(row, func(x float64) bool { return !math.IsNaN(x) })
}

func emptySample(id string) record.Warning {
	return record.Warning{Topic: "empty sample", Sample: id, Text: fmt.Sprintf("sample %s has no expression values, so all are imputed", id)}
}

// announce passes on each distinct warning once, and only the first few on a topic.
func (e Engine) announce(warnings []record.Warning) {
	const mostOnATopic = 5
	said, counts := map[string]bool{}, map[string]int{}
	for _, warning := range warnings {
		if said[warning.Text] {
			continue
		}
		said[warning.Text] = true
		counts[warning.Topic]++
		if count := counts[warning.Topic]; count <= mostOnATopic {
			e.warn(warning.Text)
		} else if count == mostOnATopic+1 {
			e.warn("and more like the last; `workbench show` lists them all")
		}
	}
}
