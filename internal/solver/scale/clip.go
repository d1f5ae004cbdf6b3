package scale

import (
	"cmp"
	"math"
	"slices"
)

// mostNamed limits how many of a sample's clipped features are named, as one on another scale has thousands.
const mostNamed = 100

// Clipping says which of one sample's values lay beyond the limit.
type Clipping struct {
	Count    int
	Farthest []ClippedValue // at most 100 of them, the farthest first
}

// ClippedValue is one value that lay beyond the limit.
type ClippedValue struct {
	Feature int
	Scaled  float64 // before clipping; the training samples lie within ±1
}

// Limits returns the values of feature j whose scaled values are −limit and limit. They are infinite for a feature that
// is left out, and for the limit 0, which means none.
func (s *Scaling) Limits(j int, limit float64) (lowest, highest float64) {
	if limit == 0 || s.Factor[j] == 0 {
		return math.Inf(-1), math.Inf(1)
	}
	reach := limit / s.Factor[j]
	return s.Shift[j] - reach, s.Shift[j] + reach
}

// Clip returns a sample with every value brought within its Limits. It makes a copy only if it changes something.
func (s *Scaling) Clip(sample []float64, limit float64) ([]float64, Clipping) {
	if limit == 0 {
		return sample, Clipping{}
	}
	var beyond []ClippedValue
	for j, x := range sample {
		scaled := (x - s.Shift[j]) * s.Factor[j]
		if math.Abs(scaled) > limit {
			beyond = append(beyond, ClippedValue{j, min(max(scaled, -math.MaxFloat64), math.MaxFloat64)})
		}
	}
	if beyond == nil {
		return sample, Clipping{}
	}
	clipped := slices.Clone(sample)
	for _, value := range beyond {
		lowest, highest := s.Limits(value.Feature, limit)
		clipped[value.Feature] = min(max(sample[value.Feature], lowest), highest)
	}
	slices.SortStableFunc(beyond, func(a, b ClippedValue) int {
		return cmp.Compare(math.Abs(b.Scaled), math.Abs(a.Scaled))
	})
	return clipped, Clipping{Count: len(beyond), Farthest: slices.Clone(beyond[:min(len(beyond), mostNamed)])}
}
