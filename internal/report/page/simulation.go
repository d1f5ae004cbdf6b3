package page

import (
	"fmt"

	"workbench/internal/phrase"
)

// simulationAccount says how the data were drawn. A simulation has no patients to account for.
func (s study) simulationAccount() []topic {
	return []topic{{Title: "Design", Facts: []fact{
		{Name: "Features", Text: s.describeDesign()},
		{Name: "Outcome", Text: s.describeDraw()},
		{Name: "Repetitions", Text: fmt.Sprintf("%s from seed %d, each with %s z. Their features are drawn evenly from −1 to 1.",
			phrase.Count(s.Settings.Replicates, "replicate"), s.Settings.Seed, phrase.Count(s.Settings.Tests, "test vector"))},
		{Name: "Model and tuning", Text: s.describeModel() + " There is no intercept. " + s.describeTuning()},
		{Name: "Measures", Text: "The error is the distance between the prediction and the true signal, |zᵀ(β* − β̂)|. " +
			"The 95% intervals are Student's t intervals, which treat the replicates as independent."},
		{Name: "Limitations", Text: "The outcomes are simulated. They show how the methods behave under this design, " +
			"and are no evidence of accuracy in patients."},
	}}}
}

func (s study) describeDesign() string {
	size := fmt.Sprintf("%s × %s", phrase.Count(s.Samples, "sample"), phrase.Count(s.Features, "feature"))
	switch {
	case s.Dataset != "":
		return "The features X are real. " + s.describeData()
	case s.Settings.Orthonormal:
		return "The features X are a random orthonormal design of " + size + "."
	}
	return "The features X are random, " + size + ". A sample's values are drawn from the normal distribution " +
		"N(μ, 1), and each sample has its own average μ, drawn from N(0, 10²)."
}

func (s study) describeDraw() string {
	const outcome = "The outcome is a true signal plus noise, y = Xβ* + u. "
	if s.Settings.Orthonormal {
		return outcome + "The true weights β* are standard normal, and the noise is drawn from N(0, I/n)."
	}
	order := "The features are scaled to norm 1 before y is drawn, as the paper's text says."
	if s.Settings.Recipe == "published" {
		order = "y is drawn before the features are scaled to norm 1, which gives the paper's table."
	}
	return fmt.Sprintf(outcome+"The true weights β* are standard normal, less any part that X cannot show "+
		"(they are projected on its row space). The noise is normal. "+
		"The signal's variance is %g times the noise's. Recipe “%s”: %s", s.Settings.SNR, s.Settings.Recipe, order)
}
