package analysis

import (
	"fmt"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/dataset"
	"workbench/internal/endpoint"
	"workbench/internal/outcome"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// subjects are some of a version's samples, with their groups and outcomes.
type subjects struct {
	positions []int // into the version's samples
	ids       []string
	groups    []string  // a sample's own id if it has no group
	observed  []float64 // NaN where unknown
	times     []float64 // NaN unless the outcome is survival and is known
}

func (s *subjects) add(position int, id, group string, reading endpoint.Reading) {
	s.positions, s.ids, s.groups = append(s.positions, position), append(s.ids, id), append(s.groups, group)
	s.observed, s.times = append(s.observed, reading.Observed), append(s.times, reading.Time)
}

// observations gives the subjects' outcomes in the form that a kind of outcome works with.
func (s subjects) observations(kind outcome.Kind, horizon float64) outcome.Observations {
	y := outcome.Observations{Observed: s.observed, Patients: s.groups}
	if kind.Traits().Timed {
		y.Time, y.Horizon = s.times, horizon
	}
	return y
}

// training is the samples that an outcome is analysed on.
type training struct {
	subjects
	endpoint   endpoint.Endpoint
	exclusions []record.Exclusion
}

const groupMissing = "the group is missing"

// chooseTraining takes the samples that are not barred, and that have the outcome and, if there is a group column, a group.
func chooseTraining(c *cohort.Cohort, e endpoint.Endpoint, groupName string, barred bar) training {
	group, _ := c.Annotation(groupName)
	t := training{endpoint: e}
	for i, id := range c.Samples {
		reading, label := e.Read(id), group.Cell(id)
		switch {
		case barred[id] != "":
			t.exclusions = append(t.exclusions, record.Exclusion{Sample: id, Reason: barred[id]})
		case reading.Absent != "":
			t.exclusions = append(t.exclusions, record.Exclusion{Sample: id, Reason: reading.Absent})
		case groupName == "":
			t.add(i, id, id, reading)
		case label.IsMissing():
			t.exclusions = append(t.exclusions, record.Exclusion{Sample: id, Reason: groupMissing})
		default:
			t.add(i, id, label.Text, reading)
		}
	}
	return t
}

// leftOutAs lists the samples that were left out for one reason.
func (t training) leftOutAs(reason string) []string {
	var samples []string
	for _, exclusion := range t.exclusions {
		if exclusion.Reason == reason {
			samples = append(samples, exclusion.Sample)
		}
	}
	return samples
}

// checkUsable refuses a column of numbers or times that has too few of them, or too few patients.
func (t training) checkUsable(c *cohort.Cohort, groupName string) error {
	column := t.endpoint.Column
	if t.endpoint.HasNumbers() {
		if why := cohort.Summarise(column, c.Samples).Unusable(); why != "" {
			return fmt.Errorf("outcome %q %s; %s", column.Name, why, adviseOutcome(c, column.Name))
		}
		if why := cohort.Summarise(column, t.ids).Unusable(); why != "" {
			return fmt.Errorf("outcome %q %s %s; %s",
				column.Name, t.remainder(groupName), why, adviseOutcome(c, column.Name))
		}
	}
	if groups := cohort.CountDistinct(t.groups); groups < cohort.FewestSamples && groupName != "" {
		return fmt.Errorf("the samples with outcome %q form only %s by %q, and a run needs at least %d; "+
			"give --group the column that names the patients",
			column.Name, phrase.Count(groups, "group"), groupName, cohort.FewestSamples)
	}
	return nil
}

// remainder describes the samples that are left, when they are fewer than those with a number.
func (t training) remainder(groupName string) string {
	if len(t.leftOutAs(groupMissing)) > 0 {
		return "of the samples that have a " + groupName
	}
	return "of the " + phrase.Count(len(t.ids), "sample") + " that are not left out"
}

// adviseOutcome says what to do about an outcome that is unknown or unusable.
func adviseOutcome(c *cohort.Cohort, wanted string) string {
	if column, found := c.Annotation(wanted); found && len(endpoint.TextsIn(column, c.Samples)) > 0 {
		if classes := endpoint.LevelsOf(column, c.Samples); len(classes.Values) > 1 {
			return "to predict one of its values as yes or no, name that value with --positive: " + classes.String()
		}
	}
	usable := dataset.UsableOutcomes(c)
	for _, column := range endpoint.YesNoColumns(c) {
		if !slices.Contains(usable, column.Outcome) {
			usable = append(usable, column.Outcome)
		}
	}
	if len(usable) > 0 {
		return "choose from: " + phrase.Nearest(wanted, usable)
	}
	return "the dataset has no usable outcome, so add one with `workbench ingest --name NAME --outcomes FILE`"
}
