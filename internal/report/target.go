package report

import (
	"fmt"
	"math"
	"strings"

	"workbench/internal/outcome"
	"workbench/internal/record"
)

// Target is what a run predicts: the kind of outcome, and the user's words for it.
type Target struct {
	outcome.Kind
	Source  outcome.Source
	Horizon float64
}

// TargetOf reads a run's settings. Package load has refused any run of an unknown kind.
func TargetOf(run record.Run) Target {
	s := run.Settings
	kind, err := outcome.Named(s.OutcomeKind)
	if err != nil {
		kind = outcome.Number
	}
	return Target{kind, outcome.Source{Outcome: run.Outcome, Event: s.Event, Positive: s.Positive}, s.Horizon}
}

// Predicts says what a prediction is, such as "the probability that response is good".
func (t Target) Predicts() string { return t.Meaning(t.Source, t.Horizon) }

// IsRisk reports whether a prediction is a probability. A path then holds a score, which is on another scale.
func (t Target) IsRisk() bool { return t.Traits().Binary }

// absoluteError names the loss of which the median, not the mean, is the best constant guess.
const absoluteError = "mean_abs_error"

// ByAbsoluteError reports whether methods are compared by absolute error, as in the method's paper.
func (t Target) ByAbsoluteError() bool { return t.Traits().Loss.Name == absoluteError }

// LossLabel names the loss in tables and sentences.
func (t Target) LossLabel() string {
	if t.ByAbsoluteError() {
		return "average error"
	}
	return t.Traits().Loss.Label
}

// horizonOrNaN is NaN for a kind that has no times.
func (t Target) horizonOrNaN() float64 {
	if !t.Traits().Timed {
		return math.NaN()
	}
	return t.Horizon
}

// OutcomeLabel gives the outcome with its unit, such as "age (year)".
func OutcomeLabel(run record.Run) string {
	if run.Unit == "" {
		return run.Outcome
	}
	return fmt.Sprintf("%s (%s)", run.Outcome, run.Unit)
}

// qualified adds to an outcome's label the flags that say how it was read, as in "response = good".
func qualified(label string, s record.Settings) string {
	switch {
	case s.Event != "":
		return fmt.Sprintf("%s until %s = %s", label, s.Event, s.Positive)
	case s.Positive != "":
		return fmt.Sprintf("%s = %s", label, s.Positive)
	}
	return label
}

// Capitalised starts one of the program's own phrases with a capital.
func Capitalised(text string) string {
	if text == "" || text[0] < 'a' || text[0] > 'z' {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
