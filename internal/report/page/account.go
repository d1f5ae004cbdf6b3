package page

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// topic is one part of the account that a model report must give. The numbers
// after its facts' names are items of TRIPOD+AI (BMJ 2024;385:e078378).
type topic struct {
	Title  string
	Cohort string // whom it is about, on a page that has two cohorts
	Facts  []fact
	Table  *result
}

func (s study) account() []topic {
	if s.Kind == record.KindSimulation {
		return s.simulationAccount()
	}
	training := s.cohortOf(s.model)
	topics := []topic{
		{Title: "Data", Cohort: training, Facts: s.model.dataFacts()},
		{Title: "Model and validation", Cohort: training, Facts: s.model.methodFacts(), Table: s.model.subgroups()},
	}
	if subgroups := topics[1].Table; subgroups != nil {
		subgroups.Cohort = training
	}
	if s.Kind == record.KindPrediction {
		topics = append(topics, topic{Title: "Data", Cohort: s.cohortOf(s.stored), Facts: s.newDataFacts()})
	}
	return append(topics,
		topic{Title: "Using the model", Facts: s.useFacts()},
		topic{Title: "Known only to the study's authors", Facts: []fact{
			{Name: "Dates of the study (5b)"}, {Name: "Setting and eligibility (6)"}, {Name: "Reasons for the sample size (10)"},
			{Name: "Fairness (14)"}, {Name: "Ethical approval (17)"}, {Name: "Funding and conflicts of interest (18a, 18b)"},
			{Name: "Protocol and registration (18c, 18d)"},
		}})
}

// dataFacts describe what an analysis learnt from.
func (s stored) dataFacts() []fact {
	return slices.Concat(s.sourceFacts(), []fact{
		{Name: "Outcome (8a)", Text: s.describeOutcome() + " How and when it was measured is not recorded."},
		{Name: "Predictors (9a, 9b)", Text: s.describePredictors(), Code: s.Settings.FeaturesSHA256},
		{Name: "Covariates (9a, 9b)", Text: s.describeCovariates()},
	}, s.flowFacts())
}

// newDataFacts describe whom a prediction is for. They do not repeat the source of the training patients.
func (s study) newDataFacts() []fact {
	applied := fact{Name: "How they were predicted", Text: "The model was trained once more, on all training " +
		"patients, and applied to the new ones. Their outcomes had no part in it."}
	if s.Settings.Align {
		applied.Text += " First, each of their features was shifted and stretched to the average and the standard " +
			"deviation that it had in training."
	}
	facts := append(s.flowFacts(), applied)
	if s.Reference() == s.model.Reference() {
		return facts
	}
	return append(s.sourceFacts(), facts...)
}

func (s stored) sourceFacts() []fact {
	v := s.version
	return []fact{
		{Name: "Source (5a)", Text: s.describeData()},
		{
			Name: "Quality checks (7)", Items: s.readingNotes(),
			Text: "How the values were normalised and checked before they came here is not recorded. " +
				"This is how the files were read:",
		},
		{Name: "Missing values (11, 20b)", Text: fmt.Sprintf("%s of the %s (%s). A missing one is replaced by that "+
			"feature's average in the training patients. A missing outcome is never filled in.",
			phrase.Thousands(v.Missing), phrase.Count(v.Samples*v.Features, "expression value"),
			table.Percent(float64(v.Missing)/float64(v.Samples*v.Features)))},
	}
}

func (s stored) describeData() string {
	v := s.version
	text := fmt.Sprintf("%s: %s × %s, stored on %s by %s from the files listed under Provenance.",
		v, phrase.Count(v.Samples, "sample"), phrase.Count(v.Features, "feature"), readableTime(v.CreatedAt), v.CreatedBy)
	if v.Title != "" {
		text += " Its title: “" + v.Title + "”."
	}
	if v.Reason != "" {
		text += " The reason given for this version: “" + v.Reason + "”."
	}
	return text
}

func (s stored) readingNotes() []string {
	var sentences []string
	for _, note := range s.data.Notes {
		sentence := fmt.Sprintf("%s: %s", note.Topic, note.Text)
		if note.Warning {
			sentence = "Warning on " + sentence
		}
		sentences = append(sentences, sentence)
	}
	return sentences
}

