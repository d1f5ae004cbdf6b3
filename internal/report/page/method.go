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
		{Name: "Model and tuning (12c)", Text: s.describeTuning()},
		{Name: "Clusters (12d, 23b)", Text: s.describeClusters()},
		{Name: "Measures (12e, 23a)", Text: "Mean absolute error and RMSE. Methods are compared by the mean difference of their errors " +
			"on the same samples. The 95% intervals are t intervals that take patients as independent; they are approximate, " +
			"since held-out fits share most of their training data. Which subgroups matter to the study is not recorded."},
	}
}

func (s stored) describePartition() string {
	unit := "sample"
	if s.Settings.Group != "" {
		unit = "group"
	}
	text := fmt.Sprintf("Internal validation by leave-one-out: each %s in turn is held out, and predicted by a model tuned and fitted on the rest. "+
		"The in-sample comparison holds nothing out.", unit)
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
	return transform + scaling + " A feature with nothing left to scale is dropped from that fit."
}

func (s stored) describeRepetition() string {
	text := "Imputation, scaling, tuning and fitting are all redone without the held-out patient."
	if s.Settings.Scaling == "once" {
		text = "Tuning and fitting are redone without the held-out patient. Imputation and scaling are taken once from the features " +
			"of all analysed samples, which can flatter the errors a little."
	}
	return text + " Inner folds keep their training set's imputation and scale, and refit any intercept."
}

func (s stored) describeTuning() string {
	grid := s.Setup.Grid
	text := fmt.Sprintf("Ridge regression, which minimises ‖y − Xβ‖² + t‖β‖², at %s of t from %s to %s, evenly spaced in the logarithm. Methods: %s. "+
		"PAV orders the values by the bound b = 2t|ŷ(t)|, ŷ being the prediction less the intercept, and selects the smallest b "+
		"from which on every pair satisfies |ŷᵢ − ŷⱼ| ≤ bᵢ + bⱼ.",
		phrase.Count(len(grid), "value"), table.Brief(grid[0]), table.Brief(grid[len(grid)-1]), strings.Join(s.Settings.Methods, ", "))
	if slices.ContainsFunc(s.Settings.Methods, report.CrossValidates) {
		text += fmt.Sprintf(" Cross-validation selects the t with the least %s error, and the smaller t in a tie.", s.Settings.CVLoss)
	}
	return text
}

func (s stored) describeClusters() string {
	if s.Settings.Group == "" {
		return "None was declared: every sample counts as a patient of its own. " +
			"If some share a patient, a centre or a batch, the errors here may be too small."
	}
	return fmt.Sprintf("Samples with the same “%s” form one of %s, which are held out whole in outer and inner folds, and which the intervals count. "+
		"Differences in performance between them were not modelled.", s.Settings.Group, phrase.Count(s.Groups, "group"))
}
