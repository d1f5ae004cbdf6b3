// Package compute turns a job into a run's results. A job holds plain values, and nothing here opens a
// database or a file, so the same job gives the same results when it is first run, when it is replayed,
// and on another machine.
package compute

import (
	"workbench/internal/covariate"
	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/solver"
)

// Job is a training set with one or more outcomes of one kind, and how to fit them.
type Job struct {
	// Settings' own horizon is not read, as each outcome has one.
	Settings record.Settings
	Grid     []float64
	Features []string
	Samples
	// Outcomes share every decomposition.
	Outcomes []outcome.Observations

	OuterFolds []int         // by sample; nil leaves out one patient at a time
	InnerFolds map[int][]int // by their number, and then by sample
}

// Samples are the rows of a study as the solver sees them.
type Samples struct {
	IDs        []string
	Groups     []string    // a sample's own id if it has no group
	X          [][]float64 // by sample and then by feature, after the transform
	Covariates []covariate.Column
}

// Progress hears that done of total steps are finished. It may be nil.
type Progress = solver.Progress

// SourceOf names the columns that a run took its outcome from.
func SourceOf(run record.Run) outcome.Source {
	return outcome.Source{Outcome: run.Outcome, Event: run.Settings.Event, Positive: run.Settings.Positive}
}

func (s Samples) data() solver.Data {
	return solver.Data{X: s.X, Groups: s.Groups, Covariates: s.Covariates}
}

// study describes the job to the solver.
func (j Job) study() (solver.Study, error) {
	kind, err := outcome.Named(j.Settings.OutcomeKind)
	study := solver.Study{
		Data:     j.data(),
		Folds:    solver.Folds{Outer: j.OuterFolds, Inner: j.InnerFolds},
		Settings: solverSettings(j.Settings, j.Grid),
	}
	for _, y := range j.Outcomes {
		study.Outcomes = append(study.Outcomes, solver.Outcome{Kind: kind, Observations: y})
	}
	return study, err
}

func solverSettings(s record.Settings, grid []float64) solver.Settings {
	return solver.Settings{
		Methods:    s.Methods,
		Grid:       grid,
		Preprocess: solver.Preprocess(s.Preprocess),
		Scaling:    solver.Scaling(s.Scaling),
		Loss:       solver.Loss(s.CVLoss),
		Clip:       s.Clip,
		Seed:       s.Seed,
		Threads:    s.Threads,
	}
}
