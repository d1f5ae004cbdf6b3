package solver

import "workbench/internal/solver/tune"

// Preprocess names how features and outcome are prepared for a fit.
type Preprocess string

// The preprocessings.
const (
	Standard Preprocess = "standard" // centre, scale to unit norm, fit an intercept
	Paper    Preprocess = "paper"    // scale to unit norm, no intercept
)

// Scaling names which samples give a held-out fit its imputation and scale.
type Scaling string

// The scalings.
const (
	PerFold Scaling = "per-fold" // the training samples
	Once    Scaling = "once"     // all analysed samples
)

// Loss names what cross-validation minimises.
type Loss = tune.Loss

// The losses.
const (
	Absolute = tune.Absolute
	Squared  = tune.Squared
)

// Settings determine an analysis. Threads changes its speed and nothing else.
type Settings struct {
	Methods    []string  // names that tune.Find accepts
	Grid       []float64 // penalties t: positive, finite, increasing
	Preprocess Preprocess
	Scaling    Scaling
	Loss       Loss
	Seed       int64
	Threads    int // at least 1
}

// Data are the analysed samples. The solver never changes them.
type Data struct {
	X      [][]float64 // X[sample][feature]; NaN is missing
	Groups []string    // by sample: its group's label, or else its own id; equal labels leave together
	Units  []string    // read where Groups is nil
}

// Progress hears that done of total steps are finished. It may be nil, and is
// never called from two goroutines at once.
type Progress func(done, total int)

// Path is one patient's prediction at every grid point.
type Path = tune.Path

// NoPoint is the Index of a selection that is not on the path, such as mean's.
const NoPoint = tune.NoPoint

// Selection is one method's answer for one patient.
type Selection struct {
	Index     int     // into the grid, or NoPoint
	Predicted float64 // intercept included
}

// MethodResult is one method's answers for all patients.
type MethodResult struct {
	Method     string
	Seconds    float64 // what it would take alone: the shared work it needs plus its own tuning
	Selections []Selection
}

// Evaluation holds paths and selections in the order of the predicted samples.
type Evaluation struct {
	Paths   []Path
	Methods []MethodResult // in the order of Settings.Methods
}

// Result is both evaluations of one outcome.
type Result struct {
	InSample    Evaluation
	LeaveOneOut Evaluation
}
