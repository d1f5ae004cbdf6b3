package ingest

import "workbench/internal/heap"

// arena hands out parts of ever larger blocks, so that a small table takes little and a large one few blocks.
type arena struct {
	free  []float64
	taken int
}

func (a *arena) take(count int) []float64 {
	const largestBlock = 4 << 20
	if count > len(a.free) {
		a.free = heap.Floats(max(count, min(a.taken, largestBlock)))
	}
	part := a.free[:count:count]
	a.free, a.taken = a.free[count:], a.taken+count
	return part
}
