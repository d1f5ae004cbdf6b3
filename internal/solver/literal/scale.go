package literal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/solver/indices"
)

// A feature is constant if its norm is at most this share of its uncentred norm.
const constantFeature = 1e-10

// Scale preprocesses every row of x by the training rows alone. A missing value, NaN, becomes the feature's training
// mean. The feature is then centred if that is asked for, and divided by its norm. A constant feature becomes 0.
func Scale(x [][]float64, training []int, centred bool) [][]float64 {
	scaled := indices.Table[float64](len(x), len(x[0]))
	for j := range x[0] {
		values, norm := prepare(column(x, j), training, centred)
		if norm > 0 {
			for i, value := range values {
				scaled[i][j] = value / norm
			}
		}
	}
	return scaled
}

// Norms returns what Scale divides each centred feature by, or 0 for a constant one.
func Norms(x [][]float64, training []int) []float64 {
	norms := make([]float64, len(x[0]))
	for j := range norms {
		_, norms[j] = prepare(column(x, j), training, true)
	}
	return norms
}

// Clip brings every scaled value within ±limit, in place. Training values lie within ±1, so this touches only a patient
// who is far out on a feature that barely varied.
func Clip(scaled [][]float64, limit float64) {
	for _, row := range scaled {
		for j, value := range row {
			row[j] = min(max(value, -limit), limit)
		}
	}
}

// prepare fills and centres one feature in place, and returns it with its norm, which is 0 if it is constant.
func prepare(values []float64, training []int, centred bool) ([]float64, float64) {
	fill := mean(slices.DeleteFunc(indices.Pick(values, training), math.IsNaN))
	for i, value := range values {
		if math.IsNaN(value) {
			values[i] = fill
		}
	}
	uncentred := floats.Norm(indices.Pick(values, training), 2)
	if centred {
		floats.AddConst(-fill, values)
	}
	norm := floats.Norm(indices.Pick(values, training), 2)
	if norm <= constantFeature*uncentred {
		return values, 0
	}
	return values, norm
}

// mean refines the mean once, so that equal values give exactly that value. It is 0 without values.
func mean(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	rough, rest := floats.Sum(values)/float64(len(values)), 0.0
	for _, value := range values {
		rest += value - rough
	}
	return rough + rest/float64(len(values))
}

func column(rows [][]float64, j int) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = row[j]
	}
	return values
}
