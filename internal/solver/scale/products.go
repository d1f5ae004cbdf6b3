package scale

import (
	"math"
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/system"
	"workbench/internal/solver/work"
)

// Chunk is a number of features for which a few running sums stay in the first-level cache.
const Chunk = 512

// Products returns the inner products of every scaled row with the first n, in scratch memory. It takes the other rows
// in batches, so that the work grows only linearly with their number.
func (s *Scaling) Products(w *work.Worker, rows [][]float64, n int) system.Products {
	const smallestBatch = 128
	products, batch := system.Products{Squares: w.Floats(len(rows))}, max(n, smallestBatch)
	if len(rows) <= n+batch {
		gram := s.gram(w, rows)
		for i := range rows {
			products.Squares[i] = gram.At(i, i)
		}
		products.Cross = gram.Slice(0, len(rows), 0, n)
		return products
	}
	products.Cross = w.Matrix(len(rows), n)
	for first := n; first < len(rows); first += batch {
		mark := w.Mark()
		gram := s.gram(w, slices.Concat(rows[:n], rows[first:min(first+batch, len(rows))]))
		for k := range gram.Rows {
			i := k
			if k >= n {
				i += first - n
			}
			copy(products.Cross.Row(i), gram.Row(k))
			products.Squares[i] = gram.At(k, k)
		}
		w.Release(mark)
	}
	return products
}

// gram returns the inner products of the scaled rows, in scratch memory.
//
// The product routine reads a missing value as 0 after it has subtracted its shift, which is right only if that shift
// is the mean. Without centring, the origin o therefore goes along as one more row. All rows are centred, and the
// product of two uncentred rows a and b is recovered as (a − o)·(b − o) = a·b − a·o − b·o + o·o.
func (s *Scaling) gram(w *work.Worker, rows [][]float64) kernel.Matrix {
	n := len(rows)
	if s.centred || !s.missing {
		gram := w.Matrix(n, n)
		kernel.Gram(gram, rows, s.Shift, s.Factor, w.Threads())
		return gram
	}
	gram := w.Matrix(n+1, n+1)
	kernel.Gram(gram, append(slices.Clip(rows), s.Shift), s.Mean, s.Factor, w.Threads())
	origin := gram.Row(n)
	for i := range n {
		row := gram.Row(i)
		for j := range n {
			row[j] = (row[j] - origin[j]) - (origin[i] - origin[n])
		}
	}
	return gram.Slice(0, n, 0, n)
}

// Deviations sets dst to a sample's values less their Shift, for as many features as it holds, from first on.
func (s *Scaling) Deviations(dst, sample []float64, first int) {
	copy(dst, sample[first:])
	if s.missing {
		for j, x := range dst {
			if math.IsNaN(x) {
				dst[j] = s.Mean[first+j]
			}
		}
	}
	kernel.Axpy(-1, s.Shift[first:][:len(dst)], dst)
}

// Combine returns coefficients·X in scratch memory, where X is the scaled rows. It never forms more than a chunk of X.
func (s *Scaling) Combine(w *work.Worker, coefficients kernel.Matrix, rows [][]float64) kernel.Matrix {
	features := len(s.Factor)
	sums := w.Matrix(coefficients.Rows, features)
	for first := 0; first < features; first += Chunk {
		mark, end := w.Mark(), min(first+Chunk, features)
		deviations := w.Matrix(len(rows), end-first)
		for i, row := range rows {
			s.Deviations(deviations.Row(i), row, first)
		}
		scaled := w.ScaleColumns(w.Product(coefficients, deviations), s.Factor[first:end])
		sums.Slice(0, sums.Rows, first, end).CopyFrom(scaled)
		w.Release(mark)
	}
	return sums
}

// Select returns the rows with only some features, and the scaling of those, in scratch memory.
func (s *Scaling) Select(w *work.Worker, rows [][]float64, features []int) (*Scaling, [][]float64) {
	pick := func(dst, values []float64) []float64 { return indices.PickInto(dst, values, features) }
	values, selected := w.Matrix(len(rows), len(features)), make([][]float64, len(rows))
	for i, row := range rows {
		selected[i] = pick(values.Row(i), row)
	}
	part := &Scaling{
		Mean: pick(w.Floats(len(features)), s.Mean), Shift: pick(w.Floats(len(features)), s.Shift),
		Factor: pick(w.Floats(len(features)), s.Factor), centred: s.centred, missing: s.missing,
	}
	return part, selected
}

// Weighted returns the scaling under which feature j counts weights[j] times in an inner product, in scratch memory.
func (s *Scaling) Weighted(w *work.Worker, weights []float64) *Scaling {
	weighted := *s
	weighted.Factor = w.Floats(len(weights))
	for j, weight := range weights {
		weighted.Factor[j] = s.Factor[j] * math.Sqrt(weight)
	}
	return &weighted
}
