package work

import (
	"slices"

	"workbench/internal/kernel"
)

// A new block is as large as all before it together, within these numbers of values, or larger if a request needs that.
const smallestBlock, largestBlock = 1 << 13, 1 << 22

// stack hands out scratch memory from a few large blocks, and takes it back in the reverse order. Requests of any sizes
// then reuse the same memory, so the blocks hold little more than was ever in use at once.
type stack struct {
	blocks [][]float64
	total  int        // values in all blocks
	top    position   // of the first free value
	before []position // where top was before each request that is still in use
}

type position struct{ block, offset int }

// take returns n values of no particular content, starting on a cache line.
func (s *stack) take(n int) []float64 {
	s.before = append(s.before, s.top)
	size := kernel.Padded(n)
	if s.top.offset > 0 && s.top.offset+size > len(s.blocks[s.top.block]) {
		s.top = position{block: s.top.block + 1}
	}
	if s.top.offset == 0 {
		s.findBlock(size)
	}
	start := s.top.offset
	s.top.offset += size
	return s.blocks[s.top.block][start : start+n : start+n]
}

// findBlock puts a free block of at least that size at the top. All blocks from there on are free.
func (s *stack) findBlock(size int) {
	found := slices.IndexFunc(s.blocks[s.top.block:], func(block []float64) bool { return len(block) >= size })
	if found < 0 {
		found = len(s.blocks) - s.top.block
		length := max(size, min(max(s.total, smallestBlock), largestBlock))
		s.blocks, s.total = append(s.blocks, new(kernel.Scratch).Floats(length)), s.total+length
	}
	free := s.blocks[s.top.block:]
	free[0], free[found] = free[found], free[0]
}

func (s *stack) height() int { return len(s.before) }

// release frees all that was taken since the stack had the height.
func (s *stack) release(height int) {
	if height < len(s.before) {
		s.top, s.before = s.before[height], s.before[:height]
	}
}
