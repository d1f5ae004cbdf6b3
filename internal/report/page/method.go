package page

import (
	"fmt"
	"slices"

	"workbench/internal/phrase"
	"workbench/internal/report"
	"workbench/internal/table"
)

// methodFacts says how an analysis was carried out.
func (s stored) methodFacts() []fact {
	return []fact{
		{Name: "Who was held out (12a)", Text: s.describePartition()},
		{Name: "Transform and scaling (7, 12b)", Text: s.describeScaling()},
		{Name: "Repeated in each fold", Text: s.describeRepetition()},
		{Name: "Model (12c)", Text: s.describeModel()},
		{Name: "Tuning (12c)", Text: s.describeTuning()},
		{Name: "Related samples (12d, 23b)", Text: s.describeClusters()},
		{Name: "Measures (12e, 23a)", Text: s.describeMeasures()},
	}
}

func (s stored) describeMeasures() string {
	var labels []string
	for _, measure := range s.judged.Traits().Measures {
		labels = append(labels, measure.Label)
	}
	text := fmt.Sprintf("%s, each worked out from all held-out predictions together. Methods are compared by their %s "+
		"on the same samples.",
		report.Capitalised(phrase.And(labels)), s.judged.Traits().Loss.Label)
	if s.judged.ByAbsoluteError() {
		text += " To count as a gain, a method must beat both guessing the mean and guessing the median of the training patients."
	}
	return text + " The 95% intervals are Student's t intervals, which treat the patients as independent. They are " +
		"approximate, because the models that predicted them share most of their training patients. " +
		"Which subgroups matter to the study is not recorded."
}

// describeModel says what ridge regression is fitted to, and how its score becomes a prediction.
func (s stored) describeModel() string {
	const ridge = "Ridge regression predicts from a weighted sum of the features. It finds the weights β that " +
		"minimise ‖y − Xβ‖² + t‖β‖², that is, the squared errors plus the penalty t times the squared weights."
	traits, given := s.judged.Traits(), "the covariates"
	if !s.judged.HasCovariates() {
		if !traits.Binary {
			return ridge
		}
		given = "no covariates"
	}
	if !traits.Binary {
		return ridge + " Here it predicts what an ordinary regression on the covariates leaves unexplained. The " +
			"covariates have no penalty. The guarantee in PAV's paper does not cover this model."
	}
	baseline, residuals := "a logistic model", "its residuals"
	if traits.Timed {
		baseline, residuals = "a Cox model (with Breslow's treatment of ties)", "its martingale residuals"
	}
	return fmt.Sprintf("%s Here it is the second of three steps. First, %s is fitted with %s. Second, ridge "+
		"regression predicts what that model leaves unexplained (%s), which gives each patient a ridge score. "+
		"Third, five inner folds show how much the score is worth, and it is turned into a probability; a score "+
		"that points the wrong way is not used. The first and third steps are steadied by a weak normal prior "+
		"(sd 2.5). This is not the penalised likelihood that glmnet maximises, "+
		"and the guarantee in PAV's paper does not cover it.",
		ridge, baseline, given, residuals)
}

func (s stored) describePartition() string {
	unit := "sample"
	if s.Settings.Group != "" {
		unit = "group"
	}
	text := fmt.Sprintf("Internal validation by leave-one-out: each %s in turn is held out, and predicted by a model "+
		"tuned and fitted on the rest.", unit)
	if s.Settings.Folds > 0 {
		strata := ""
		if s.judged.IsRisk() {
			strata = ", each with a similar mix of outcomes"
		}
		text = fmt.Sprintf("Internal validation in %d folds of %ss%s. Each fold in turn is held out, and predicted "+
			"by a model tuned and fitted on the rest.", s.Settings.Folds, unit, strata)
	}
	if s.Settings.Folds > 0 || len(s.Setup.Folds) > 0 {
		text += fmt.Sprintf(" Which fold or inner fold a %s falls in is random, but fixed by its id and the seed (%d).",
			unit, s.Settings.Seed)
	}
	return text
}

func (s stored) describeScaling() string {
	transform := "Values are used as stored."
	switch s.Settings.Transform {
	case "log2":
		transform = "Each value x becomes log₂(x + 1)."
	case "log-cpm":
		transform = "Each value x becomes log₂(10⁶·x/total + 1), the total being over that sample's features."
	}
	scaling := " So that all features count alike, each is centred on its average and brought to the same spread " +
		"(Euclidean norm 1). The model's intercept has no penalty."
	if s.Settings.Preprocess == "paper" {
		scaling = " Each feature is brought to the same size (Euclidean norm 1) but is not centred, " +
			"and the model has no intercept."
	}
	if s.Settings.Clip > 0 {
		scaling += fmt.Sprintf(" When a patient is predicted, any scaled value beyond ±%g is cut back to that limit.", s.Settings.Clip)
	}
	return transform + scaling + " A feature that is then 0 in all training patients is dropped."
}

func (s stored) describeRepetition() string {
	text := "Filling in missing values, scaling, tuning and fitting are all redone without the held-out patients."
	if s.Settings.Scaling == "once" {
		text = "Tuning and fitting are redone without the held-out patients. Missing values are filled in and " +
			"features scaled only once, from all analysed samples, which can make the errors look a little too small."
	}
	text += " Inner folds reuse the filled-in values and the scale of their training patients, but refit any intercept."
	if slices.Contains(s.Settings.Methods, report.Blend) {
		text += " blend works out which features are related to the outcome anew in every inner fold."
	}
	return text
}

func (s stored) describeTuning() string {
	grid, score := s.Setup.Grid, "the ridge score"
	if !s.judged.IsRisk() && !s.judged.HasCovariates() {
		score = "the prediction, less any intercept,"
	}
	text := fmt.Sprintf("The grid has %s of the penalty t from %s to %s, evenly spaced on a log scale. The methods "+
		"are %s. For each patient, PAV puts a bound of 2t|ŷ| around ŷ, which is %s at that penalty. "+
		"It takes the penalty with the smallest bound such that it, and all with larger bounds, agree within their bounds.",
		phrase.Count(len(grid), "value"), table.Brief(grid[0]), table.Brief(grid[len(grid)-1]),
		phrase.And(s.Settings.Methods), score)
	if slices.ContainsFunc(s.Settings.Methods, report.CrossValidates) {
		loss := "squared"
		if s.judged.Traits().UsesCVLoss {
			loss = s.Settings.CVLoss
		}
		text += fmt.Sprintf(" Cross-validation takes the penalty with the least %s error, and in a tie the smaller.",
			loss)
	}
	if slices.Contains(s.Settings.Methods, report.Blend) {
		text += " blend gives each view a penalty from a grid of its own, and then a share of the average. " +
			"Both are chosen for the least squared error in five inner folds."
	}
	return text
}

func (s stored) describeClusters() string {
	if s.Settings.Group == "" {
		return "None were declared: every sample counts as a patient of its own. " +
			"If some share a patient, a centre or a batch, the errors here may be too small."
	}
	sameGroup := "with the same “" + s.Settings.Group + "”"
	if s.Settings.GroupSource != "" {
		sameGroup = "of one patient, as found in " + s.Settings.GroupSource + ","
	}
	return fmt.Sprintf("Samples %s belong together, which makes %s. A group is always held out as a whole, and "+
		"counts once in the intervals. Whether the model does better in some groups was not examined.", sameGroup,
		phrase.Count(s.Groups, "group"))
}
