// Package quality finds what would make an analysis mislead: copied samples, repeated patients, values on the wrong
// scale, and outcomes that are not what they seem. It reads no files and stores nothing.
// docs/quality.md gives the rules.
//
//   - survey.go, scale.go, transform.go: each sample's range, and the scale that it shows.
//   - copies.go, neighbours.go: identical and nearly identical samples.
//   - patients.go, tcga.go: the patient behind each sample.
//   - codes.go, conflicts.go: the checks of one column.
//   - dataset.go: the checks together, for describe and ingest.
package quality

import (
	"slices"

	"workbench/internal/record"
)

// The topics of findings. They are stored with runs, so they never change.
const (
	TopicCopies           = "identical samples"
	TopicAlike            = "alike samples" // near copies, too few to move the errors much
	TopicRepeats          = "repeated subjects"
	TopicScale            = "scale" // of all the data
	TopicSampleScale      = "sample scale"
	TopicMissingCode      = "missing code"
	TopicOutcomeAsFeature = "outcome among features" // the one leak that also flatters the errors on another cohort
	TopicConflict         = "conflicting values"
)

// IsLeak reports whether a topic means that held-out samples were not new, so that the errors are too good.
func IsLeak(topic string) bool { return topic == TopicCopies || topic == TopicRepeats }

// Finding is one thing that a user should put right or know.
type Finding struct {
	Topic   string
	Samples []string // all that it concerns; none if it concerns the data as a whole
	Text    string   // the cause and the remedy, with the first few of the samples
}

// Warnings gives findings the form in which a run stores them.
func Warnings(findings ...[]Finding) []record.Warning {
	var warnings []record.Warning
	for _, finding := range slices.Concat(findings...) {
		warning := record.Warning{Topic: finding.Topic, Text: finding.Text}
		if len(finding.Samples) == 1 {
			warning.Sample = finding.Samples[0]
		}
		warnings = append(warnings, warning)
	}
	return warnings
}

// byCount chooses the words for one thing or for several.
func byCount(n int, one, several string) string {
	if n == 1 {
		return one
	}
	return several
}

// median returns the lower of the middle values, of which there must be one.
func median(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[(len(values)-1)/2]
}
