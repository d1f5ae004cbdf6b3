// Package compute turns a job into a run's results. A job holds plain values, and nothing here opens a
// database or a file, so the same job gives the same results when it is first run, when it is replayed,
// and on another machine.
package compute

import (
	"workbench/internal/record"
	"workbench/internal/solver"
)

// Job is a training set with one or more outcomes, and how to fit them.
type Job struct {
	Settings record.Settings
	Grid     []float64
	Samples
	// Outcomes are by outcome and then by sample. They share every decomposition.
	Outcomes [][]float64
}

// Samples are the rows of a study as the solver sees them.
type Samples struct {
	IDs    []string
	Groups []string    // a sample's own id if it has no group
	X      [][]float64 // by sample and then by feature, after the transform
}

// Progress hears that done of total steps are finished. It may be nil.
type Progress = solver.Progress

func (j Job) data() solver.Data { return solver.Data{X: j.X, Units: j.Groups} }

func (j Job) solverSettings() solver.Settings { return solverSettings(j.Settings, j.Grid) }

func solverSettings(s record.Settings, grid []float64) solver.Settings {
	return solver.Settings{
		Methods:    s.Methods,
		Grid:       grid,
		Preprocess: solver.Preprocess(s.Preprocess),
		Scaling:    solver.Scaling(s.Scaling),
		Loss:       solver.Loss(s.CVLoss),
		Seed:       s.Seed,
		Threads:    s.Threads,
	}
}
