package page

import (
	"fmt"
	"slices"

	"workbench/internal/report"
)

// useFacts say what the model gives, how to get at it, and what it cannot show.
func (s study) useFacts() []fact {
	return slices.Concat([]fact{{Name: "Output (15)", Text: s.model.describeOutput()}}, s.model.fullModel(), []fact{
		{Name: "Poor or missing input (27a)", Code: fmt.Sprintf("workbench predict %d DATASET", s.model.ID),
			Text: "Features are matched by id. Missing values and absent features take their training mean, and " +
				"data that lacks more than a fifth of the features is refused. A patient far outside the training " +
				"data, or already in it, is flagged. To predict:"},
		{Name: "Data and code (18e, 18f)", Code: fmt.Sprintf("workbench export run %d --out run%[1]d.zip", s.ID),
			Text: "Data, settings and results are kept in the study's database, and Provenance names the program's " +
				"build. Whether and where the authors share them is not recorded. To pack this run:"},
		{Name: "Limitations (26)", Text: s.model.describeLimits()},
	})
}

func (s stored) describeOutput() string {
	const noThreshold = " No threshold or class is derived from it."
	if s.judged.IsRisk() {
		return report.Capitalised(s.judged.Predicts()) + ", with no interval." + noThreshold
	}
	return fmt.Sprintf("A predicted value of %s.%s For a new patient its interval at level q is the prediction ± the "+
		"⌈(n+1)q⌉-th smallest of the method's n %s errors.", s.Label(), noThreshold,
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
				Text: fmt.Sprintf("Fitted on all samples, %s is one linear model. This writes it in the input's own "+
					"units, for use outside the program:", method),
			}}
		}
	}
	return append(facts, fact{
		Name: name, Code: fmt.Sprintf("workbench predict %d DATASET", s.ID),
		Text: fmt.Sprintf("For %s there is no single table of coefficients. This applies the fit on all samples "+
			"to new patients:", report.And(applied)),
	})
}

func (s stored) describeLimits() string {
	text := "Holding patients out is internal validation: it is no evidence of performance at another centre, " +
		"on another platform or in clinical use. With far more features than samples, PAV mostly selects the " +
		"smallest t, which reproduces the training data. Its guarantee holds for orthonormal designs only, " +
		"which expression data is not."
	switch traits := s.judged.Traits(); {
	case traits.Timed:
		return text + " The model assumes proportional hazards, censoring that is unrelated to the risk, " +
			"and no competing event."
	case !traits.Binary:
		return text + " The outcome is taken as measured in full, and never as censored."
	}
	return text + " The probabilities suit patients among whom a yes is as common as it is here."
}
