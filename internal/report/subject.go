// Package report turns stored results into tables and sentences. It never refits, and it never reads
// the database: package load does that.
package report

import (
	"fmt"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// Subject is a run with what every report on it must state.
type Subject struct {
	record.Run
	Setup    record.Setup
	Warnings []record.Warning // those of the Setup, and then those given while computing
	Attempts int              // analyses of the same outcome, this one included
	Head     record.Head
	Parent   record.Run // of a prediction

	// These are the samples that the run, and its Parent, used and that have since been excluded.
	Withdrawn, WithdrawnFromParent []record.Exclusion
}

// Label names the outcome with its unit, and with the flags that say how it was read.
func (s Subject) Label() string { return qualified(OutcomeLabel(s.Run), s.Settings) }

// Title names the run and its data in one line.
func (s Subject) Title() string {
	name := fmt.Sprintf("Run %d", s.ID)
	if s.Retracted {
		name += " (RETRACTED)"
	}
	switch s.Kind {
	case record.KindSimulation:
		return fmt.Sprintf("%s: simulation on %s, n = %d, p = %d", name, designOf(s.Run), s.Samples, s.Features)
	case record.KindPrediction:
		return fmt.Sprintf("%s: %s predicted for %s of %s, from run %d",
			name, s.Label(), phrase.Count(s.Samples, "sample"), s.Reference(), s.ParentID)
	default:
		size := s.samplesAndGroups() + " × " + phrase.Count(s.Features, "feature")
		if covariates := len(s.Settings.Covariates); covariates > 0 {
			size += " and " + phrase.Count(covariates, "covariate")
		}
		return fmt.Sprintf("%s: %s in %s, %s", name, s.Label(), s.Reference(), size)
	}
}

func designOf(run record.Run) string {
	switch {
	case run.Dataset != "":
		return "the design of " + run.Reference()
	case run.Settings.Simulation != nil && run.Settings.Orthonormal:
		return "an orthonormal design"
	}
	return "a random design"
}

func (s Subject) samplesAndGroups() string {
	samples := phrase.Count(s.Samples, "sample")
	if s.Settings.Group == "" {
		return samples
	}
	return fmt.Sprintf("%s (%s by %s)", samples, phrase.Count(s.Groups, "group"), s.Settings.Group)
}

// Alerts say if the run, or the one that it predicts from, no longer stands as it was made.
func (s Subject) Alerts() []string {
	alerts := standing(s.Run, s.Withdrawn)
	for _, alert := range standing(s.Parent, s.WithdrawnFromParent) {
		alerts = append(alerts, fmt.Sprintf("These predictions come from run %d. %s", s.ParentID, alert))
	}
	return alerts
}

func standing(run record.Run, withdrawn []record.Exclusion) (alerts []string) {
	if run.Retracted {
		alerts = append(alerts, fmt.Sprintf("Run %d was retracted: %s", run.ID, run.RetractionReason))
	}
	if run.Superseded() {
		alerts = append(alerts, fmt.Sprintf("Its data, %s, has been superseded by version %d.", run.Reference(), run.NewestVersion))
	}
	if len(withdrawn) > 0 {
		var samples []string
		for _, exclusion := range withdrawn {
			samples = append(samples, fmt.Sprintf("%s (%s)", exclusion.Sample, exclusion.Reason))
		}
		alerts = append(alerts, fmt.Sprintf("Run %d used %s since excluded: %s.",
			run.ID, phrase.Count(len(withdrawn), "sample"), phrase.Few(samples)))
	}
	return alerts
}

// Caveats say what else was tried.
func (s Subject) Caveats() (caveats []string) {
	switch {
	case s.Kind != record.KindAnalysis:
	case s.Attempts == 1:
		caveats = append(caveats, fmt.Sprintf("This is the only run on %s in %s.", s.Outcome, s.Dataset))
	default:
		caveats = append(caveats, fmt.Sprintf("%d runs were made on %s in %s; the best of several tries looks better than it is.",
			s.Attempts, s.Outcome, s.Dataset))
	}
	return caveats
}

// HeadSentence gives the audit head in words.
func HeadSentence(head record.Head) string {
	return fmt.Sprintf("Audit head after %s: %s", phrase.Count(int(head.Events), "event"), head.Digest)
}

// frame puts a report between the run's title and its caveats.
func (s Subject) frame(body table.Document) table.Document {
	var d table.Document
	d.Heading("%s", s.Title())
	d.Append(body)
	d.Say(slices.Concat(s.Alerts(), s.warningTopics(), s.Caveats(), []string{HeadSentence(s.Head)})...)
	return d
}

// warningTopics reminds a later reader of what the run warned of when it was made.
func (s Subject) warningTopics() []string {
	var topics []string
	for _, warning := range s.Warnings {
		if !slices.Contains(topics, warning.Topic) {
			topics = append(topics, warning.Topic)
		}
	}
	if topics == nil {
		return nil
	}
	return []string{fmt.Sprintf("The run has warnings (%s); `workbench show %d` lists them.", strings.Join(topics, ", "), s.ID)}
}

// identity is what ties a row, once it leaves the program, to its run.
func (s Subject) identity(evaluation record.Evaluation) []table.Entry {
	return []table.Entry{
		table.Is("run_id", "", table.Int(s.ID)),
		table.Is("retracted", "", table.Flag(s.Retracted)),
		table.Is("evaluation", "", table.Text(string(evaluation))),
	}
}
