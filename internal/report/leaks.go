package report

import (
	"slices"

	"workbench/internal/quality"
	"workbench/internal/record"
)

// leak is a way in which a held-out patient's outcome can reach the fit that predicts them.
type leak struct {
	topic string // of the warning that a run gives of it
	cause string
	// inNewPatients says that it also flatters the errors on another cohort.
	inNewPatients bool
}

// leaks is the one list of the warnings that replace a verdict.
var leaks = []leak{
	{topic: quality.TopicCopies, cause: "some samples are copies of others, and were not held out together"},
	{topic: quality.TopicRepeats, cause: "some patients seem to have several samples, not held out together"},
	{topic: "outcome among features", cause: "the outcome itself seems to be among the features", inNewPatients: true},
}

// leaksAmong lists the leaks that the warnings show, and that bear on an evaluation.
func leaksAmong(warnings []record.Warning, evaluation record.Evaluation) []leak {
	return only(leaks, func(l leak) bool {
		bears := evaluation.IsHeldOut() || evaluation == record.New && l.inNewPatients
		return bears && slices.ContainsFunc(warnings, func(w record.Warning) bool { return w.Topic == l.topic })
	})
}

// HasLeak reports whether the run warned of something that flatters these errors.
func (c Comparison) HasLeak() bool { return len(c.leaks) > 0 }
