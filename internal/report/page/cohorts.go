package page

import (
	"fmt"

	"workbench/internal/phrase"
	"workbench/internal/record"
)

// These name the two cohorts of a prediction, wherever its page speaks of one.
const (
	trainingPatients = "Training patients"
	newPatients      = "New patients"
)

// isValidation reports whether the run predicted new patients, of whom some have a known outcome.
func (s study) isValidation() bool {
	return s.Kind == record.KindPrediction && s.judged.KnowsOutcomes()
}

// cohortOf says whom a run is about. It is empty on a page that has only one cohort.
func (s study) cohortOf(run stored) string {
	switch {
	case s.Kind != record.KindPrediction:
		return ""
	case run.ID == s.ID:
		return newPatients + ": " + run.Reference()
	}
	return trainingPatients + ": " + run.Reference()
}

// cohorts introduces those of a prediction.
func (s study) cohorts() []fact {
	if s.Kind != record.KindPrediction {
		return nil
	}
	known := "Their outcomes are not known."
	if s.isValidation() {
		known = fmt.Sprintf("The predictions could be checked for %s of them.", phrase.Thousands(s.pav().Samples))
	}
	return []fact{
		{Name: s.cohortOf(s.model), Text: fmt.Sprintf("The model learnt from %s, in run %d. "+
			"That run's page shows which genes matter.", phrase.Count(s.model.Samples, "sample"), s.model.ID)},
		{Name: s.cohortOf(s.stored), Text: fmt.Sprintf("It then predicted %s, in run %d. %s",
			phrase.Count(s.Samples, "sample"), s.ID, known)},
	}
}
