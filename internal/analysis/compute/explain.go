package compute

import (
	"context"
	"math"

	"workbench/internal/record"
	"workbench/internal/solver"
)

// Explanation is the linear model behind one stored prediction:
//
//	prediction = Intercept + Σ Coefficient·Value = Baseline + Σ Contribution.
type Explanation struct {
	Stored     record.Prediction
	Recomputed float64
	Intercept  float64
	Baseline   float64 // the prediction for a patient at the training centre
	Terms      []Term  // in the order of the features
	UsesRule   bool    // the method is PAV's rule, under either bound
	Stop       *Stop   // the pairwise test that failed, if one did
}

// Term is one feature's part in a prediction.
type Term struct {
	Feature       string
	Value         float64 // the patient's, after the transform
	Imputed       bool
	Centre, Scale float64
	Coefficient   float64
	Contribution  float64 // Coefficient·(Value − Centre)
}

// Stop is a pair of grid points whose predictions differ by more than the sum of their bounds.
type Stop struct{ Failed, Against Point }

// Point is a point of a path.
type Point struct{ T, Predicted, Bound float64 }

// Question asks what lies behind one stored prediction.
type Question struct {
	Stored   record.Prediction
	Path     record.Path
	Features []string
	Values   []float64 // the patient's
	HeldOut  []int     // the job's samples that the fit left out
}

// Explain refits the model behind a prediction of the job's one outcome.
func Explain(ctx context.Context, job Job, q Question) (Explanation, error) {
	model, err := solver.FitModel(ctx, job.data(), job.Outcomes[0], q.HeldOut, q.Stored.T, job.solverSettings())
	if err != nil {
		return Explanation{}, err
	}
	x := explainModel(model, q.Features, q.Values)
	x.Stored = q.Stored
	x.findStop(q.Path, job.Grid)
	return x, nil
}

func explainModel(model solver.Model, features []string, patient []float64) Explanation {
	x := Explanation{Intercept: model.Intercept, Baseline: model.Intercept, Terms: make([]Term, len(features))}
	for j, feature := range features {
		term := Term{
			Feature: feature, Value: patient[j], Imputed: math.IsNaN(patient[j]),
			Centre: model.Centre[j], Scale: model.Scale[j], Coefficient: model.Coefficient[j],
		}
		if term.Imputed {
			term.Value = model.Impute[j]
		}
		term.Contribution = term.Coefficient * (term.Value - term.Centre)
		x.Baseline += term.Coefficient * term.Centre
		x.Recomputed += term.Contribution
		x.Terms[j] = term
	}
	x.Recomputed += x.Baseline
	return x
}

func (x *Explanation) findStop(path record.Path, grid []float64) {
	bounds := solver.Bounds(x.Stored.Method, grid, solver.Path{Norm: path.Norm, Fit: path.Fit, R: path.R})
	if x.UsesRule = bounds != nil; !x.UsesRule {
		return
	}
	at := func(k int) Point { return Point{grid[k], path.Intercept + path.Fit[k], bounds[k]} }
	if validation := solver.Validate(path.Fit, bounds); validation.Failed != solver.NoPoint {
		x.Stop = &Stop{at(validation.Failed), at(validation.Against)}
	}
}
