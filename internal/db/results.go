package db

import (
	"database/sql"
	"math"
)

// Evaluation says which samples were predicted from which.
type Evaluation string

// The evaluations.
const (
	LeaveOneOut Evaluation = "loo"
	InSample    Evaluation = "in-sample"
	New         Evaluation = "new"
	Simulated   Evaluation = "simulated"
)

// MainEvaluation is the one that a run of this kind is judged by.
func (k Kind) MainEvaluation() Evaluation {
	switch k {
	case KindPrediction:
		return New
	case KindSimulation:
		return Simulated
	default:
		return LeaveOneOut
	}
}

// Evaluations lists all that a run of this kind has, the main one first.
func (k Kind) Evaluations() []Evaluation {
	if k == KindAnalysis {
		return []Evaluation{LeaveOneOut, InSample}
	}
	return []Evaluation{k.MainEvaluation()}
}

// Results are what a finished run stores. In all of them NaN stands for SQL's NULL.
type Results struct {
	Predictions []Prediction
	Paths       []Path
	Comparisons []Comparison
	Guarantee   *Guarantee // of a simulation on an orthonormal design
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
}

// AbsError is NaN if the outcome is not known.
func (p Prediction) AbsError() float64 { return math.Abs(p.Observed - p.Predicted) }

// Path is one sample's prediction at each point of the run's grid.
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

// Guarantee counts test vectors by what held for them.
type Guarantee struct {
	Tests        int
	NoOracle     int
	Factor3Held  int // of those with an oracle point
	GaussianHeld int
	AtSmallestT  int
}

// nanIfNull scans NULL as NaN. The driver binds NaN as NULL by itself.
type nanIfNull struct{ target *float64 }

func (n nanIfNull) Scan(stored any) error {
	var number sql.NullFloat64
	err := number.Scan(stored)
	*n.target = math.NaN()
	if number.Valid {
		*n.target = number.Float64
	}
	return err
}
