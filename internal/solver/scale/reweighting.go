package scale

import (
	"workbench/internal/kernel"
	"workbench/internal/solver/system"
	"workbench/internal/solver/work"
)

// largestWeight limits how far the held-out samples may pull the mean of all samples from that of a training set,
// since centring again cancels that distance.
const largestWeight = 100

// HasMissing reports whether any value is missing.
func (f *Features) HasMissing() bool { return f.missing }

// WeightsFor fills in how many times each feature's products under s count under the scaling of a training set. It
// reports false if some weight is too large to be used.
//
// If no value is missing, the two scalings differ only by those weights and by their means. A fit with an intercept
// centres its rows again, so the difference of the means does not reach it, and one without has no mean.
func (s *Scaling) WeightsFor(training *Scaling, weights []float64) bool {
	for j, factor := range training.Factor {
		weights[j] = 0
		if factor > 0 {
			ratio := factor / s.Factor[j]
			weights[j] = ratio * ratio
			if weights[j] > largestWeight {
				return false
			}
		}
	}
	return true
}

// Reweighted holds the inner products of some rows under many weightings of the features.
type Reweighted struct {
	rows  int
	pairs kernel.Matrix
}

// Reweight returns the inner products of the scaled rows under each row of weights, in scratch memory.
func (s *Scaling) Reweight(w *work.Worker, rows [][]float64, weights kernel.Matrix) Reweighted {
	r := Reweighted{len(rows), w.Matrix(kernel.Pair(len(rows), 0), weights.Rows)}
	kernel.WeightedGrams(r.pairs, rows, s.Shift, s.Factor, weights, w.Threads())
	return r
}

// Products returns those under one weighting, in scratch memory.
func (r Reweighted) Products(w *work.Worker, weighting int) system.Products {
	products := system.Products{Cross: w.Matrix(r.rows, r.rows), Squares: w.Floats(r.rows)}
	for i := range r.rows {
		row := products.Cross.Row(i)
		for j := range i + 1 {
			row[j] = r.pairs.At(kernel.Pair(i, j), weighting)
		}
		products.Squares[i] = row[i]
	}
	kernel.MirrorLower(products.Cross)
	return products
}
