// Package eigen decomposes real symmetric matrices. Its errors are a small
// multiple of ε‖a‖, as LAPACK's are. Every function is safe for concurrent use
// and gives the same bits for any number of threads.
//
// Symmetric takes three steps. It reduces the matrix to tridiagonal form
// (reduce.go), solves that by divide and conquer (tridiagonal.go, joining the
// halves by merge.go and secular.go), and maps the eigenvectors back (basis.go).
// Tridiagonalize is the first step alone.
package eigen

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"

	"workbench/internal/kernel"
)

const (
	epsilon = 0x1p-52
	// negligible counts as zero in a matrix scaled to about 1. It is far below
	// the rounding errors, yet squares and quotients of it stay in range.
	negligible = 1e-60
)

var (
	errNotFinite     = errors.New("the matrix or its eigenvalues are not finite")
	errNoConvergence = errors.New("the eigenvalues did not converge")
)

// Symmetric overwrites a with its eigenvectors, one per row, and fills values
// in ascending order. It decomposes the lower triangle, and returns an error
// if any entry is NaN or infinite.
func Symmetric(a kernel.Matrix, values []float64, threads int) error {
	n := a.Rows
	unit, finite := magnitude(a)
	if !finite {
		return errNotFinite
	}
	if n == 0 {
		return nil
	}
	work := borrowWorkspace()
	defer workspacePool.Put(work)

	reduction := newReduction(a, work.reduction.Floats(3*n), threads)
	reduction.reduce(1/unit, work)
	problem := tridiagonal{
		values: reduction.Diagonal, offDiagonal: reduction.OffDiagonal,
		vectors: work.square.Matrix(n, n), work: work, threads: threads,
	}
	problem.vectors.Clear()
	// Growing these once spares the merges from doing so at every level.
	work.first.Matrix(n, n)
	work.second.Matrix(n, n)
	if err := problem.solve(0, n); err != nil {
		return err
	}
	reduction.FromBasis(problem.vectors)

	for rank, i := range work.ascending(problem.values) {
		copy(a.Row(rank), problem.vectors.Row(i))
		values[rank] = problem.values[i] * unit
	}
	if math.IsInf(values[0], 0) || math.IsInf(values[n-1], 0) {
		return errNotFinite
	}
	return nil
}

// magnitude returns a power of two near the largest entry, with a finite
// reciprocal. Dividing by it is exact and keeps every later square in range.
func magnitude(a kernel.Matrix) (unit float64, finite bool) {
	// Without the sign, the bits of floats sort as their sizes do, with NaN last.
	var largest uint64
	for i := range a.Rows {
		for _, v := range a.Row(i) {
			largest = max(largest, math.Float64bits(v)<<1)
		}
	}
	const exponentShift, bias = 53, 1023
	exponent := int(largest>>exponentShift) - bias
	return math.Ldexp(1, max(1-bias, min(exponent, bias-1))), exponent <= bias
}

// workspace is the memory that one call needs, kept for the next.
type workspace struct {
	reduction, square, vectors kernel.Scratch
	first, second              kernel.Scratch // the operands of a product
	order                      []int
	merger                     merger
}

var workspacePool = sync.Pool{New: func() any { return new(workspace) }}

func borrowWorkspace() *workspace {
	work, _ := workspacePool.Get().(*workspace)
	return work
}

// ascending returns the indices that sort values. They are valid until the next call.
func (w *workspace) ascending(values []float64) []int {
	w.order = w.order[:0]
	for i := range values {
		w.order = append(w.order, i)
	}
	slices.SortStableFunc(w.order, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
	return w.order
}
