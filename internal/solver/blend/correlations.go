package blend

import (
	"math"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/scale"
	"workbench/internal/solver/work"
)

const (
	// A scaled feature whose centred norm on some rows is at most this has no correlation there.
	constantNorm = 1e-10
	// A centred sum of squares is taken afresh when it is below this share of the uncentred one.
	cancelledSquares = 1e-4
)

// foldSums give the correlation of every feature with the working outcome e on any union of inner folds.
//
// One pass over the data finds Σd, Σd² and Σd·e in each fold, where d is a feature less its training mean. The sums of
// a union are those of its folds added up, and its centred ones are Σd² − (Σd)²/n and Σd·e − Σd·Σe/n. That subtraction
// cancels for a feature that varies only in the fold that is left out, so such a feature is measured again.
type foldSums struct {
	set                     *Set
	working                 []float64
	sums, squares, products kernel.Matrix // by fold and feature
}

func (s *Set) sumByFold(w *work.Worker, working []float64) (foldSums, error) {
	folds, features := len(s.folds), len(s.norms)
	f := foldSums{s, working, w.Zeros(folds, features), w.Zeros(folds, features), w.Zeros(folds, features)}
	err := w.Each((features+scale.Chunk-1)/scale.Chunk, func(w *work.Worker, chunk int) error {
		first := chunk * scale.Chunk
		d := w.Floats(min(scale.Chunk, features-first))
		for fold, rows := range s.folds {
			sums, squares := f.sums.Row(fold)[first:], f.squares.Row(fold)[first:]
			products := f.products.Row(fold)[first:]
			for _, i := range rows {
				s.scaling.Deviations(d, s.values[i], first)
				kernel.Axpy(1, d, sums)
				kernel.MulAdd(d, d, squares)
				kernel.Axpy(working[i], d, products)
			}
		}
		return nil
	})
	return f, err
}

// correlations returns each feature's absolute correlation with e over the rows, which are those of all folds but one,
// in scratch memory. For the rows of all folds, leftOut is noFold.
func (f foldSums) correlations(w *work.Worker, rows []int, leftOut int) []float64 {
	included := w.Ones(f.sums.Rows)
	if leftOut != noFold {
		included[leftOut] = 0
	}
	sums, squares := w.Combine(included, f.sums), w.Combine(included, f.squares)
	products, correlations := w.Combine(included, f.products), w.Floats(f.sums.Cols)
	e := indices.Pick(f.working, rows)
	mean := kernel.Centre(e)
	spread, n := kernel.Norm(e), float64(len(rows))
	if spread == 0 {
		return correlations
	}
	column := w.Floats(len(rows))
	for j, factor := range f.set.scaling.Factor {
		if factor == 0 {
			continue
		}
		centred := squares[j] - sums[j]*(sums[j]/n)
		norm, product := math.Sqrt(centred)*factor, (products[j]-sums[j]*mean)*factor
		if centred <= cancelledSquares*squares[j] {
			for k, i := range rows {
				column[k] = f.set.scaling.Scaled(f.set.values[i], j)
			}
			kernel.Centre(column)
			norm, product = kernel.Norm(column), kernel.Dot(column, e)
		}
		if norm > constantNorm {
			correlations[j] = min(math.Abs(product)/(norm*spread), 1)
		}
	}
	return correlations
}
