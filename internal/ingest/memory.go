package ingest

// newFloats allocates a block of numbers that is about to be filled.
func newFloats(count int) []float64 {
	values := make([]float64, count)
	preferHugePages(values)
	return values
}

// arena hands out parts of ever larger blocks, so that a small table takes little and a large one few blocks.
type arena struct {
	free  []float64
	taken int
}

func (a *arena) take(count int) []float64 {
	const largestBlock = 4 << 20
	if count > len(a.free) {
		a.free = newFloats(max(count, min(a.taken, largestBlock)))
	}
	part := a.free[:count:count]
	a.free, a.taken = a.free[count:], a.taken+count
	return part
}
