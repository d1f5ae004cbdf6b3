package analysis

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/cohort"
	"workbench/internal/db"
	"workbench/internal/phrase"
	"workbench/internal/solver"
)

// warnings says why a forecast, or one patient's, may not deserve trust.
func (f *forecast) warnings(level float64) []db.Warning {
	var warnings []db.Warning
	add := func(topic, format string, args ...any) {
		warnings = append(warnings, db.Warning{Topic: topic, Text: fmt.Sprintf(format, args...)})
	}
	heldOut := f.heldOutErrors()
	var noBetter []string
	for _, method := range f.settings.Methods {
		if method != mean && stat.Mean(heldOut[method], nil) >= stat.Mean(heldOut[mean], nil) {
			noBetter = append(noBetter, method)
		}
	}
	if len(noBetter) > 0 {
		add("parent", "in run %d, %s did not beat mean by leave-one-out error: such predictions are no better than the training average",
			f.run.ID, phrase.Few(noBetter))
	}
	if f.run.Superseded() {
		add("superseded", "run %d was trained on %s, which version %d has superseded", f.run.ID, f.run.Reference(), f.run.NewestVersion)
	}
	if len(f.absent) > 0 {
		add("absent features", "%d of %d features absent from %s, and imputed with their training means: %s",
			len(f.absent), f.run.Features, f.version, phrase.Few(f.absent))
	}
	if math.IsNaN(margin(heldOut[pav], level)) {
		add("intervals", "there are no intervals, as %d training samples are too few for level %g; try a lower --level", len(f.ids), level)
	}
	return append(warnings, f.patientWarnings()...)
}

func (f *forecast) patientWarnings() []db.Warning {
	var remote, seen, empty []db.Warning
	for i, remoteness := range solver.Remoteness(f.data, f.rows) {
		id := f.patients.ids[i]
		if remoteness > solver.RemoteThreshold {
			remote = append(remote, db.Warning{Topic: "outside training data", Sample: id, Text: fmt.Sprintf(
				"sample %s lies far outside the training data (%.3g times the usual distance): another platform, or unlogged values?",
				id, remoteness)})
		}
		if isEmpty(f.rows[i]) {
			empty = append(empty, emptySample(id))
		} else if how := f.overlap(i); how != "" {
			seen = append(seen, db.Warning{Topic: "in training set", Sample: id, Text: fmt.Sprintf(
				"sample %s was in the training set (%s), so its prediction looks better than a new patient's would", id, how)})
		}
	}
	return slices.Concat(remote, seen, empty)
}

// overlap says how the i-th patient is known to the training set, if at all.
func (f *forecast) overlap(i int) string {
	for k, row := range f.data.X {
		if f.sameValues(row, f.rows[i]) {
			return "the same values as " + f.ids[k]
		}
	}
	if slices.Contains(f.ids, f.patients.ids[i]) {
		return "going by its id, though its values differ"
	}
	if group := f.patients.groups[i]; f.run.Settings.Group != "" && slices.Contains(f.groups, group) {
		return fmt.Sprintf("through other samples of %s %s", f.run.Settings.Group, group)
	}
	return ""
}

// sameValues compares the features that the patients' dataset has.
func (f *forecast) sameValues(training, patient []float64) bool {
	for j, x := range patient {
		if !cohort.SameValue(x, training[j]) {
			if _, isAbsent := slices.BinarySearch(f.absent, f.matrix.features[j]); !isAbsent {
				return false
			}
		}
	}
	return true
}
