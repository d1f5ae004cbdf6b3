package kernel

import (
	"sync"
	"unsafe"

	"workbench/internal/heap"
)

// Scratch is working memory that grows on demand and is meant to be kept and reused.
type Scratch struct{ data []float64 }

// Floats returns n values of no particular content, starting on a cache line.
// They are valid until the next call.
func (s *Scratch) Floats(n int) []float64 {
	if n > len(s.data) {
		const lineBytes = 8 * Lanes
		data := heap.Floats(n + Lanes)
		address := uintptr(unsafe.Pointer(&data[0])) //nolint:gosec // Read only for its alignment.
		s.data = data[-address%lineBytes/8:]
	}
	return s.data[:n:n]
}

// Matrix returns a matrix of no particular content whose rows start on cache
// lines. It is valid until the next call.
func (s *Scratch) Matrix(rows, cols int) Matrix {
	stride := Stride(cols)
	return Matrix{Rows: rows, Cols: cols, Stride: stride, Data: s.Floats(rows * stride)}
}

// Stride returns the least room for a row that is an odd number of cache lines, which spreads a column over all the
// cache's sets.
func Stride(cols int) int { return Padded(cols) | Lanes }

// Lanes is the number of float64 values in a cache line and in the widest register.
const Lanes = 8

// Padded rounds n up to a multiple of Lanes.
func Padded(n int) int { return ceilDiv(n, Lanes) * Lanes }

func ceilDiv(n, d int) int { return (n + d - 1) / d }

var scratchPool = sync.Pool{New: func() any { return new(Scratch) }}

func borrowScratch() *Scratch {
	scratch, _ := scratchPool.Get().(*Scratch)
	return scratch
}
