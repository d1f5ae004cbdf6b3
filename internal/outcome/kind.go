// Package outcome holds all that depends on the kind of outcome: a number, a
// yes or no, or a censored survival time. Each kind is one file, with its
// baseline model, its loss and its measures. Other packages ask a Kind, and
// never switch on it.
package outcome

import (
	"fmt"

	"workbench/internal/phrase"
)

// The kinds of outcome.
var (
	Number   Kind = number{}
	YesNo    Kind = yesNo{}
	Survival Kind = survival{}
)

// Kinds lists every kind of outcome.
func Kinds() []Kind { return []Kind{Number, YesNo, Survival} }

// Named finds a kind by its stored name. A run that stores none predicted a number.
func Named(name string) (Kind, error) {
	if name == "" {
		return Number, nil
	}
	var names []string
	for _, kind := range Kinds() {
		if kind.Traits().Name == name {
			return kind, nil
		}
		names = append(names, kind.Traits().Name)
	}
	return nil, fmt.Errorf("the kind of outcome is %q, not %s; a newer workbench may know it", name, phrase.Or(names))
}

// Kind is one kind of outcome. Its methods change none of their arguments.
type Kind interface {
	Traits() Traits

	// Stratum is the stratum of a sample when folds are dealt. A patient's is the largest of theirs.
	Stratum(observed float64) int
	// FitBaseline fits the classical model on coded covariates c[sample][column]. With none, c may be nil.
	FitBaseline(y Observations, c [][]float64) (Baseline, error)
	// AddScore extends a baseline fitted on y by ridge's score, given each training sample's held-out score.
	AddScore(y Observations, baseline Baseline, heldOut []float64) (Model, error)

	// DefaultHorizon is the horizon when the user gives none. It is NaN for a kind without times.
	DefaultHorizon(y Observations) float64
	// Check refuses observations that cannot be analysed, and warns of those that barely can.
	Check(y Observations, source Source) (warnings []string, err error)
	// MostFolds is the largest number of outer folds.
	MostFolds(y Observations) int

	// Losses returns each sample's loss. Their mean is the measure Traits.Loss.
	Losses(y Observations, predicted []float64) []float64
	// Bias is how much too high the predictions are on average.
	Bias(y Observations, predicted []float64) Estimate
	// Curves returns the curves by which predictions of this kind are judged.
	Curves(y Observations, predicted []float64) Curves
	// Meaning says what a prediction is, such as "the probability that response is good".
	Meaning(source Source, horizon float64) string
	// Tally counts the samples and their outcomes, such as "80 samples, 31 with an event".
	Tally(y Observations, source Source) string
}

// Traits are the fixed facts of a kind.
type Traits struct {
	Name               string // as stored
	Binary             bool   // Observed is 0 or 1, and a prediction is a probability
	Timed              bool   // the observations have times and a horizon
	LeaveOneOut        bool   // leave-one-out is allowed, and is the default evaluation; otherwise K-fold is
	UsesCVLoss         bool   // inner errors are judged by the user's loss; otherwise by squared error
	NeedsHeldOutScores bool   // AddScore reads the held-out scores; otherwise they may be nil
	HasAbsError        bool   // |observed − predicted| has a meaning

	Loss     Measure   // by which methods are compared
	Skill    Measure   // the usual measure without a unit: r², AUC or C-index
	Measures []Measure // all of them, in the order in which they are shown

	foldLimit string // which patients MostFolds counts
}

// Source names where the observations came from, in the user's words.
type Source struct {
	Outcome  string // the column of --outcome
	Event    string // the column of --event
	Positive string // the value that counts as 1
}
