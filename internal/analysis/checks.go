package analysis

import (
	"fmt"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/dataset"
	"workbench/internal/endpoint"
	"workbench/internal/outcome"
	"workbench/internal/phrase"
	"workbench/internal/quality"
	"workbench/internal/record"
)

// The topics of warnings that a run's errors may mislead.
const (
	topicCensoring = "censoring"
	topicYesNo     = "yes/no outcome"
)

func warningf(topic, format string, args ...any) record.Warning {
	return record.Warning{Topic: topic, Text: fmt.Sprintf(format, args...)}
}

// checkKind warns of a number that looks like a yes/no outcome or a survival time.
func (p *planner) checkKind(t training) []record.Warning {
	if t.endpoint.Kind != outcome.Number {
		return nil
	}
	const censored = "%s looks like a survival time; if it is censored, this run takes the end of follow-up " +
		"for the event, and its errors mislead: give run %s"
	name, values := t.endpoint.Column.Name, slices.Compact(slices.Sorted(slices.Values(t.observed)))
	pair := slices.IndexFunc(p.survival, func(s endpoint.Suggestion) bool { return s.Outcome == name })
	switch {
	case len(values) == 2 && len(t.ids) > 2*len(values):
		return []record.Warning{warningf(topicYesNo, "%s has only the values %g and %g, and is analysed as a number, "+
			"so predictions can fall outside them; for probabilities give run --positive %[3]g", name, values[0], values[1])}
	case pair >= 0:
		flags := strings.TrimPrefix(phrase.Command(p.survival[pair].Flags()...), "workbench ")
		return []record.Warning{warningf(topicCensoring, censored, name, flags)}
	case dataset.LooksCensored(name):
		return []record.Warning{warningf(topicCensoring, censored, name, "--event with the column that says who had the event")}
	}
	return nil
}

// checkAnnotations finds what would make an analysis misleading, though not impossible.
func (p *planner) checkAnnotations(plan *planned) []record.Warning {
	c, t, group := &p.content.Cohort, plan.training, p.Settings.Group
	var warnings []record.Warning
	add := func(topic, format string, args ...any) { warnings = append(warnings, warningf(topic, format, args...)) }
	if column := cohort.Summarise(t.endpoint.Column, c.Samples); column.NotNumbers > 0 && t.endpoint.HasNumbers() {
		add("outcome", "left out %s whose %s is not a number: %s",
			phrase.Count(column.NotNumbers, "sample"), column.Name, phrase.Few(column.Texts))
	}
	if slices.ContainsFunc(p.usedFeatures(), func(id string) bool { return strings.EqualFold(id, t.endpoint.Column.Name) }) {
		add(quality.TopicOutcomeAsFeature, "a feature is also named %s; if it is the outcome itself, "+
			"the errors are far too good, so leave it out with --features", t.endpoint.Column.Name)
	}
	if unknown := t.leftOutAs(endpoint.EventMissing); len(unknown) > 0 {
		add("outcome", "left out %s with a time but no %s: %s",
			phrase.Count(len(unknown), "sample"), t.endpoint.Event.Name, phrase.Few(unknown))
	}
	if ungrouped := t.leftOutAs(groupMissing); len(ungrouped) > 0 {
		add("group", "left out %s with no %s: %s", phrase.Count(len(ungrouped), "sample"), group, phrase.Few(ungrouped))
	}
	if column, grouped := c.Annotation(group); grouped {
		if a, b, found := lookAlikes(column, t.ids); found {
			add("group", "%q and %q count as two groups; if they are one %s, spell them alike", a, b, group)
		}
	}
	findings := p.patients.Check(t.ids, plan.groupsIfAny())
	s := plan.run.Settings
	for _, name := range slices.Concat([]string{t.endpoint.Column.Name, s.Event}, s.Covariates) {
		if column, found := c.Annotation(name); found && !slices.Contains(s.Categorical, name) {
			findings = append(findings, quality.CheckColumn(c, column, t.ids)...)
		}
	}
	return append(warnings, quality.Warnings(findings)...)
}

// groupsIfAny is nil for an analysis without --group.
func (p *planned) groupsIfAny() []string {
	if p.run.Settings.Group == "" {
		return nil
	}
	return p.groups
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
