// Package indices has the few operations on lists of row numbers that the solver's packages share.
package indices

import "slices"

// Sequence returns 0, 1, …, n−1.
func Sequence(n int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = i
	}
	return s
}

// Pick returns the values at the indices.
func Pick[T any](values []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = values[i]
	}
	return picked
}

// Without returns the indices that are not unwanted.
func Without(indices, unwanted []int) []int {
	sorted := slices.Sorted(slices.Values(unwanted))
	return slices.DeleteFunc(slices.Clone(indices), func(i int) bool {
		_, found := slices.BinarySearch(sorted, i)
		return found
	})
}

// ByLabel lists the indices that have each distinct label, in order of first appearance.
func ByLabel[Label comparable](labels []Label) [][]int {
	var groups [][]int
	place := make(map[Label]int, len(labels))
	for i, label := range labels {
		g, seen := place[label]
		if !seen {
			g = len(groups)
			place[label] = g
			groups = append(groups, nil)
		}
		groups[g] = append(groups[g], i)
	}
	return groups
}

// Table returns rows slices of cols zero values each.
func Table[T any](rows, cols int) [][]T {
	t := make([][]T, rows)
	for i := range t {
		t[i] = make([]T, cols)
	}
	return t
}

// PickInto is Pick for numbers, into memory that the caller has. It returns the part of dst that it filled.
//
// Inlined, its loop would have to share the caller's registers.
//
//go:noinline
func PickInto(dst, values []float64, positions []int) []float64 {
	dst = dst[:len(positions)]
	for k, i := range positions {
		dst[k] = values[i]
	}
	return dst
}
