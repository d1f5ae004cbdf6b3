package analysis

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/align"
	"workbench/internal/cohort"
	"workbench/internal/covariate"
	"workbench/internal/phrase"
	"workbench/internal/quality"
	"workbench/internal/record"
	"workbench/internal/solver"
	"workbench/internal/solver/indices"
)

// misleading are the topics of an analysis's warnings that carry over to its predictions.
var misleading = []string{
	quality.TopicRepeats, quality.TopicCopies, quality.TopicMissingCode, quality.TopicOutcomeAsFeature,
	topicCensoring, topicYesNo,
}

// warnings says why a forecast, or one patient's, may not deserve trust.
func (f *forecast) warnings() []record.Warning {
	warnings := slices.Concat(f.doubts, f.weakMethods())
	add := func(topic, format string, args ...any) { warnings = append(warnings, warningf(topic, format, args...)) }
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
	if f.unitsClash() {
		add("unit", "%s has %s in %q but run %d predicts it in %q, so the two are not compared",
			f.version, f.endpoint.Column.Name, f.endpoint.Column.Unit, f.run.ID, f.run.Unit)
	}
	if margin, hasIntervals := f.request().Margins()[pav]; hasIntervals && math.IsNaN(margin) {
		add("intervals", "there are no intervals, as %d training samples are too few for level %g; try a lower --level",
			len(f.ids), f.prediction.Settings.Level)
	}
	return slices.Concat(warnings, f.cohortWarnings(), f.conditionWarnings(), f.covariateWarnings(), f.patientWarnings())
}

// weakMethods names the methods that use expression, and did no better than the mean on the held-out patients.
func (f *forecast) weakMethods() []record.Warning {
	losses := f.request().HeldOutLosses()
	noBetter := slices.DeleteFunc(slices.Clone(f.run.Settings.Methods), func(method string) bool {
		return method == mean || method == clinical || stat.Mean(losses[method], nil) < stat.Mean(losses[mean], nil)
	})
	if len(noBetter) == 0 {
		return nil
	}
	judged := "leave-one-out error"
	if f.run.MainEvaluation() == record.KFold {
		judged = "held-out " + f.endpoint.Kind.Traits().Loss.Label
	}
	return []record.Warning{warningf("parent",
		"in run %d, %s did not beat guessing (by %s), and may do no better here",
		f.run.ID, phrase.And(noBetter), judged)}
}

// cohortWarnings looks at the new patients as a whole, and at their outcomes if those are known.
func (f *forecast) cohortWarnings() []record.Warning {
	var warnings []record.Warning
	c, theirs := &f.source.Cohort, knownPatients(&f.source.Cohort, f.patients)
	if !f.prediction.Settings.Align {
		training := align.Samples{X: f.job.X, Groups: knownPatients(&f.matrix.Cohort, f.subjects)}
		warnings = align.FindShift(training, align.Samples{X: f.samples.X, Groups: theirs}).Warnings()
	}
	if !slices.ContainsFunc(f.patients.observed, func(y float64) bool { return !math.IsNaN(y) }) {
		return warnings
	}
	if patients := cohort.CountDistinct(theirs); patients < cohort.CountDistinct(f.patients.groups) {
		warnings = append(warnings, warningf("repeated new patients", "the %s of %s seem to come from %s, so the intervals "+
			"of the measures on them are too narrow; give predict --group auto, or the column that names them",
			phrase.Count(len(theirs), "sample"), f.version, phrase.Count(patients, "patient")))
	}
	return append(warnings, quality.Warnings(quality.CheckColumn(c, f.endpoint.Column, f.patients.ids))...)
}

// conditionWarnings names the patients who are of a sort that the analysis left out.
func (f *forecast) conditionWarnings() []record.Warning {
	var warnings []record.Warning
	for _, text := range f.run.Settings.Where {
		condition, err := parseCondition(&f.source.Cohort, text)
		if err != nil {
			warnings = append(warnings, warningf("conditions",
				"run %d learnt only from samples with %s, and %s does not show which of its own are such", f.run.ID, text, f.version))
			continue
		}
		if unlike := slices.DeleteFunc(slices.Clone(f.patients.ids), condition.Holds); len(unlike) > 0 {
			warnings = append(warnings, warningf("conditions", "run %d learnt only from samples with %s, which is not so of %s: %s",
				f.run.ID, text, phrase.Count(len(unlike), "new sample"), phrase.Few(unlike)))
		}
	}
	return warnings
}

func (f *forecast) covariateWarnings() []record.Warning {
	coding := covariate.Fit(f.job.Covariates, f.job.RowsWithout(nil))
	surprises := coding.Surprises(f.samples.Covariates, indices.Sequence(len(f.samples.IDs)))
	return append(absentCovariates(f.samples), surpriseWarnings(f.samples.IDs, surprises)...)
}

func (f *forecast) patientWarnings() []record.Warning {
	var remote, seen, empty []record.Warning
	usuallyMissing := cohort.CountMissing(f.job.X...) / len(f.ids)
	for i, remoteness := range solver.OutlierScores(solver.Data{X: f.job.X, Groups: f.groups}, f.samples.X) {
		id := f.patients.ids[i]
		if remoteness > solver.OutlierThreshold {
			remote = append(remote, record.Warning{Topic: "outside training data", Sample: id, Text: fmt.Sprintf(
				"sample %s lies far outside the training data (%.3g times the usual distance): another platform, or unlogged values?",
				id, remoteness)})
		}
		if isEmpty(f.samples.X[i]) {
			empty = append(empty, emptySample(id))
		} else if missing := cohort.CountMissing(f.samples.X[i]); 5*(missing-usuallyMissing) > f.run.Features {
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
