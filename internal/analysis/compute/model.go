package compute

import (
	"cmp"
	"context"
	"math"
	"slices"

	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/solver"
)

// Model is the fit on all samples, in a form that can be applied without this program:
//
//	Link(prediction) = Σ Coefficient·value.
type Model struct {
	Method string
	Link   outcome.Link
	Rows   []ModelRow // the intercept, the covariates, and then the features
	// Fitted are its predictions for the job's own samples.
	Fitted []float64
}

// The kinds of row in a Model, by what their value is.
const (
	InterceptRow = "intercept" // 1
	CovariateRow = "covariate" // the patient's number
	LevelRow     = "level"     // 1 if the patient has the level, and otherwise 0
	FeatureRow   = "feature"   // the patient's value after the transform, brought within Lowest and Highest
)

// ModelRow is one term of a Model.
type ModelRow struct {
	Kind, Name, Level string
	Coefficient       float64
	Fill              float64 // stands in for a missing value
	Lowest, Highest   float64 // NaN for no limit
}

// FitModel fits one method on all of the job's samples, at the penalty of one of its in-sample predictions.
func FitModel(ctx context.Context, job Job, inSample record.Prediction) (Model, error) {
	study, err := job.study()
	if err != nil {
		return Model{}, err
	}
	fit, err := study.Model(ctx, solver.ModelRequest{Method: inSample.Method, T: penaltyOf(inSample)})
	if err != nil {
		return Model{}, err
	}
	model := Model{Method: inSample.Method, Link: fit.Link, Rows: modelRows(fit, job.Features)}
	for i := range job.IDs {
		model.Fitted = append(model.Fitted, fit.Link.Inverse(fit.Linear(study.Data, i)))
	}
	return model, nil
}

// modelRows measures each level against the training average of its covariate's levels, and moves that average
// into the intercept. A missing or unseen level then needs no rule of its own: it is 0 in every row.
func modelRows(fit solver.Model, features []string) []ModelRow {
	none := math.NaN()
	rows := []ModelRow{{Kind: InterceptRow, Coefficient: fit.Intercept, Fill: 1, Lowest: none, Highest: none}}
	average := map[string]float64{}
	for _, term := range fit.Covariates {
		if term.Level != "" {
			average[term.Covariate] += term.Coefficient * term.Fill
			rows[0].Coefficient += term.Coefficient * term.Fill
		}
	}
	for _, term := range fit.Covariates {
		row := ModelRow{CovariateRow, term.Covariate, "", term.Coefficient, term.Fill, none, none}
		if term.Level != "" {
			row = ModelRow{LevelRow, term.Covariate, term.Level, term.Coefficient - average[term.Covariate], 0, none, none}
		}
		rows = append(rows, row)
	}
	if fit.ScoreSlope == 0 {
		return rows
	}
	for j, name := range features {
		row := ModelRow{FeatureRow, name, "", fit.Coefficient[j], fit.Impute[j], fit.Lowest[j], fit.Highest[j]}
		if math.IsInf(row.Lowest, 0) {
			row.Lowest, row.Highest = none, none
		}
		rows = append(rows, row)
	}
	return rows
}

// RankFeatures weighs the features of one method, and counts how often the held-out fits agree.
func RankFeatures(ctx context.Context, job Job, method string, progress Progress) (record.FeatureRanking, error) {
	study, err := job.study()
	if err != nil {
		return record.FeatureRanking{}, err
	}
	weights, err := study.FeatureWeights(ctx, method, progress)
	if err != nil {
		return record.FeatureRanking{}, err
	}
	ranking := record.FeatureRanking{Method: method, HeldOutFits: weights.Fits, Top: solver.TopFeatures}
	for j, name := range job.Features {
		ranking.Features = append(ranking.Features, record.FeatureWeight{Feature: name, Weight: weights.Weight[j], Stable: weights.InTop[j]})
	}
	slices.SortStableFunc(ranking.Features, func(a, b record.FeatureWeight) int {
		return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight))
	})
	return ranking, nil
}
