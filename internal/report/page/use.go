package page

import (
	"fmt"
	"slices"

	"workbench/internal/phrase"
	"workbench/internal/report"
)

// useFacts say what the model gives, how to get at it, and what it cannot show.
func (s study) useFacts() []fact {
	return slices.Concat([]fact{{Name: "Output (15)", Text: s.model.describeOutput()}}, s.model.fullModel(), []fact{
		{Name: "Poor or missing input (27a)", Code: fmt.Sprintf("workbench predict %d DATASET", s.model.ID),
			Text: "A new patient's features are matched by id. Any that are missing get the training patients' average, " +
				"but data that lacks more than a fifth of the features is refused. There is a warning for a patient " +
				"who is very unlike the training patients, or is one of them. To predict:"},
		{Name: "Data and code (18e, 18f)", Code: fmt.Sprintf("workbench export run %d --out run%[1]d.zip", s.ID),
			Text: "Data, settings and results are kept in the study's database, and Provenance names the program's " +
				"build. Whether and where the authors share them is not recorded. To pack this run:"},
		{Name: "Limitations (26)", Text: s.describeLimits()},
	})
}

func (s stored) describeOutput() string {
	const noThreshold = " No cut-off is applied to it."
	if s.judged.IsRisk() {
		return report.Capitalised(s.judged.Predicts()) + ", with no interval." + noThreshold
	}
	return fmt.Sprintf("A predicted value of %s.%s A new patient's prediction interval reaches equally far to both "+
		"sides. At a level of 90%%, that distance is the one within which 90%% of the method's %s errors fell "+
		"(at level q, the ⌈(n+1)q⌉-th smallest of n).", s.Label(), noThreshold,
		report.EvaluationName(s.MainEvaluation()))
}

// fullModel points to the fit on all samples, which is none of the held-out fits that the page judges.
func (s stored) fullModel() []fact {
	const name = "The full model (22)"
	var facts []fact
	var applied []string
	for _, method := range s.judged.Methods() {
		switch {
		case !report.UsesExpression(method):
		case !s.judged.Row(method).ChoosesOnce():
			applied = append(applied, method)
		case facts == nil:
			facts = []fact{{
				Name: name, Code: fmt.Sprintf("workbench export model %d --method %s", s.ID, method),
				Text: fmt.Sprintf("Fitted on all samples, %s is one table of weights. This writes it in the units of "+
					"your files, for use outside the program:", method),
			}}
		}
	}
	return append(facts, fact{
		Name: name, Code: fmt.Sprintf("workbench predict %d DATASET", s.ID),
		Text: fmt.Sprintf("For %s there is no single table of weights. This applies the model "+
			"to new patients:", phrase.And(applied)),
	})
}

func (s study) describeLimits() string {
	text := "Holding patients out tests the model only within one cohort. It does not show how it would do at " +
		"another centre, on another platform or in clinical use."
	if s.isValidation() {
		text = "The results hold for patients like these new ones, measured in the same way. They do not show how " +
			"the model would do elsewhere, or in clinical use."
	}
	text += " PAV's guarantee needs an orthonormal design, which expression data is not. With far more features than " +
		"samples, PAV mostly chooses the smallest penalty."
	switch traits := s.judged.Traits(); {
	case traits.Timed:
		return text + " The model assumes that one patient's risk relative to another's stays the same over time " +
			"(proportional hazards), that leaving follow-up has nothing to do with risk, and that no other event, " +
			"such as death from another cause, gets in the way."
	case !traits.Binary:
		return text + " Every outcome is taken as an exact value, and none as “at least this much”."
	}
	return text + " The probabilities suit patients among whom a yes is as common as it is here."
}
