package compute

import (
	"context"
	"fmt"
	"math"
	"slices"

	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/solver"
	"workbench/internal/solver/blend"
	"workbench/internal/solver/tune"
)

// Explanation is the linear model behind one stored prediction. Over the features and the covariates,
//
//	Link(prediction) = Intercept + Σ Coefficient·Value = Baseline + Σ Contribution.
//
// Blend is linear only near the patient, and its Remainder is added to both sums.
type Explanation struct {
	Stored     record.Prediction
	Recomputed float64
	Link       outcome.Link
	Intercept  float64
	Baseline   float64 // for a patient at the training centre
	Terms      []Term  // in the order of the features
	Covariates []Term
	// UsesFeatures is false for clinical, and for a fit whose held-out scores showed no signal.
	UsesFeatures bool

	UsesRule bool  // the method is PAV's rule, under either bound
	Stop     *Stop // the pairwise test that failed, if one did
	Blend    *BlendParts
}

// Term is the part of one feature, or of one coded covariate, in a prediction.
type Term struct {
	Name             string
	Level            string  // of a categorical covariate, whose Value is then 1 or 0
	Value            float64 // the patient's, after the transform, filling and clipping
	Imputed, Clipped bool
	Centre, Scale    float64
	Coefficient      float64
	Contribution     float64 // Coefficient·(Value − Centre)
}

// BlendParts are what only blend has to show.
type BlendParts struct {
	Views      []ViewShare
	Remainder  float64     // what the slopes miss, as the similar views are not linear
	Neighbours []Neighbour // the training samples, the most alike first
}

// ViewShare is what one view adds to Link(prediction).
type ViewShare struct {
	blend.View
	Weight, Share float64
}

// Neighbour is a training sample with its outcome.
type Neighbour struct {
	Sample         string
	Likeness       float64 // 1 is identical
	Observed, Time float64
}

// Stop is a pair of grid points whose predictions differ by more than the sum of their bounds.
type Stop struct{ Failed, Against Point }

// Point is a point of a path.
type Point struct{ T, Predicted, Bound float64 }

// Question asks what lies behind one stored prediction.
type Question struct {
	Stored   record.Prediction
	Path     record.Path
	Patients Samples // the job's own, or new ones
}

// Explain refits the model behind a prediction of the job's one outcome.
func Explain(ctx context.Context, job Job, q Question) (Explanation, error) {
	study, err := job.study()
	if err != nil {
		return Explanation{}, err
	}
	method, err := tune.Find(q.Stored.Method)
	if err != nil {
		return Explanation{}, err
	}
	row := slices.Index(q.Patients.IDs, q.Stored.Sample)
	if row < 0 {
		return Explanation{}, fmt.Errorf("sample %q has a prediction but no data; run `workbench audit verify`", q.Stored.Sample)
	}
	var heldOut []int
	if q.Stored.Evaluation.IsHeldOut() {
		sets := job.HeldOutSets()
		heldOut = sets[slices.IndexFunc(sets, func(set []int) bool { return slices.Contains(set, row) })]
	}
	if method.Needs(job.Grid).Blend {
		parts, err := study.ExplainBlend(ctx, heldOut, q.Patients.data(), row)
		if err != nil {
			return Explanation{}, err
		}
		x := explainModel(parts.Local, job.Features, q, row)
		x.Recomputed, x.Blend = parts.Predicted, blendParts(job, parts)
		return x, nil
	}
	model, err := study.Model(ctx, solver.ModelRequest{Method: method.Name, T: penaltyOf(q.Stored), HeldOut: heldOut})
	if err != nil {
		return Explanation{}, err
	}
	x := explainModel(model, job.Features, q, row)
	x.findStop(method, q.Path, job.Grid)
	return x, nil
}

// penaltyOf returns 0 for a method that selects none.
func penaltyOf(p record.Prediction) float64 {
	if math.IsNaN(p.T) {
		return 0
	}
	return p.T
}

func explainModel(model solver.Model, features []string, q Question, row int) Explanation {
	x := Explanation{
		Stored: q.Stored, Link: model.Link, Intercept: model.Intercept, Baseline: model.Intercept,
		UsesFeatures: model.ScoreSlope != 0,
	}
	sum := 0.0
	add := func(terms *[]Term, term Term) {
		term.Contribution = term.Coefficient * (term.Value - term.Centre)
		x.Baseline += term.Coefficient * term.Centre
		sum += term.Contribution
		*terms = append(*terms, term)
	}
	values, coded := model.Values(q.Patients.data(), row)
	for j, raw := range q.Patients.X[row] {
		add(&x.Terms, Term{
			Name: features[j], Value: values[j], Imputed: math.IsNaN(raw), Clipped: !math.IsNaN(raw) && raw != values[j],
			Centre: model.Centre[j], Scale: model.Scale[j], Coefficient: model.Coefficient[j],
		})
	}
	for k, term := range model.Covariates {
		add(&x.Covariates, Term{
			Name: term.Covariate, Level: term.Level, Value: coded[k], Imputed: isFilled(q.Patients, term, coded[k], row),
			Centre: term.Centre, Scale: term.Scale, Coefficient: term.Coefficient,
		})
	}
	x.Recomputed = model.Link.Inverse(sum + x.Baseline)
	return x
}

// isFilled reports whether a covariate was missing, or had a level that the fit never saw.
func isFilled(patients Samples, term solver.CovariateTerm, value float64, row int) bool {
	for _, column := range patients.Covariates {
		if column.Name == term.Covariate && !column.Categorical() {
			return math.IsNaN(column.Numbers[row])
		}
	}
	return value != 0 && value != 1
}

func blendParts(job Job, x solver.BlendExplanation) *BlendParts {
	parts := &BlendParts{Remainder: x.Remainder}
	for v, view := range blend.Views() {
		parts.Views = append(parts.Views, ViewShare{view, x.Views[v].Weight.Weight, x.Local.ScoreSlope * x.Views[v].Share})
	}
	y := job.Outcomes[0]
	for _, near := range x.Neighbours {
		neighbour := Neighbour{job.IDs[near.Sample], near.Likeness, y.Observed[near.Sample], math.NaN()}
		if y.Time != nil {
			neighbour.Time = y.Time[near.Sample]
		}
		parts.Neighbours = append(parts.Neighbours, neighbour)
	}
	return parts
}

func (x *Explanation) findStop(method tune.Method, path record.Path, grid []float64) {
	bounds := method.Bounds(grid, tune.Path{Norm: path.Norm, Fit: path.Fit, R: path.R})
	if bounds == nil {
		return
	}
	x.UsesRule = true
	at := func(k int) Point { return Point{grid[k], path.Intercept + path.Fit[k], bounds[k]} }
	if validation := tune.PAV(path.Fit, bounds); validation.Failed != tune.NoPoint {
		x.Stop = &Stop{at(validation.Failed), at(validation.Against)}
	}
}
