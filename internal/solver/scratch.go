package solver

import "workbench/internal/kernel"

// floats returns n zeros that last until the enclosing job or release.
func (w *worker) floats(n int) []float64 {
	values := w.nextBuffer().Floats(n)
	clear(values)
	return values
}

// matrix returns a matrix of no particular content that lasts as long as floats.
func (w *worker) matrix(rows, cols int) kernel.Matrix { return w.nextBuffer().Matrix(rows, cols) }

// zeros is matrix, cleared.
func (w *worker) zeros(rows, cols int) kernel.Matrix {
	m := w.matrix(rows, cols)
	m.Clear()
	return m
}

func (w *worker) nextBuffer() *kernel.Scratch {
	if w.inUse == len(w.buffers) {
		w.buffers = append(w.buffers, kernel.Scratch{})
	}
	w.inUse++
	return &w.buffers[w.inUse-1]
}

// release frees the scratch memory taken since w.inUse was mark.
func (w *worker) release(mark int) { w.inUse = mark }

// product returns a·b in scratch memory.
func (w *worker) product(a, b kernel.Matrix) kernel.Matrix {
	dst := w.matrix(a.Rows, b.Cols)
	kernel.Mul(dst, a, b, w.threads)
	return dst
}

// clone returns a copy of m in scratch memory.
func (w *worker) clone(m kernel.Matrix) kernel.Matrix {
	dst := w.matrix(m.Rows, m.Cols)
	copyMatrix(dst, m)
	return dst
}

func copyMatrix(dst, m kernel.Matrix) {
	for i := range m.Rows {
		copy(dst.Row(i), m.Row(i))
	}
}

// scaleColumns returns m·diag(factors) in scratch memory.
func (w *worker) scaleColumns(m kernel.Matrix, factors []float64) kernel.Matrix {
	dst := w.zeros(m.Rows, m.Cols)
	for i := range m.Rows {
		kernel.MulAdd(m.Row(i), factors, dst.Row(i))
	}
	return dst
}

// combine returns mᵀ·factors, a weighted sum of the rows, in scratch memory.
func (w *worker) combine(factors []float64, m kernel.Matrix) []float64 {
	sum := w.floats(m.Cols)
	for i, factor := range factors {
		kernel.Axpy(factor, m.Row(i), sum)
	}
	return sum
}

// times returns the elementwise product in scratch memory.
func (w *worker) times(x, y []float64) []float64 {
	product := w.floats(len(x))
	kernel.MulAdd(x, y, product)
	return product
}

func (w *worker) ones(n int) []float64 {
	ones := w.floats(n)
	for i := range ones {
		ones[i] = 1
	}
	return ones
}
