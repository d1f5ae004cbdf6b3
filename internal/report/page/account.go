package page

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/table"
)

// topic is one part of the account that a model report must give. The numbers
// after its facts' names are items of TRIPOD+AI (BMJ 2024;385:e078378).
type topic struct {
	Title string
	Facts []fact
	Table *result
}

func (s study) account() []topic {
	if s.Kind == record.KindSimulation {
		return s.simulationAccount()
	}
	return []topic{
		{Title: "Data", Facts: s.dataFacts()},
		{Title: "Patients and missing data", Facts: s.flowFacts()},
		{Title: "Model and validation", Facts: s.model.methodFacts(), Table: s.model.subgroups()},
		{Title: "Using the model", Facts: s.useFacts()},
		{Title: "Known only to the study's authors", Facts: []fact{
			{Name: "Dates of the study (5b)"}, {Name: "Setting and eligibility (6)"}, {Name: "Reasons for the sample size (10)"},
			{Name: "Fairness (14)"}, {Name: "Ethical approval (17)"}, {Name: "Funding and conflicts of interest (18a, 18b)"},
			{Name: "Protocol and registration (18c, 18d)"},
		}},
	}
}

func (s study) dataFacts() []fact {
	var facts []fact
	for _, d := range s.datasets() {
		facts = append(facts, fact{Name: "Source (5a)", Text: d.describeData()}, fact{
			Name: "Quality checks (7)", Items: d.readingNotes(),
			Text: "Normalisation and quality control before these files were made are not recorded.",
		})
	}
	facts = append(facts,
		fact{Name: "Outcome (8a)", Text: s.model.describeOutcome() + " How and when it was measured is not recorded."},
		fact{Name: "Predictors (9a, 9b)", Text: s.model.describePredictors(), Code: s.model.Settings.FeaturesSHA256},
	)
	return append(facts, fact{Name: "Covariates (9a, 9b)", Text: s.model.describeCovariates()})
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
		return fmt.Sprintf("The time in the column “%s”, which ended in an event where “%s” is “%s”, and was "+
			"censored otherwise. Its unit: %s. Risks are for the horizon of %.6g. "+
			"Unless that was chosen beforehand, it is the median time of the events.",
			s.Outcome, s.Settings.Event, s.Settings.Positive, unit, y.Horizon)
	case traits.Binary:
		return fmt.Sprintf("The column “%s”, read as yes where it is “%s”, and as no for any other value.",
			s.Outcome, s.Settings.Positive)
	}
	return fmt.Sprintf("The column “%s”, a number from %s to %s in the training data. Its unit: %s.",
		s.Outcome, table.Brief(slices.Min(y.Observed)), table.Brief(slices.Max(y.Observed)), unit)
}

func (s stored) describeCovariates() string {
	if len(s.Settings.Covariates) == 0 {
		return "No clinical column was used."
	}
	var names []string
	for _, name := range s.Settings.Covariates {
		if slices.Contains(s.Settings.Categorical, name) {
			names = append(names, "“"+name+"” (by its levels)")
		} else {
			names = append(names, "“"+name+"” (as a number)")
		}
	}
	return report.And(names) + ". A missing number takes the training mean, and a missing or unseen level counts as " +
		"the average of the levels. Nobody is left out for a missing covariate."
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
		"if it was by these outcomes, the errors here are too small. Its SHA-256:",
		phrase.Thousands(s.Features), phrase.Count(s.version.Features, "expression feature"), s.Settings.FeaturesFile)
}

func (s study) flowFacts() []fact {
	var facts []fact
	for _, run := range s.runs() {
		facts = append(facts, fact{Name: "Flow of patients (20a, 21)", Text: run.describeFlow()})
		facts = append(facts, run.exclusions()...)
	}
	for _, d := range s.datasets() {
		v := d.version
		facts = append(facts, fact{Name: "Missing values (11, 20b)", Text: fmt.Sprintf(
			"%s of the %s in %s (%s). A missing one is replaced by the feature's training mean. An outcome is never filled in.",
			phrase.Thousands(v.Missing), phrase.Count(v.Samples*v.Features, "expression value"), v,
			table.Percent(float64(v.Missing)/float64(v.Samples*v.Features)))})
	}
	return facts
}

func (s stored) describeFlow() string {
	flow := fmt.Sprintf("Run %d: %s imported, %s left out, %s ", s.ID,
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
	return flow + ", the same in both comparisons. " + s.describeEvents()
}

func (s stored) describeEvents() string {
	if !s.judged.IsRisk() {
		return "The outcome is treated as a measurement, so no events are counted."
	}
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
	return fmt.Sprintf("%s Follow-up goes past the horizon for %s, and is censored by then for %s. "+
		"Times to an event or to censoring run from %s to %s, with a median of %s.",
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
		facts = append(facts, fact{Name: fmt.Sprintf("Left out of run %d", s.ID), Text: fmt.Sprintf("%s, as %s: %s.",
			phrase.Count(len(byReason[reason]), "sample"), reason, strings.Join(byReason[reason], ", "))})
	}
	return facts
}
