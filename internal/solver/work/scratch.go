package work

import "workbench/internal/kernel"

// Floats returns n zeros that last until the enclosing job or Release.
func (w *Worker) Floats(n int) []float64 {
	values := w.scratch.take(n)
	clear(values)
	return values
}

// Matrix returns a matrix of no particular content that lasts as long as Floats.
func (w *Worker) Matrix(rows, cols int) kernel.Matrix {
	stride := kernel.Stride(cols)
	return kernel.Matrix{Rows: rows, Cols: cols, Stride: stride, Data: w.scratch.take(rows * stride)}
}

// Zeros is Matrix, cleared.
func (w *Worker) Zeros(rows, cols int) kernel.Matrix {
	m := w.Matrix(rows, cols)
	m.Clear()
	return m
}

// Mark returns the height of the stack of scratch memory, for Release.
func (w *Worker) Mark() int { return w.scratch.height() }

// Release frees the scratch memory taken since the mark.
func (w *Worker) Release(mark int) { w.scratch.release(mark) }

// Product returns a·b in scratch memory.
func (w *Worker) Product(a, b kernel.Matrix) kernel.Matrix {
	dst := w.Matrix(a.Rows, b.Cols)
	kernel.Mul(dst, a, b, w.threads)
	return dst
}

// Clone returns a copy of m in scratch memory.
func (w *Worker) Clone(m kernel.Matrix) kernel.Matrix {
	dst := w.Matrix(m.Rows, m.Cols)
	dst.CopyFrom(m)
	return dst
}

// ScaleColumns returns m·diag(factors) in scratch memory.
func (w *Worker) ScaleColumns(m kernel.Matrix, factors []float64) kernel.Matrix {
	dst := w.Zeros(m.Rows, m.Cols)
	for i := range m.Rows {
		kernel.MulAdd(m.Row(i), factors, dst.Row(i))
	}
	return dst
}

// ScaledProduct sets dst = a·diag(factors)·b and returns it. It scales a copy of the smaller matrix.
func (w *Worker) ScaledProduct(dst, a kernel.Matrix, factors []float64, b kernel.Matrix) kernel.Matrix {
	defer w.Release(w.Mark())
	if a.Rows <= b.Cols {
		kernel.Mul(dst, w.ScaleColumns(a, factors), b, w.threads)
		return dst
	}
	scaled := w.Matrix(b.Rows, b.Cols)
	for k := range b.Rows {
		kernel.Scale(factors[k], b.Row(k), scaled.Row(k))
	}
	kernel.Mul(dst, a, scaled, w.threads)
	return dst
}

// Squares returns the square of each entry in scratch memory.
func (w *Worker) Squares(m kernel.Matrix) kernel.Matrix {
	dst := w.Zeros(m.Rows, m.Cols)
	for i := range m.Rows {
		kernel.MulAdd(m.Row(i), m.Row(i), dst.Row(i))
	}
	return dst
}

// Combine returns mᵀ·factors, a weighted sum of the rows, in scratch memory.
func (w *Worker) Combine(factors []float64, m kernel.Matrix) []float64 {
	sum := w.Floats(m.Cols)
	for i, factor := range factors {
		kernel.Axpy(factor, m.Row(i), sum)
	}
	return sum
}

// Times returns the elementwise product in scratch memory.
func (w *Worker) Times(x, y []float64) []float64 {
	product := w.Floats(len(x))
	kernel.MulAdd(x, y, product)
	return product
}

// Ones returns n ones in scratch memory.
func (w *Worker) Ones(n int) []float64 {
	ones := w.Floats(n)
	for i := range ones {
		ones[i] = 1
	}
	return ones
}
