package cohort

import (
	"math"
	"slices"
	"strings"

	"workbench/internal/parallel"
)

// missingValue is the one NaN that is stored: the quiet NaN with no payload.
var missingValue = math.Float64frombits(0x7ff8000000000000)

// Canonicalise sorts samples and features by id, bytewise, and gives zero and
// missing one bit pattern each. Digests and results then do not depend on how
// the files were laid out.
func (m *Matrix) Canonicalise() {
	sampleOrder, featureOrder := sortedOrder(m.Samples), sortedOrder(m.Features)
	m.Samples = Pick(m.Samples, sampleOrder)
	m.Values = Pick(m.Values, sampleOrder)
	m.Features = Pick(m.Features, featureOrder)

	parallel.Ranges(len(m.Values), func(from, to int) {
		unsorted := make([]float64, len(m.Features))
		for _, values := range m.Values[from:to] {
			copy(unsorted, values)
			for j, source := range featureOrder {
				values[j] = canonical(unsorted[source])
			}
		}
	})
}

func canonical(value float64) float64 {
	switch {
	case value == 0:
		return 0
	case math.IsNaN(value):
		return missingValue
	}
	return value
}

func sortedOrder(ids []string) []int {
	order := make([]int, len(ids))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return strings.Compare(ids[a], ids[b]) })
	return order
}

// Pick returns the elements at the given positions.
func Pick[T any](all []T, positions []int) []T {
	picked := make([]T, len(positions))
	for i, position := range positions {
		picked[i] = all[position]
	}
	return picked
}

// Positions maps each id to its index.
func Positions(ids []string) map[string]int {
	positions := make(map[string]int, len(ids))
	for i, id := range ids {
		positions[id] = i
	}
	return positions
}

// CountDistinct counts the different labels.
func CountDistinct(labels []string) int { return len(Positions(labels)) }
