package kernel

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

func gemm(ta, tb blas.Transpose, dst, a, b Matrix) {
	for i := range dst.Rows {
		clear(dst.Row(i))
	}
	if a.Rows*a.Cols*b.Rows*b.Cols == 0 {
		return
	}
	g := func(m Matrix) blas64.General {
		return blas64.General{Rows: m.Rows, Cols: m.Cols, Stride: m.Stride, Data: m.Data}
	}
	blas64.Gemm(ta, tb, 1, g(a), g(b), 0, g(dst))
}

// Mul sets dst = a·b.
func Mul(dst, a, b Matrix, threads int) { gemm(blas.NoTrans, blas.NoTrans, dst, a, b) }

// MulT sets dst = a·bᵀ.
func MulT(dst, a, b Matrix, threads int) { gemm(blas.NoTrans, blas.Trans, dst, a, b) }

// TMul sets dst = aᵀ·b.
func TMul(dst, a, b Matrix, threads int) { gemm(blas.Trans, blas.NoTrans, dst, a, b) }

// Gram sets dst = Z·Zᵀ with Z[i][j] = (rows[i][j] − shift[j])·scale[j], and 0 where rows[i][j] is NaN.
func Gram(dst Matrix, rows [][]float64, shift, scale []float64, threads int) {
	if len(rows) == 0 {
		return
	}
	z := New(len(rows), len(rows[0]))
	for i, row := range rows {
		for j, v := range row {
			if v != v {
				continue
			}
			if shift != nil {
				v -= shift[j]
			}
			if scale != nil {
				v *= scale[j]
			}
			z.Set(i, j, v)
		}
	}
	MulT(dst, z, z, threads)
}

// Dot returns x·y.
func Dot(x, y []float64) float64 { return floats.Dot(x, y[:len(x)]) }

// Axpy adds alpha·x to y.
func Axpy(alpha float64, x, y []float64) { floats.AddScaled(y[:len(x)], alpha, x) }

// MulAdd adds x∘y, the elementwise product, to dst.
func MulAdd(x, y, dst []float64) {
	for i, v := range x {
		dst[i] += v * y[i]
	}
}
