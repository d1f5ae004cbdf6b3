package solver

import "slices"

// runSorter sorts by merging the stretches over which values only rise or only
// fall. A path's bounds have few, so it takes O(m) where a general sort takes
// O(m log m).
type runSorter struct {
	order, spare []int
	ends         []int // of the sorted runs in order
}

func newRunSorter(count int) runSorter {
	return runSorter{order: make([]int, count), spare: make([]int, count)}
}

// ascending returns the indices that sort values, ties by index. They are valid until the next call.
func (s *runSorter) ascending(values []float64) []int {
	s.findRuns(values)
	for len(s.ends) > 1 {
		start, merged := 0, s.ends[:0]
		for pair := range slices.Chunk(s.ends, 2) {
			middle, end := pair[0], pair[len(pair)-1]
			mergeRuns(s.spare[start:end], s.order[start:middle], s.order[middle:end], values)
			start, merged = end, append(merged, end)
		}
		s.order, s.spare, s.ends = s.spare, s.order, merged
	}
	return s.order
}

// findRuns reverses only what falls strictly, which keeps ties in order.
func (s *runSorter) findRuns(values []float64) {
	for i := range s.order {
		s.order[i] = i
	}
	s.ends = s.ends[:0]
	for start, end := 0, 1; start < len(values); start, end = end, end+1 {
		falling := end < len(values) && values[end] < values[start]
		for end < len(values) && (values[end] < values[end-1]) == falling {
			end++
		}
		if falling {
			slices.Reverse(s.order[start:end])
		}
		s.ends = append(s.ends, end)
	}
}

// mergeRuns merges two sorted runs of indices into dst; left wins a tie.
func mergeRuns(dst, left, right []int, values []float64) {
	i, j := 0, 0
	for i < len(left) && j < len(right) {
		if values[right[j]] < values[left[i]] {
			dst[i+j] = right[j]
			j++
		} else {
			dst[i+j] = left[i]
			i++
		}
	}
	copy(dst[i+j:], left[i:])
	copy(dst[len(left)+j:], right[j:])
}
