package report

import (
	"workbench/internal/quality"
	"workbench/internal/record"
)

// leaksAmong lists the topics of the warnings that bear on an evaluation, and say that a patient's outcome can reach
// the fit that predicts them.
func leaksAmong(warnings []record.Warning, evaluation record.Evaluation) []string {
	var topics []string
	for _, w := range warnings {
		inHeldOut := evaluation.IsHeldOut() && quality.IsLeak(w.Topic)
		anywhere := w.Topic == quality.TopicOutcomeAsFeature && (evaluation.IsHeldOut() || evaluation == record.New)
		if inHeldOut || anywhere {
			topics = append(topics, w.Topic)
		}
	}
	return distinctSorted(topics)
}

// causeOf words a leak. One that has no words here still replaces the verdict.
func causeOf(topic string) string {
	switch topic {
	case quality.TopicCopies:
		return "some samples are copies of others, and were not held out together"
	case quality.TopicRepeats:
		return "some patients seem to have several samples, not held out together"
	case quality.TopicOutcomeAsFeature:
		return "the outcome itself seems to be among the features"
	}
	return "the run warned of " + topic
}

// HasLeak reports whether the run warned of something that flatters these errors.
func (c Comparison) HasLeak() bool { return len(c.leaks) > 0 }
