package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// loadPatients reads another dataset, matching its features by id.
func (e Engine) loadPatients(ctx context.Context, f *forecast) (*matrix, error) {
	content, err := e.Store.Content(ctx, f.version)
	if err != nil {
		return nil, err
	}
	source, err := e.loadMatrix(ctx, content, f.matrix.transform, f.matrix.features)
	if err != nil {
		return nil, err
	}
	for j, column := range source.columns {
		if column == absent {
			f.absent = append(f.absent, source.features[j])
		}
	}
	if 5*len(f.absent) > len(source.features) {
		return nil, fmt.Errorf("%d of run %d's %d features are absent from %s, which is more than a fifth (absent: %s; it has: %s); "+
			"use data with the same ids, or make a run on the common features with --features",
			len(f.absent), f.run.ID, len(source.features), f.version, phrase.Few(f.absent), phrase.Few(content.Features))
	}
	return source, nil
}

func (f *forecast) choosePatients(onlyUnknown bool) {
	outcome, _ := f.source.Annotation(f.run.Outcome)
	group, _ := f.source.Annotation(f.run.Settings.Group)
	for i, id := range f.source.Samples {
		observed, label := outcome.Cell(id).Value, id
		if onlyUnknown && !math.IsNaN(observed) {
			f.exclusions = append(f.exclusions, record.Exclusion{Sample: id, Reason: "the outcome is known"})
			continue
		}
		if unitsClash(outcome.Unit, f.run.Unit) {
			observed = math.NaN()
		}
		if cell := group.Cell(id); !cell.IsMissing() {
			label = cell.Text
		}
		f.patients.add(i, id, label, observed)
	}
}

func unitsClash(a, b string) bool { return a != "" && b != "" && !strings.EqualFold(a, b) }

// findTwins also forgets their outcomes: an error on a training sample is no error on a new one.
func (f *forecast) findTwins() []string {
	twins := make([]string, len(f.rows))
	for i, patient := range f.rows {
		k := slices.IndexFunc(f.job.X, func(training []float64) bool { return f.sameValues(training, patient) })
		if k >= 0 && !isEmpty(patient) {
			twins[i], f.patients.observed[i] = f.ids[k], math.NaN()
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
