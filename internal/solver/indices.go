package solver

import "slices"

// sequence returns 0, 1, …, n−1.
func sequence(n int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = i
	}
	return s
}

// pick returns the values at the indices.
func pick[T any](values []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = values[i]
	}
	return picked
}

// without returns the indices that are not unwanted.
func without(indices, unwanted []int) []int {
	sorted := slices.Sorted(slices.Values(unwanted))
	return slices.DeleteFunc(slices.Clone(indices), func(i int) bool {
		_, found := slices.BinarySearch(sorted, i)
		return found
	})
}

// table returns rows slices of cols zero values each.
func table[T any](rows, cols int) [][]T {
	t := make([][]T, rows)
	for i := range t {
		t[i] = make([]T, cols)
	}
	return t
}
