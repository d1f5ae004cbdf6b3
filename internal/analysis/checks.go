package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/dataset"
	"workbench/internal/db"
	"workbench/internal/phrase"
)

// checkAnnotations finds what would make an analysis misleading, though not impossible.
func checkAnnotations(c *cohort.Cohort, t training, group string, features []string) []db.Warning {
	var warnings []db.Warning
	add := func(topic, format string, args ...any) {
		warnings = append(warnings, db.Warning{Topic: topic, Text: fmt.Sprintf(format, args...)})
	}
	if column := dataset.Summarise(t.outcome, c.Samples); column.NotNumbers > 0 {
		add("outcome", "left out %s whose %s is not a number: %s",
			phrase.Count(column.NotNumbers, "sample"), column.Name, phrase.Few(column.Texts))
	}
	if dataset.LooksCensored(t.outcome.Name) {
		add("censoring", "%s looks like a survival time; if it is censored, ridge regression takes "+
			"the end of follow-up for the event, and its errors mislead", t.outcome.Name)
	}
	if slices.ContainsFunc(features, func(id string) bool { return strings.EqualFold(id, t.outcome.Name) }) {
		add("outcome", "a feature is also named %s; if it is the outcome itself, the errors are far too good, "+
			"so leave it out with --features", t.outcome.Name)
	}
	if len(t.ungrouped) > 0 {
		add("group", "left out %s with no %s: %s", phrase.Count(len(t.ungrouped), "sample"), group, phrase.Few(t.ungrouped))
	}
	if repeats := dataset.RepeatWarning(c, t.ids); repeats != "" && group == "" {
		add("repeated subjects", "%s", repeats)
	}
	return warnings
}

// largestValue keeps sums of squares far from overflow.
const largestValue = 1e100

// checkValues looks at the expression values as the solver will see them.
func checkValues(plan *planned, transform string) ([]db.Warning, error) {
	values := dataset.Survey(plan.data.X)
	if max(-values.Min, values.Max) > largestValue {
		return nil, fmt.Errorf("the expression values run from %g to %g, too large to square and sum; "+
			"rescale them or use --transform log2", values.Min, values.Max)
	}
	var warnings []db.Warning
	if text := values.ScaleWarning(); text != "" && transform == NoTransform {
		warnings = append(warnings, db.Warning{Topic: "scale", Text: text})
	}
	for i, row := range plan.data.X {
		if isEmpty(row) {
			warnings = append(warnings, emptySample(plan.ids[i]))
		}
	}
	return warnings, nil
}

func isEmpty(row []float64) bool {
	return !slices.ContainsFunc(row, func(x float64) bool { return !math.IsNaN(x) })
}

func emptySample(id string) db.Warning {
	return db.Warning{Topic: "empty sample", Sample: id, Text: fmt.Sprintf("sample %s has no expression values, so all are imputed", id)}
}

// announce passes on each distinct warning once, and only the first few on a topic.
func (e Engine) announce(warnings []db.Warning) {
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
