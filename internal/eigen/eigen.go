// Package eigen decomposes real symmetric matrices.
package eigen

import (
	"errors"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"workbench/internal/kernel"
)

// Symmetric overwrites a with its eigenvectors, one per row, and fills values in ascending order.
func Symmetric(a kernel.Matrix, values []float64, threads int) error {
	n := a.Rows
	if n == 0 {
		return nil
	}
	work := make([]float64, 66*n)
	if !(gonum.Implementation{}).Dsyev(lapack.EVCompute, blas.Upper, n, a.Data, a.Stride, values, work, len(work)) {
		return errors.New("the eigenvalues did not converge")
	}
	for i := range n {
		for j := range i {
			upper := a.At(j, i)
			a.Set(j, i, a.At(i, j))
			a.Set(i, j, upper)
		}
	}
	return nil
}

// Reduction is a = Q·T·Qᵀ. T has n entries on its Diagonal and n − 1 on its OffDiagonal.
type Reduction struct {
	Diagonal, OffDiagonal []float64
	q                     kernel.Matrix
}

// Tridiagonalize finds a = Q·T·Qᵀ. It overwrites a, which the Reduction goes on using.
func Tridiagonalize(a kernel.Matrix, threads int) Reduction {
	n := a.Rows
	if n == 0 {
		return Reduction{}
	}
	r := Reduction{make([]float64, n), make([]float64, n-1), a}
	tau, work := make([]float64, n), make([]float64, 66*n)
	gonum.Implementation{}.Dsytrd(blas.Upper, n, a.Data, a.Stride, r.Diagonal, r.OffDiagonal, tau, work, len(work))
	gonum.Implementation{}.Dorgtr(blas.Upper, n, a.Data, a.Stride, tau, work, len(work))
	return r
}

// ToBasis replaces each row v with Qᵀv.
func (r Reduction) ToBasis(rows kernel.Matrix) { r.apply(rows, kernel.Mul) }

// FromBasis replaces each row v with Qv.
func (r Reduction) FromBasis(rows kernel.Matrix) { r.apply(rows, kernel.MulT) }

func (r Reduction) apply(rows kernel.Matrix, mul func(dst, a, b kernel.Matrix, threads int)) {
	out := kernel.New(rows.Rows, rows.Cols)
	mul(out, rows, r.q, 1)
	for i := range rows.Rows {
		copy(rows.Row(i), out.Row(i))
	}
}
