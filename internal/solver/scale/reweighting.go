package scale

import (
	"workbench/internal/kernel"
	"workbench/internal/solver/system"
	"workbench/internal/solver/work"
)

// Reweighted holds the inner products of some rows under many weightings of the features.
type Reweighted struct {
	rows  int
	pairs kernel.Matrix
}

// Reweight returns the inner products of the scaled rows under each row of weights, in scratch memory.
func (s *Scaling) Reweight(w *work.Worker, rows, weights [][]float64) Reweighted {
	r := Reweighted{len(rows), w.Matrix(kernel.Pair(len(rows), 0), len(weights))}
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