func (s stored) describeOutcome() string {
	y, _ := s.judged.Known(s.pav().Predictions)
	unit := cmp.Or(s.Unit, "not recorded")
	switch traits := s.judged.Traits(); {
	case traits.Timed:
		return fmt.Sprintf("A survival outcome: the time in the column “%s” (unit: %s). It ended in an event where "+
			"“%s” is “%s”, and was censored otherwise. The risk is predicted for a horizon of %.6g. "+
			"If no horizon was asked for, that is the time by which half of the events had happened.",
			s.Outcome, unit, s.Settings.Event, s.Settings.Positive, y.Horizon)
	case traits.Binary:
		return fmt.Sprintf("A yes/no outcome: yes where the column “%s” is “%s”, and no for any other value.",
			s.Outcome, s.Settings.Positive)
	}
	return fmt.Sprintf("A numeric outcome: the column “%s”, which runs from %s to %s (unit: %s).",
		s.Outcome, table.Brief(slices.Min(y.Observed)), table.Brief(slices.Max(y.Observed)), unit)
}

func (s stored) describeCovariates() string {
	if len(s.Settings.Covariates) == 0 {
		return "None."
	}
	var names []string
	for _, name := range s.Settings.Covariates {
		if slices.Contains(s.Settings.Categorical, name) {
			names = append(names, "“"+name+"” (as categories)")
		} else {
			names = append(names, "“"+name+"” (as a number)")
		}
	}
	return phrase.And(names) + ". Nobody is left out for a missing covariate. They are treated as an average " +
		"training patient in that respect, as is anyone in a category that training did not have."
}

func (s stored) describePredictors() string {
	if s.Setup.Features == nil {
		return fmt.Sprintf("All %s of the dataset. This program selected none beforehand.",
			phrase.Count(s.Features, "expression feature"))
	}
	if s.Settings.FeaturesFile == "" {
		return fmt.Sprintf("The %s of the dataset's %s that %s has too.",
			phrase.Thousands(s.Features), phrase.Count(s.version.Features, "expression feature"), s.Settings.FeaturesOf)
	}
	return fmt.Sprintf("%s of the dataset's %s, named in the list %s. How the list was chosen is not recorded; "+
		"if it was by looking at these outcomes, the errors here are too small. The list's digest:",
		phrase.Thousands(s.Features), phrase.Count(s.version.Features, "expression feature"), s.Settings.FeaturesFile)
}

func (s stored) flowFacts() []fact {
	return append([]fact{{Name: "Flow of patients (20a, 21)", Text: s.describeFlow()}}, s.exclusions()...)
}

func (s stored) describeFlow() string {
	flow := fmt.Sprintf("%s imported, %s left out, %s ",
		phrase.Count(s.version.Samples, "sample"), phrase.Thousands(len(s.Setup.Exclusions)), phrase.Thousands(s.Samples))
	if s.Kind == record.KindPrediction {
		flow += "predicted."
		if !s.judged.IsRisk() || !s.judged.KnowsOutcomes() {
			return flow + fmt.Sprintf(" The outcome is known for %s of these.", phrase.Thousands(s.pav().Samples))
		}
		return flow + " " + s.describeEvents()
	}
	flow += "analysed"
	if s.Settings.Group != "" {
		flow += " in " + phrase.Count(s.Groups, "group")
	}
	if !s.judged.IsRisk() {
		return flow + "."
	}
	return flow + ". " + s.describeEvents()
}

func (s stored) describeEvents() string {
	y, _ := s.judged.Known(s.pav().Predictions)
	if y.Time == nil {
		return s.judged.Tallied()
	}
	var followed, censored int
	for i, time := range y.Time {
		if time > y.Horizon {
			followed++
		} else if y.Observed[i] == 0 {
			censored++
		}
	}
	times := slices.Sorted(slices.Values(y.Time))
	last := len(times) - 1
	return fmt.Sprintf("%s Follow-up goes past the horizon for %s, and ends earlier without an event for %s. "+
		"The times run from %s to %s, with a median of %s.",
		s.judged.Tallied(), phrase.Thousands(followed), phrase.Thousands(censored),
		table.Brief(times[0]), table.Brief(times[last]), table.Brief((times[last/2]+times[(last+1)/2])/2))
}

// exclusions names every sample that was left out, by reason.
func (s stored) exclusions() []fact {
	byReason := map[string][]string{}
	for _, exclusion := range s.Setup.Exclusions {
		byReason[exclusion.Reason] = append(byReason[exclusion.Reason], exclusion.Sample)
	}
	var facts []fact
	for _, reason := range slices.Sorted(maps.Keys(byReason)) {
		facts = append(facts, fact{Name: "Left out", Text: fmt.Sprintf("%s, as %s: %s.",
			phrase.Count(len(byReason[reason]), "sample"), reason, strings.Join(byReason[reason], ", "))})
	}
	return facts
}
