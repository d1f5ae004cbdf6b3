package solver

import (
	"workbench/internal/covariate"
	"workbench/internal/outcome"
	"workbench/internal/solver/blend"
	"workbench/internal/solver/scale"
	"workbench/internal/solver/tune"
)

// Study is everything that determines an analysis. The solver never changes any of it.
type Study struct {
	Data Data
	// Outcomes share the samples, covariates and folds, and so every decomposition but blend's. Each gets the numbers
	// that it would get alone. Only Evaluate and Estimate take more than one.
	Outcomes []Outcome
	Folds    Folds
	Settings Settings
}

// Data are some samples: those that are analysed, or new patients.
type Data struct {
	X [][]float64 // X[sample][feature]; NaN is missing
	// Groups has each sample's group label, or else its own id. Equal labels leave together. New patients need none.
	Groups []string
	// Covariates are left unpenalised. New patients have the same columns, of the same types and in the same order.
	Covariates []covariate.Column
}

// Outcome is what is to be predicted, with a value for every analysed sample.
type Outcome struct {
	Kind outcome.Kind
	outcome.Observations
}

// Number returns an outcome that is a measured number.
func Number(y []float64) Outcome { return Outcome{outcome.Number, outcome.Observations{Observed: y}} }

// Folds say which samples are held out together. Each list is by sample and counts from 0, and the samples of a group
// share a fold.
type Folds struct {
	// Outer is from [DealOuterFolds]. If it is nil, one group is held out at a time.
	Outer []int
	// Inner has the inner folds for each K. Those that it lacks are dealt by [DealFolds], with the seed of the
	// settings.
	Inner map[int][]int
}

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

// UsualClip is the limit on a patient's scaled value for a new analysis.
const UsualClip = 10

// Settings say how to analyse. Threads changes the speed and nothing else.
type Settings struct {
	Methods    []string  // names that tune.Find accepts
	Grid       []float64 // penalties t: positive, finite, increasing
	Preprocess Preprocess
	Scaling    Scaling
	Loss       Loss // for the kinds of outcome that leave a choice
	// Clip limits a patient's scaled value to ±Clip. Training values lie within ±1, so it is at least 1, or 0 for none.
	Clip    float64
	Seed    int64
	Threads int // at least 1
}

// Progress hears that done of total steps are finished. It may be nil, and is never called from two goroutines at once.
type Progress func(done, total int)

// Path is one patient's score at every grid point.
type Path = tune.Path

// NoPoint is the Index of a selection that is not on the path, such as that of mean, clinical or blend.
const NoPoint = tune.NoPoint

// Selection is one method's answer for one patient.
type Selection struct {
	Index     int     // into the grid, or NoPoint
	Predicted float64 // the final prediction: a number or a probability
}

// MethodResult is one method's answers for all patients.
type MethodResult struct {
	Method     string
	Seconds    float64 // what it would take alone: the shared work it needs plus its own tuning
	Selections []Selection
}

// NoFold is the Fold of the fit on all samples.
const NoFold = -1

// BlendWeights are what one training set made of blend's views.
type BlendWeights struct {
	// Fold is the outer fold that was held out, or NoFold. Without outer folds it is the place of the held-out group
	// among the groups, in order of first appearance.
	Fold    int
	HeldOut []int // the samples of that fold
	Views   []blend.Weight
}

// Clipping says which of a predicted sample's values were clipped.
type Clipping struct {
	Sample int
	scale.Clipping
}

// Evaluation holds paths and selections in the order of the predicted samples.
type Evaluation struct {
	Paths   []Path
	Methods []MethodResult // in the order of Settings.Methods
	Blends  []BlendWeights // by training set, in the order of the folds; nil unless a method blends
	Clipped []Clipping     // only the samples that had a value clipped, in their order
}

// Result is both evaluations of one outcome.
type Result struct {
	InSample Evaluation
	HeldOut  Evaluation // by the outer folds, or else by leaving out one group at a time
}
