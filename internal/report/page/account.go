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
	low, high := s.model.outcomeRange()
	return append(facts,
		fact{Name: "Outcome (8a)", Text: fmt.Sprintf("The column “%s”, a number from %s to %s in the training data. Its unit: %s. "+
			"How and when it was measured is not recorded.", s.Outcome, table.Brief(low), table.Brief(high), cmp.Or(s.Unit, "not recorded"))},
		fact{Name: "Predictors (9a, 9b)", Text: s.model.describePredictors(), Code: s.model.Settings.FeaturesSHA256},
	)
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

func (s stored) outcomeRange() (low, high float64) {
	byOutcome := func(a, b record.Prediction) int { return cmp.Compare(a.Observed, b.Observed) }
	predictions := s.pav().Predictions
	return slices.MinFunc(predictions, byOutcome).Observed, slices.MaxFunc(predictions, byOutcome).Observed
}

func (s stored) describePredictors() string {
	if s.Setup.Features == nil {
		return fmt.Sprintf("All %s of the dataset. This program selected none beforehand, and used no clinical column.",
			phrase.Count(s.Features, "expression feature"))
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
		return flow + fmt.Sprintf("predicted. The outcome is known for %s of these.", phrase.Thousands(s.pav().Samples))
	}
	flow += "analysed"
	if s.Settings.Group != "" {
		flow += " in " + phrase.Count(s.Groups, "group")
	}
	return flow + ", the same in both comparisons. The outcome is treated as a measurement, so no events are counted."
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

func (s study) useFacts() []fact {
	return []fact{
		{Name: "Output (15)", Text: "A predicted value of " + report.OutcomeLabel(s.Run) + ". No threshold or class is derived from it. " +
			"For a new patient its interval at level q is the prediction ± the ⌈(n+1)q⌉-th smallest of the method's n leave-one-out errors."},
		{Name: "The full model (22)", Code: fmt.Sprintf("workbench explain %d --sample ID --all", s.ID),
			Text: "PAV gives each patient their own t, and so their own coefficients. This command lists them all with the intercept, " +
				"with centring and scaling folded in, so that the prediction can be recomputed by hand:"},
		{Name: "Poor or missing input (27a)", Code: fmt.Sprintf("workbench predict %d DATASET", s.model.ID),
			Text: "Features are matched by id. Missing values and absent features take their training mean, and data that lacks more than " +
				"a fifth of the features is refused. A patient far outside the training data, or already in it, is flagged. To predict:"},
		{Name: "Data and code (18e, 18f)", Code: fmt.Sprintf("workbench export run %d --out run%[1]d.zip", s.ID),
			Text: "Data, settings and results are kept in the study's database, and Provenance names the program's build. " +
				"Whether and where the authors share them is not recorded. To pack this run:"},
		{Name: "Limitations (26)", Text: "Leave-one-out is internal validation: it is no evidence of performance at another centre, " +
			"on another platform or in clinical use. With far more features than samples, PAV mostly selects the smallest t, " +
			"which reproduces the training data. Its guarantee holds for orthonormal designs only, which expression data is not. " +
			"The model is linear, and knows nothing of censoring."},
	}
}
