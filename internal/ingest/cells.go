package ingest

import (
	"math"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/missing"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/text"
)

func isComment(row text.Row) bool { return strings.HasPrefix(row.Cells[0], "#") }

// cell is safe on a short row.
func cell(row text.Row, column int) string {
	if column < len(row.Cells) {
		return row.Cells[column]
	}
	return ""
}

func columnOf(rows []text.Row, column int) []string {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = cell(row, column)
	}
	return cells
}

// trimmed drops empty cells from the end.
func trimmed(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func count[T any](items []T, accept func(T) bool) int {
	n := 0
	for _, item := range items {
		if accept(item) {
			n++
		}
	}
	return n
}

func filter[T any](items []T, accept func(T) bool) []T {
	var accepted []T
	for _, item := range items {
		if accept(item) {
			accepted = append(accepted, item)
		}
	}
	return accepted
}

// sequence lists from, from+1… up to but not including to.
func sequence(from, to int) []int {
	numbers := make([]int, max(0, to-from))
	for i := range numbers {
		numbers[i] = from + i
	}
	return numbers
}

func containsFold(names []string, name string) bool { return indexFold(names, name) >= 0 }

func indexFold(names []string, name string) int {
	return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

func setOf(texts []string) map[string]bool {
	set := make(map[string]bool, len(texts))
	for _, text := range texts {
		set[text] = true
	}
	return set
}

// isNumeric reports whether at least half of the cells that hold anything are numbers.
func isNumeric(cells []string) bool {
	numbers := count(cells, join.IsQuantity)
	return numbers > 0 && 2*numbers >= len(cells)-count(cells, missing.Is)
}

// isWordy reports whether most cells that hold anything are not numbers.
func isWordy(cells []string) bool {
	return !isNumeric(cells) && count(cells, missing.Is) < len(cells)
}

func hasDigit(name string) bool { return strings.ContainsAny(name, "0123456789") }

// most reports whether more than half of the items are accepted.
func most[T any](items []T, accept func(T) bool) bool { return 2*count(items, accept) > len(items) }

// seriesOf gives the pattern that most names share, such as that of P1, P2 and P17, or "".
func seriesOf(names []string) string {
	shared := map[string]int{}
	for _, name := range filter(names, hasDigit) {
		pattern := heading.Pattern(name)
		if shared[pattern]++; shared[pattern] > max(1, len(names)/2) {
			return pattern
		}
	}
	return ""
}

func areDistinct(cells []string) bool { return len(join.Distinct(cells)) == len(cells) }

func isFraction(cell string) bool {
	value, ok := number.Parse(cell, number.Either)
	return ok && value != math.Trunc(value)
}

func isFilled(cell string) bool { return cell != "" }
