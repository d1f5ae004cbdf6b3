package record

import "math"

// Results are what a finished run stores.
type Results struct {
	Predictions []Prediction
	Paths       []Path
	Comparisons []Comparison
	Measures    []Measure // none for a simulation, or for a run of format 1
	Blend       []BlendWeight
	Warnings    []Warning  // those that only the computation could give
	Guarantee   *Guarantee // of a simulation on an orthonormal design
	Worker      *Worker    // of a planned run, as it is stored; Store.Worker reads it back
}

// Prediction is one method's answer for one sample.
type Prediction struct {
	Evaluation   Evaluation
	Method       string
	Sample       string
	Group        string // the sample's own id if the run has no groups
	Observed     float64
	Predicted    float64
	T, R         float64 // NaN for a method that selects no penalty
	AtGridEdge   bool
	Lower, Upper float64
	Level        float64
	Fold         int     // the outer fold under KFold, and otherwise NoFold
	Time         float64 // NaN unless the outcome is survival and is known
}

// AbsError is NaN if the outcome is not known. For survival it means nothing, as it ignores censoring.
func (p Prediction) AbsError() float64 { return math.Abs(p.Observed - p.Predicted) }

// Path is one sample's score at each point of the run's grid. For a number, Intercept + Fit is the
// prediction. For the other kinds of outcome Intercept is 0, and the score is not yet a probability.
type Path struct {
	Evaluation Evaluation
	Sample     string
	Intercept  float64
	Norm       float64   // ‖z‖ after preprocessing
	Fit        []float64 // ŷ(t), without the intercept
	R          []float64
	Admissible []bool // under PAV
	Selected   int    // by PAV
}

// Bound is PAV's b = 2t|ŷ(t)| at grid position k, whose penalty is t.
func (p Path) Bound(k int, t float64) float64 { return 2 * t * math.Abs(p.Fit[k]) }

// Correlation is c = |ŷ|/(‖z‖‖β‖) = b/(r‖z‖), or 0 where that is undefined.
func (p Path) Correlation(k int, t float64) float64 {
	if p.R[k]*p.Norm == 0 {
		return 0
	}
	return p.Bound(k, t) / (p.R[k] * p.Norm)
}

// Comparison sums up one method's errors, over the samples whose outcome is known.
type Comparison struct {
	Evaluation   Evaluation
	Method       string
	Samples      int
	Groups       int
	MeanAbsError float64
	SDAbsError   float64
	RMSE         float64
	Seconds      float64
}

// Measure is one figure of a method's accuracy, with its 95% interval.
type Measure struct {
	Evaluation   Evaluation
	Method       string
	Name         string // such as "brier" or "auc"
	Value        float64
	Lower, Upper float64
}

// BlendWeight is one view's part in blend, for one training set.
type BlendWeight struct {
	Evaluation Evaluation
	Fold       int    // that was held out, or NoFold; under LeaveOneOut each patient is a fold
	Group      string // the patient who was held out, under LeaveOneOut
	View       string
	Weight     float64
	G          float64 // the view's penalty, as a multiple of its kernel's mean eigenvalue
}

// Guarantee counts test vectors by what held for them.
type Guarantee struct {
	Tests        int
	NoOracle     int
	Factor3Held  int // of those with an oracle point
	GaussianHeld int
	AtSmallestT  int
}
