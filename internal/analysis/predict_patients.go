package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"workbench/internal/align"
	"workbench/internal/cohort"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// loadPatients reads another dataset, matching its features by id.
func (e Engine) loadPatients(ctx context.Context, f *forecast) (*matrix, error) {
	content, err := e.loadContent(ctx, f.version.String())
	if err != nil {
		return nil, err
	}
	source, err := e.loadMatrix(ctx, content, f.matrix.transform, f.matrix.features)
	if err != nil {
		return nil, err
	}
	// A version that only adds outcomes has the very matrix, in which even repeated ids are in their places.
	sameMatrix := slices.Equal(content.Samples, f.matrix.Samples) && len(content.SamplesThatDiffer(f.matrix.Content)) == 0
	if f.prediction.Settings.LooseIDs && !sameMatrix {
		match := align.MatchFeatures(source.features, content.Features, f.version.String())
		source.columns, f.doubts = match.Columns, append(f.doubts, match.Warnings...)
	}
	for j, column := range source.columns {
		if column == absent {
			f.absent = append(f.absent, source.features[j])
		}
	}
	if 5*len(f.absent) > len(source.features) {
		return nil, fmt.Errorf("%d of run %d's %d features are absent from %s, which is more than a fifth (absent: %s; it has: %s); "+
			"use data with the same ids, or make a run on the common features with --features-of %s",
			len(f.absent), f.run.ID, len(source.features), f.version, phrase.Few(f.absent), phrase.Few(content.Features),
			phrase.ShellWord(f.version.Dataset))
	}
	return source, nil
}

// choosePatients lists the samples that are not to be predicted. Of the analysis's own dataset, a prediction
// takes only those that lack the outcome and meet the analysis's conditions.
func (e Engine) choosePatients(ctx context.Context, f *forecast) ([]record.Exclusion, error) {
	c, onlyUnknown := &f.source.Cohort, f.prediction.Settings.OnlyUnknown
	var where []string
	if onlyUnknown {
		where = f.run.Settings.Where
	}
	reasons, err := e.barred(ctx, f.version.Dataset, c, where)
	if err != nil {
		return nil, err
	}
	barred := len(reasons.exclusions(c.Samples))
	for _, id := range c.Samples {
		if onlyUnknown && reasons[id] == "" && f.endpoint.Read(id).Absent == "" {
			reasons[id] = "the outcome is known"
		}
	}
	exclusions := reasons.exclusions(c.Samples)
	if len(exclusions) < len(c.Samples) {
		return exclusions, nil
	}
	cause := "has a value for " + f.run.Outcome
	switch {
	case barred == len(c.Samples):
		cause = "is excluded"
	case barred > 0:
		cause += " or is left out"
	}
	return nil, fmt.Errorf("every sample of %s %s, so there is no one to predict; "+
		"ingest the new patients and name their dataset: `workbench predict %d DATASET`", f.version, cause, f.run.ID)
}

// findTwins also forgets their outcomes: an error on a training sample is no error on a new one.
func (f *forecast) findTwins() []string {
	twins := make([]string, len(f.samples.X))
	for i, patient := range f.samples.X {
		k := slices.IndexFunc(f.job.X, func(training []float64) bool { return f.sameValues(training, patient) })
		if k >= 0 && !isEmpty(patient) {
			twins[i], f.patients.observed[i], f.patients.times[i] = f.ids[k], math.NaN(), math.NaN()
		}
	}
	return twins
}

// sameValues compares the features that the patients' dataset has.
func (f *forecast) sameValues(training, patient []float64) bool {
	for j, x := range patient {
		if !cohort.SameValue(x, training[j]) && (f.source.columns == nil || f.source.columns[j] != absent) {
			return false
		}
	}
	return true
}
