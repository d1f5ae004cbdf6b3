package outcome

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/phrase"
)

// yesNo is an outcome with two classes. Its baseline is logistic regression, and its loss is the Brier score.
type yesNo struct{}

func (k yesNo) Traits() Traits {
	loss := meanLoss("brier", "Brier score", k.Losses)
	auc := Measure{Name: "auc", Label: "AUC", HigherIsBetter: true, ranks: true, compute: areaUnderROC}
	return Traits{
		Name: "yes/no", Binary: true, NeedsHeldOutScores: true, HasAbsError: true,
		Loss: loss, Skill: auc, Measures: []Measure{loss, auc, calibrationSlope(Logit, logisticSlope)},
		foldLimit: "in the rarer class",
	}
}

func (yesNo) Stratum(observed float64) int { return int(observed) }

func (yesNo) FitBaseline(y Observations, c [][]float64) (Baseline, error) {
	return fitLogistic(y, design{columns: c, penalty: priorPenalty})
}

func (yesNo) AddScore(y Observations, baseline Baseline, heldOut []float64) (Model, error) {
	return refitWithScore(fitLogistic, y, baseline, heldOut)
}

func (yesNo) DefaultHorizon(Observations) float64 { return math.NaN() }

// Check counts a patient with samples of both classes, such as tumour and normal, in both.
func (yesNo) Check(y Observations, source Source) ([]string, error) {
	if err := checkPatients(y, source); err != nil {
		return nil, err
	}
	yes, no := len(y.patientsWith(y.isYes)), len(y.patientsWith(y.isNo))
	if min(yes, no) < fewestPatients {
		return nil, fmt.Errorf("%s is %q for %s and something else for %s, and a run needs at least %d of each; "+
			"check the value of --positive, or add patients of the rarer class",
			source.Outcome, source.Positive, phrase.Count(yes, "patient"), phrase.Thousands(no), fewestPatients)
	}
	return nil, nil
}

func (yesNo) MostFolds(y Observations) int {
	return min(len(y.patientsWith(y.isYes)), len(y.patientsWith(y.isNo)))
}

func (yesNo) Losses(y Observations, predicted []float64) []float64 {
	return squaredErrors(y.Observed, predicted)
}

func (yesNo) Bias(y Observations, predicted []float64) Estimate { return meanExcess(y, predicted) }

func (yesNo) Curves(y Observations, predicted []float64) Curves {
	return Curves{
		ROC:         roc(y, predicted),
		Calibration: calibration(y, predicted, shareOfYes),
		Decision:    decision(y, predicted, shareOfYes),
	}
}

func (yesNo) Meaning(source Source, _ float64) string {
	return fmt.Sprintf("the probability that %s is %s", source.Outcome, source.Positive)
}

func (yesNo) Tally(y Observations, source Source) string {
	yes := phrase.Count(int(floats.Sum(y.Observed)), "sample")
	return fmt.Sprintf("%s; %s is %s in %s", y.size(), source.Outcome, source.Positive, yes)
}

// areaUnderROC is the concordance when all times are equal, for then each yes is paired with each no.
func areaUnderROC(y Observations, predicted []float64) statistic {
	y.Time = make([]float64, len(predicted))
	return concordance(y, predicted)
}

// shareOfYes has an interval that counts patients, as if a patient's samples always agreed.
func shareOfYes(y Observations) Estimate {
	return ShareByPatient(y, y.Observed)
}
