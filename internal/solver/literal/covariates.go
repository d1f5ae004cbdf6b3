package literal

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"workbench/internal/solver/indices"
)

const (
	// An eigenvalue of the centred covariates' CᵀC is zero up to this share of the largest, or up to this size.
	relativeCutoff, absoluteCutoff = 1e-12, 1e-16
	// The covariates leave nothing if they leave at most this share of the features' sum of squares,
	explainedFeatures = 1e-12
	// or this share of the outcome's norm.
	explainedOutcome = 1e-10
)

// Hat returns H = 11ᵀ/|R| + C·pinv(C_R), where C is the covariates less their mean over the rows R. It has a row for
// each sample and a column for each of R, and H·v_R is the least-squares prediction of any variable v.
func Hat(covariates [][]float64, rows []int) *mat.Dense {
	centred := indices.Table[float64](len(covariates), len(covariates[0]))
	for j := range covariates[0] {
		centre := mean(column(indices.Pick(covariates, rows), j))
		for i, row := range covariates {
			centred[i][j] = row[j] - centre
		}
	}
	components := decompose(indices.Pick(centred, rows), 0)
	hat := mat.NewDense(len(covariates), len(rows), nil)
	for i, c := range centred {
		row := slices.Repeat([]float64{1 / float64(len(rows))}, len(rows))
		for _, part := range components {
			if Square(part.d) > max(relativeCutoff*Square(components[0].d), absoluteCutoff) {
				floats.AddScaled(row, floats.Dot(c, part.v)/part.d, part.u)
			}
		}
		hat.SetRow(i, row)
	}
	return hat
}

// unexplained returns v − H·v_R for every sample.
func unexplained(hat *mat.Dense, v []float64, rows []int) []float64 {
	rest, training := slices.Clone(v), indices.Pick(v, rows)
	for i := range rest {
		rest[i] -= floats.Dot(hat.RawRowView(i), training)
	}
	return rest
}

// nothingLeft reports whether the covariates explain all of the outcome e on the rows, given what they leave of it.
func nothingLeft(rest, e []float64, rows []int) bool {
	return floats.Norm(indices.Pick(rest, rows), 2) <= explainedOutcome*floats.Norm(indices.Pick(e, rows), 2)
}

// Adjusted is ridge on what an intercept and covariates leave of the features and of the outcome. That is the same as
// ridge in which they take part without a penalty.
type Adjusted struct {
	Ridge
	Z    [][]float64 // by sample, what is left of its features; its score is Fitted(Z[i], t)
	Rest []float64   // by sample, what is left of its outcome
}

// FitWithCovariates fits on some rows of the scaled features x, the coded covariates and the working outcome e.
func FitWithCovariates(x, covariates [][]float64, e []float64, rows []int) Adjusted {
	hat := Hat(covariates, rows)
	a := Adjusted{Z: indices.Table[float64](len(x), len(x[0])), Rest: unexplained(hat, e, rows)}
	for j := range x[0] {
		for i, value := range unexplained(hat, column(x, j), rows) {
			a.Z[i][j] = value
		}
	}
	before, after := 0.0, 0.0
	for _, i := range rows {
		before += floats.Dot(x[i], x[i])
		after += floats.Dot(a.Z[i], a.Z[i])
	}
	y := indices.Pick(a.Rest, rows)
	if after <= explainedFeatures*before || nothingLeft(a.Rest, e, rows) {
		clear(y)
	}
	a.Ridge = Fit(indices.Pick(a.Z, rows), y, false)
	return a
}
