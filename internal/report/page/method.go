package page

import (
	"fmt"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/report"
	"workbench/internal/table"
)

// methodFacts says how an analysis was carried out.
func (s stored) methodFacts() []fact {
	return []fact{
		{Name: "Partition (12a)", Text: s.describePartition()},
		{Name: "Transform and scaling (7, 12b)", Text: s.describeScaling()},
		{Name: "Repeated in each fold", Text: s.describeRepetition()},
		{Name: "Model (12c)", Text: s.describeModel()},
		{Name: "Tuning (12c)", Text: s.describeTuning()},
		{Name: "Clusters (12d, 23b)", Text: s.describeClusters()},
		{Name: "Measures (12e, 23a)", Text: s.describeMeasures()},
	}
}

func (s stored) describeMeasures() string {
	var labels []string
	for _, measure := range s.judged.Traits().Measures {
		labels = append(labels, measure.Label)
	}
	text := fmt.Sprintf("%s, from the pooled held-out predictions. Methods are compared by the %s, "+
		"paired on the same samples.",
		report.Capitalised(report.And(labels)), s.judged.Traits().Loss.Label)
	if s.judged.ByAbsoluteError() {
		text += " A gain is claimed only over the better of two guesses, the mean and the median of each training set."
	}
	return text + " The 95% intervals are t intervals that take patients as independent; they are approximate, " +
		"since held-out fits share most of their training data. Which subgroups matter to the study is not recorded."
}

// describeModel says what ridge regression is fitted to, and how its score becomes a prediction.
func (s stored) describeModel() string {
	const ridge = "Ridge regression, which minimises ‖y − Xβ‖² + t‖β‖²"
	traits, given := s.judged.Traits(), "the covariates"
	if !s.judged.HasCovariates() {
		if !traits.Binary {
			return ridge + "."
		}
		given = "no covariates"
	}
	if !traits.Binary {
		return ridge + ", on what least squares with the covariates leaves unexplained. The covariates are not " +
			"penalised. The paper's guarantee for PAV does not cover this model."
	}
	baseline, residuals := "A logistic model", "residuals"
	if traits.Timed {
		baseline, residuals = "A Cox model, with Breslow's treatment of ties,", "martingale residuals"
	}
	return fmt.Sprintf("%s is fitted with %s. %s, is fitted to its %s, and gives each patient a score. "+
		"One more coefficient, fitted on scores from five inner folds, turns that score into a probability; "+
		"if it is not positive, the score is not used. The coefficients outside ridge have a weak normal prior (sd "+
		"2.5). This is not the penalised likelihood that glmnet maximises, "+
		"and the paper's guarantee for PAV does not cover it.",
		baseline, given, ridge, residuals)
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
			strata = ", stratified by the outcome"
		}
		text = fmt.Sprintf("Internal validation in %d folds of %ss%s. Each fold in turn is held out, and predicted "+
			"by a model tuned and fitted on the rest. They are dealt once, from the seed (%d).", s.Settings.Folds, unit,
			strata, s.Settings.Seed)
	}
	text += " The in-sample comparison holds nothing out."
	if len(s.Setup.Folds) > 0 {
		text += fmt.Sprintf(" The inner folds of cross-validation are dealt once, by the SHA-256 digest of the seed (%d) and each %s's id.",
			s.Settings.Seed, unit)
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
	scaling := " Each feature is centred and scaled to Euclidean norm 1, and the intercept is not penalised."
	if s.Settings.Preprocess == "paper" {
		scaling = " Each feature is scaled to Euclidean norm 1 without centring, and there is no intercept."
	}
	if s.Settings.Clip > 0 {
		scaling += fmt.Sprintf(" A predicted patient's scaled values are clipped to ±%g.", s.Settings.Clip)
	}
	return transform + scaling + " A feature with nothing left to scale is dropped from that fit."
}

func (s stored) describeRepetition() string {
	text := "Imputation, scaling, tuning and fitting are all redone without the held-out patients."
	if s.Settings.Scaling == "once" {
		text = "Tuning and fitting are redone without the held-out patients. Imputation and scaling are taken once " +
			"from the features of all analysed samples, which can flatter the errors a little."
	}
	text += " Inner folds keep their training set's imputation and scale, and refit any intercept."
	if slices.Contains(s.Settings.Methods, report.Blend) {
		text += " blend works out which features are related to the outcome anew in every inner fold."
	}
	return text
}

func (s stored) describeTuning() string {
	grid, score := s.Setup.Grid, "ridge's score"
	if !s.judged.IsRisk() && !s.judged.HasCovariates() {
		score = "the prediction less the intercept"
	}
	text := fmt.Sprintf("Ridge is fitted at %s of t from %s to %s, evenly spaced in the logarithm. Methods: %s. "+
		"PAV orders the values by the bound b = 2t|ŷ(t)|, ŷ being %s, and selects the smallest b "+
		"from which on every pair satisfies |ŷᵢ − ŷⱼ| ≤ bᵢ + bⱼ.",
		phrase.Count(len(grid), "value"), table.Brief(grid[0]), table.Brief(grid[len(grid)-1]),
		strings.Join(s.Settings.Methods, ", "), score)
	if slices.ContainsFunc(s.Settings.Methods, report.CrossValidates) {
		loss := "squared"
		if s.judged.Traits().UsesCVLoss {
			loss = s.Settings.CVLoss
		}
		text += fmt.Sprintf(" Cross-validation selects the t with the least %s error, and the smaller t in a tie.",
			loss)
	}
	if slices.Contains(s.Settings.Methods, report.Blend) {
		text += " blend gives each view a penalty from a grid of its own, and learns the views' weights, " +
			"by squared error in five inner folds."
	}
	return text
}

func (s stored) describeClusters() string {
	if s.Settings.Group == "" {
		return "None was declared: every sample counts as a patient of its own. " +
			"If some share a patient, a centre or a batch, the errors here may be too small."
	}
	sameGroup := "with the same “" + s.Settings.Group + "”"
	if s.Settings.GroupSource != "" {
		sameGroup = "of one patient, as found in " + s.Settings.GroupSource + ","
	}
	return fmt.Sprintf("Samples %s form one of %s, which are held out whole in outer and inner folds, and which the "+
		"intervals count. Differences in performance between them were not modelled.", sameGroup,
		phrase.Count(s.Groups, "group"))
}
