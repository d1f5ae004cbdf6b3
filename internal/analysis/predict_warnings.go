package analysis

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/solver"
)

// misleading are the topics of an analysis's warnings that carry over to its predictions.
var misleading = []string{topicRepeats, topicCensoring, topicLeak}

// warnings says why a forecast, or one patient's, may not deserve trust.
func (f *forecast) warnings(level float64) []record.Warning {
	var warnings []record.Warning
	add := func(topic, format string, args ...any) {
		warnings = append(warnings, record.Warning{Topic: topic, Text: fmt.Sprintf(format, args...)})
	}
	heldOut := f.request(level).HeldOutErrors()
	var noBetter []string
	for _, method := range f.run.Settings.Methods {
		if method != mean && stat.Mean(heldOut[method], nil) >= stat.Mean(heldOut[mean], nil) {
			noBetter = append(noBetter, method)
		}
	}
	if len(noBetter) > 0 {
		add("parent", "in run %d, %s did not beat mean by leave-one-out error: such predictions are no better than the training average",
			f.run.ID, phrase.Few(noBetter))
	}
	for _, warning := range f.warned {
		if slices.Contains(misleading, warning.Topic) {
			add(warning.Topic, "run %d warned, and it bears on these predictions and intervals: %s", f.run.ID, warning.Text)
		}
	}
	if f.run.Superseded() {
		add("superseded", "run %d was trained on %s, which version %d has superseded", f.run.ID, f.run.Reference(), f.run.NewestVersion)
	}
	if len(f.absent) > 0 {
		add("absent features", "%d of %d features absent from %s, and imputed with their training means: %s",
			len(f.absent), f.run.Features, f.version, phrase.Few(f.absent))
	}
	if f.matrix.transform == LogCPM && !slices.Equal(f.source.Features, f.matrix.Features) {
		add("totals", "%s has other features than %s, and log-cpm divides by the total over all of them, which shifts every value; "+
			"give both the same features", f.version, f.run.Reference())
	}
	if outcome, _ := f.source.Annotation(f.run.Outcome); unitsClash(outcome.Unit, f.run.Unit) {
		add("unit", "%s has %s in %q but run %d predicts it in %q, so the two are not compared", f.version, outcome.Name, outcome.Unit, f.run.ID, f.run.Unit)
	}
	if math.IsNaN(f.request(level).Margins()[pav]) {
		add("intervals", "there are no intervals, as %d training samples are too few for level %g; try a lower --level", len(f.ids), level)
	}
	return append(warnings, f.patientWarnings()...)
}

func (f *forecast) patientWarnings() []record.Warning {
	var remote, seen, empty []record.Warning
	usuallyMissing := cohort.CountMissing(f.job.X...) / len(f.ids)
	for i, remoteness := range solver.Remoteness(solver.Data{X: f.job.X, Units: f.groups}, f.rows) {
		id := f.patients.ids[i]
		if remoteness > solver.RemoteThreshold {
			remote = append(remote, record.Warning{Topic: "outside training data", Sample: id, Text: fmt.Sprintf(
				"sample %s lies far outside the training data (%.3g times the usual distance): another platform, or unlogged values?",
				id, remoteness)})
		}
		if isEmpty(f.rows[i]) {
			empty = append(empty, emptySample(id))
		} else if missing := cohort.CountMissing(f.rows[i]); 5*(missing-usuallyMissing) > f.run.Features {
			empty = append(empty, record.Warning{Topic: "missing values", Sample: id, Text: fmt.Sprintf(
				"sample %s lacks %d of %d values; they are imputed, which pulls its prediction to the mean and makes its interval too narrow",
				id, missing, f.run.Features)})
		}
		if how := f.overlap(i); how != "" {
			seen = append(seen, record.Warning{Topic: "in training set", Sample: id, Text: fmt.Sprintf(
				"sample %s was in the training set (%s), so its prediction looks better than a new patient's would", id, how)})
		}
	}
	return slices.Concat(remote, seen, empty)
}

// overlap says how the i-th patient is known to the training set, if at all.
func (f *forecast) overlap(i int) string {
	if f.twins[i] != "" {
		return "the same values as " + f.twins[i] + "; its error is not counted"
	}
	if slices.Contains(f.ids, f.patients.ids[i]) {
		return "going by its id, though its values differ"
	}
	if group := f.patients.groups[i]; f.run.Settings.Group != "" && slices.Contains(f.groups, group) {
		return fmt.Sprintf("through other samples of %s %s", f.run.Settings.Group, group)
	}
	return ""
}
