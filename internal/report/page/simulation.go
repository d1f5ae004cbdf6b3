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
		{Name: "Repetitions", Text: fmt.Sprintf("%s from seed %d, each with %s z whose entries are uniform on [−1, 1].",
			phrase.Count(s.Settings.Replicates, "replicate"), s.Settings.Seed, phrase.Count(s.Settings.Tests, "test vector"))},
		{Name: "Model and tuning", Text: s.describeModel() + " There is no intercept. " + s.describeTuning()},
		{Name: "Measures", Text: "The error is |zᵀ(β* − β̂)|, the distance from the true signal. " +
			"The 95% intervals are t intervals that take replicates as independent."},
		{Name: "Limitations", Text: "The outcomes are simulated. They show how the methods behave under this design, " +
			"and are no evidence of accuracy in patients."},
	}}}
}

func (s study) describeDesign() string {
	size := fmt.Sprintf("%s × %s", phrase.Count(s.Samples, "sample"), phrase.Count(s.Features, "feature"))
	switch {
	case s.Dataset != "":
		return "X is real. " + s.describeData()
	case s.Settings.Orthonormal:
		return "X is " + size + ", random with orthonormal columns."
	}
	return "X is " + size + ". Each row is drawn from N(μ, 1), with its own μ from N(0, 10²)."
}

func (s study) describeDraw() string {
	if s.Settings.Orthonormal {
		return "y = Xβ* + u, with standard normal β* and noise u from N(0, I/n)."
	}
	order := "The columns are scaled to norm 1 before y is drawn, as the paper's text says."
	if s.Settings.Recipe == "published" {
		order = "y is drawn before the columns are scaled to norm 1, which gives the paper's table."
	}
	return fmt.Sprintf("y = Xβ* + u, with standard normal β* projected on the row space of X, and normal noise u. "+
		"The signal's variance is %g times the noise's. Recipe “%s”: %s", s.Settings.SNR, s.Settings.Recipe, order)
}
