package tune

import "slices"

// sorter orders grid points by their bounds, ties by t. Along a path the bounds rise and fall in a few long stretches,
// so merging those takes a fraction of the time of a general sort.
type sorter struct {
	order, spare []int
	ends         []int // of the sorted stretches of order
}

func newSorter(points int) *sorter {
	return &sorter{order: make([]int, points), spare: make([]int, points)}
}

// sort returns an order that lasts until the next call.
func (s *sorter) sort(bounds []float64) []int {
	s.findStretches(bounds)
	for len(s.ends) > 1 {
		start, merged := 0, s.ends[:0]
		for pair := range slices.Chunk(s.ends, 2) {
			middle, end := pair[0], pair[len(pair)-1]
			merge(s.spare[start:end], s.order[start:middle], s.order[middle:end], bounds)
			start, merged = end, append(merged, end)
		}
		s.order, s.spare, s.ends = s.spare, s.order, merged
	}
	return s.order
}

// findStretches cuts the grid where the bounds turn, and reverses the stretches in which they strictly fall.
func (s *sorter) findStretches(bounds []float64) {
	for i := range s.order {
		s.order[i] = i
	}
	s.ends = s.ends[:0]
	for start := 0; start < len(s.order); {
		end := start + 1
		falling := end < len(s.order) && bounds[end] < bounds[start]
		for end < len(s.order) && (bounds[end] < bounds[end-1]) == falling {
			end++
		}
		if falling {
			slices.Reverse(s.order[start:end])
		}
		s.ends, start = append(s.ends, end), end
	}
}

// merge fills dst from two sorted lists, and takes the earlier list's point in a tie.
func merge(dst, earlier, later []int, bounds []float64) {
	i, j := 0, 0
	for i < len(earlier) && j < len(later) {
		if bounds[later[j]] < bounds[earlier[i]] {
			dst[i+j] = later[j]
			j++
		} else {
			dst[i+j] = earlier[i]
			i++
		}
	}
	copy(dst[i+j:], earlier[i:])
	copy(dst[len(earlier)+j:], later[j:])
}
