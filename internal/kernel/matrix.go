package kernel

import "workbench/internal/heap"

// Matrix is a row-major view of Data: row i starts at i·Stride.
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// New returns a matrix of zeros whose rows lie end to end.
func New(rows, cols int) Matrix {
	return Matrix{Rows: rows, Cols: cols, Stride: cols, Data: heap.Floats(rows * cols)}
}

// Row returns row i, sharing the matrix's memory.
func (m Matrix) Row(i int) []float64 {
	if m.Cols == 0 {
		return nil
	}
	start := i * m.Stride
	return m.Data[start : start+m.Cols : start+m.Cols]
}

// At returns the entry in row i and column j.
func (m Matrix) At(i, j int) float64 { return m.Data[i*m.Stride+j] }

// Set changes the entry in row i and column j.
func (m Matrix) Set(i, j int, value float64) { m.Data[i*m.Stride+j] = value }

// Slice returns rows r0 ≤ i < r1 and columns c0 ≤ j < c1, sharing the matrix's memory.
func (m Matrix) Slice(r0, r1, c0, c1 int) Matrix {
	part := Matrix{Rows: r1 - r0, Cols: c1 - c0, Stride: m.Stride}
	if part.Rows > 0 && part.Cols > 0 {
		part.Data = m.Data[r0*m.Stride+c0 : (r1-1)*m.Stride+c1]
	}
	return part
}

// Clear sets every entry to zero.
func (m Matrix) Clear() {
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// Trace returns the sum of the diagonal of a square matrix.
func (m Matrix) Trace() float64 {
	sum := 0.0
	for i := range m.Rows {
		sum += m.At(i, i)
	}
	return sum
}

// CopyFrom sets every entry to that of src, which has the same shape.
func (m Matrix) CopyFrom(src Matrix) {
	for i := range src.Rows {
		copy(m.Row(i), src.Row(i))
	}
}

// RowVector returns a matrix of one row that shares the memory of values.
func RowVector(values []float64) Matrix {
	return Matrix{Rows: 1, Cols: len(values), Stride: len(values), Data: values}
}
