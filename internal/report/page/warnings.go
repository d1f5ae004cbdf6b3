package page

import (
	"fmt"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
)

// aboutParent are the topics of a prediction's warnings that concern the analysis behind it.
var aboutParent = []string{"parent", "superseded"}

// warnings lists those of the run and its parent, each with the cohort that it is about.
func (s study) warnings() []string {
	var texts []string
	for _, run := range s.runs() {
		for _, warning := range condensed(run.Warnings) {
			about := run
			if slices.Contains(aboutParent, warning.Topic) {
				about = s.model
			}
			switch {
			case s.Kind != record.KindPrediction:
				texts = append(texts, warning.Text)
			case run.ID == s.model.ID || !s.repeatsParent(warning):
				texts = append(texts, "("+s.cohortOf(about)+") "+warning.Text)
			}
		}
	}
	return texts
}

// repeatsParent reports whether a prediction's warning only passes on one that the page lists already.
func (s study) repeatsParent(warning record.Warning) bool {
	return slices.ContainsFunc(s.model.Warnings, func(first record.Warning) bool {
		return warning.Text != first.Text && strings.HasSuffix(warning.Text, first.Text)
	})
}

// condensed replaces many samples' warnings on one topic by their count and one example.
func condensed(warnings []record.Warning) []record.Warning {
	const mostListed = 3
	onTopic, counted := map[string]int{}, map[string]bool{}
	for _, warning := range warnings {
		if warning.Sample != "" {
			onTopic[warning.Topic]++
		}
	}
	var kept []record.Warning
	for _, warning := range warnings {
		if count := onTopic[warning.Topic]; warning.Sample != "" && count > mostListed {
			if counted[warning.Topic] {
				continue
			}
			counted[warning.Topic] = true
			warning.Text = fmt.Sprintf("%s have the warning “%s”. For example, %s",
				phrase.Count(count, "sample"), warning.Topic, warning.Text)
		}
		kept = append(kept, warning)
	}
	return kept
}
