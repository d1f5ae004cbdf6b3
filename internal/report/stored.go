package report

import (
	"workbench/internal/cohort"
	"workbench/internal/record"
)

// Stored is a run with its results, of which one that did not finish has none. Paths are large, and come apart.
type Stored struct {
	Subject
	Comparisons []Comparison // one for each of the run's evaluations
	Blend       []record.BlendWeight
	Guarantee   *record.Guarantee
}

// NewStored sorts a run's results by evaluation. For a prediction, training holds the outcomes that it learnt from.
func NewStored(subject Subject, results record.Results, training []float64) Stored {
	stored := Stored{Subject: subject, Blend: results.Blend, Guarantee: results.Guarantee}
	if subject.Status != record.Done {
		return stored
	}
	for _, evaluation := range subject.Evaluations() {
		stored.Comparisons = append(stored.Comparisons, newComparison(subject, evaluation, results, training))
	}
	return stored
}

func only[T any](items []T, wanted func(T) bool) []T {
	var kept []T
	for _, item := range items {
		if wanted(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// Comparison returns one evaluation, or a Comparison with no rows if the run lacks it.
func (s Stored) Comparison(evaluation record.Evaluation) Comparison {
	for _, c := range s.Comparisons {
		if c.Evaluation == evaluation {
			return c
		}
	}
	return Comparison{Target: TargetOf(s.Run), Evaluation: evaluation}
}

// Judged returns the evaluation that the run is judged by.
func (s Stored) Judged() Comparison { return s.Comparison(s.MainEvaluation()) }

// Trail says where a run came from, and what has happened to it.
type Trail struct {
	Inputs []cohort.Source // its own data's files, and for a prediction its parent's too
	Events []record.Event
	Worker *record.Worker // nil unless the run was planned and has been collected
}

// Data is the version of a dataset that a run used, without the expression values. It is empty for a random design.
type Data struct {
	Version record.Version
	cohort.Cohort
}

// Dossier is all that a page shows of a finished run.
type Dossier struct {
	Stored
	Data    Data
	Paths   []record.Path // of the evaluation that the run is judged by
	Events  []record.Event
	History []PastRun // the analyses of the same outcome, if the run is one

	// Ranking says which features matter. It takes a refit, so the loader leaves it nil for the caller to add.
	Ranking *record.FeatureRanking

	// Model is the analysis that made a prediction. For any other run it is the run itself.
	Model     Stored
	ModelData Data
}
