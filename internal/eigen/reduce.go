package eigen

import (
	"math"

	"workbench/internal/kernel"
)

// Reduction is a = Q·T·Qᵀ with Q orthogonal and T tridiagonal.
type Reduction struct {
	// T has n entries on its Diagonal and n − 1 on its OffDiagonal.
	Diagonal, OffDiagonal []float64

	// Q = Hₙ₋₁ ⋯ H₁ with Hₘ = I − tau[m]·u·uᵀ, where u is row m of
	// reflectors and is zero from entry m on.
	reflectors kernel.Matrix
	tau        []float64
	threads    int
}

// Tridiagonalize finds a = Q·T·Qᵀ from the lower triangle of a. It overwrites
// a with Q in factored form, so a must be left alone while the Reduction is in
// use. Entries that are not finite give a T that is not finite.
func Tridiagonalize(a kernel.Matrix, threads int) Reduction {
	if a.Rows == 0 {
		return Reduction{}
	}
	work := borrowWorkspace()
	defer workspacePool.Put(work)
	unit, _ := magnitude(a)
	r := newReduction(a, make([]float64, 3*a.Rows), threads)
	r.reduce(1/unit, work)
	kernel.Scale(unit, r.Diagonal, r.Diagonal)
	kernel.Scale(unit, r.OffDiagonal, r.OffDiagonal)
	return r
}

// newReduction lays a Reduction over a and 3n values of storage.
func newReduction(a kernel.Matrix, storage []float64, threads int) Reduction {
	n := a.Rows
	return Reduction{
		Diagonal: storage[:n:n], OffDiagonal: storage[n : 2*n-1 : 2*n-1],
		reflectors: a, tau: storage[2*n:], threads: threads,
	}
}

// reduce fills r for scale·a, eliminating from the last row up. Reflecting the
// leading part A on both sides by I − τ·u·uᵀ gives
//
//	A − u·wᵀ − w·uᵀ,   w = τ·p − (τ²/2)(pᵀu)·u,   p = A·u.
//
// That update is put off until the next step's product, so that each step
// passes over the triangle only once; v is the previous step's u. The pass is
// bound by reading the triangle, which a blocked reduction must do as often.
func (r Reduction) reduce(scale float64, work *workspace) {
	n := r.reflectors.Rows
	a := paddedCopy(r.reflectors, scale, &work.square)
	vectors := work.vectors.Matrix(4, a.Cols)
	vectors.Clear()
	v, w, u, p := vectors.Row(0), vectors.Row(1), vectors.Row(2), vectors.Row(3)
	for m := n - 1; m >= 0; m-- {
		size := kernel.Padded(m + 1)
		row := u[:size]
		copy(row, a.Row(m))
		kernel.Axpy(-v[m], w[:size], row)
		kernel.Axpy(-w[m], v[:size], row)
		r.Diagonal[m] = row[m]
		clear(row[m:])

		tau := 0.0
		if m > 0 {
			tau, r.OffDiagonal[m-1] = makeReflector(row, m-1)
		}
		r.tau[m] = tau
		stored := r.reflectors.Row(m)
		clear(stored[copy(stored, row):])

		kernel.UpdateAndMultiply(a, m, v, w, u, p)
		size = kernel.Padded(m)
		kernel.Scale(tau, p[:size], w)
		kernel.Axpy(-tau/2*kernel.Dot(w[:size], u), u[:size], w)
		clear(w[m:size])
		u, v = v, u
	}
}

// paddedCopy returns scale·a in the form that kernel.UpdateAndMultiply works on.
func paddedCopy(a kernel.Matrix, scale float64, scratch *kernel.Scratch) kernel.Matrix {
	size := kernel.Padded(a.Rows)
	padded := scratch.Matrix(size, size)
	padded.Slice(a.Rows, size, 0, size).Clear()
	for i := range a.Rows {
		row := padded.Row(i)[:kernel.Padded(i+1)]
		kernel.Scale(scale, a.Row(i)[:i+1], row)
		clear(row[i+1:])
		for j := len(row) - kernel.Lanes; j < i; j++ {
			padded.Set(j, i, row[j])
		}
	}
	return padded
}

// makeReflector overwrites x, which is zero after entry last, with the u for
// which (I − τ·u·uᵀ)·x is zero except for β in that entry.
func makeReflector(x []float64, last int) (tau, beta float64) {
	alpha := x[last]
	x[last] = 0
	rest := kernel.Dot(x, x)
	if rest < negligible*negligible {
		return 0, alpha
	}
	beta = -math.Copysign(math.Sqrt(alpha*alpha+rest), alpha)
	kernel.Scale(1/(alpha-beta), x, x)
	x[last] = 1
	return (beta - alpha) / beta, beta
}
