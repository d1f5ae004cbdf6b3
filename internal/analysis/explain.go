package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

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

// Explain refits the model behind a stored prediction, and fails unless it gives that prediction again.
func (e Engine) Explain(ctx context.Context, run record.Run, stored record.Prediction, path record.Path) (Explanation, error) {
	if math.IsNaN(stored.T) {
		return Explanation{}, fmt.Errorf("%s uses no features, so there is nothing to explain; choose another --method", stored.Method)
	}
	t, patient, heldOut, err := e.loadPatient(ctx, run, stored)
	if err != nil {
		return Explanation{}, err
	}
	model, err := solver.FitModel(ctx, t.data, t.observed, heldOut, stored.T, t.settings)
	if err != nil {
		return Explanation{}, err
	}
	x := explainModel(model, t.matrix.features, patient)
	x.Stored = stored
	scale := max(stat.StdDev(t.observed, nil), math.Abs(stored.Predicted-path.Intercept))
	if !(math.Abs(x.Recomputed-stored.Predicted) <= Tolerance*scale) {
		return Explanation{}, fmt.Errorf("the stored data gives %v for sample %s, but the stored prediction is %v; "+
			"run `workbench audit verify` and `workbench replay %d`", x.Recomputed, stored.Sample, stored.Predicted, run.ID)
	}
	x.findStop(path, t.settings.Grid)
	return x, nil
}

// loadPatient returns the analysis behind a prediction, the patient's features and the samples that its fit left out.
func (e Engine) loadPatient(ctx context.Context, run record.Run, stored record.Prediction) (t *trained, patient []float64, heldOut []int, err error) {
	var ids []string
	var rows [][]float64
	if run.Kind == record.KindPrediction {
		f, err := e.reloadForecast(ctx, run)
		if err != nil {
			return nil, nil, nil, err
		}
		t, ids, rows = f.trained, f.patients.ids, f.rows
	} else {
		if t, err = e.loadTrained(ctx, run); err != nil {
			return nil, nil, nil, err
		}
		ids, rows = t.ids, t.data.X
	}
	i := slices.Index(ids, stored.Sample)
	if i < 0 {
		return nil, nil, nil, fmt.Errorf("run %d has a prediction for %q but its data has no such sample; run `workbench audit verify`",
			run.ID, stored.Sample)
	}
	if stored.Evaluation == record.LeaveOneOut {
		heldOut = t.heldOutWith(i)
	}
	return t, rows[i], heldOut, nil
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
