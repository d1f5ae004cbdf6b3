// Package items has the few operations on slices that the readers share and package slices lacks.
package items

// Count counts the items that are accepted.
func Count[T any](items []T, accept func(T) bool) int {
	n := 0
	for _, item := range items {
		if accept(item) {
			n++
		}
	}
	return n
}

// Most reports whether more than half of the items are accepted.
func Most[T any](items []T, accept func(T) bool) bool { return 2*Count(items, accept) > len(items) }

// Filter returns the items that are accepted, in a new slice.
func Filter[T any](items []T, accept func(T) bool) []T {
	var accepted []T
	for _, item := range items {
		if accept(item) {
			accepted = append(accepted, item)
		}
	}
	return accepted
}

// Sequence lists from, from+1… up to but not including to.
func Sequence(from, to int) []int {
	numbers := make([]int, max(0, to-from))
	for i := range numbers {
		numbers[i] = from + i
	}
	return numbers
}

// Set makes a set of the items.
func Set[T comparable](items []T) map[T]bool {
	set := make(map[T]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}

// Without removes the items at some ascending positions, in place.
func Without[T any](items []T, positions []int) []T {
	if len(positions) == 0 {
		return items
	}
	kept := items[:0]
	for i, item := range items {
		if len(positions) > 0 && positions[0] == i {
			positions = positions[1:]
		} else {
			kept = append(kept, item)
		}
	}
	return kept
}
