package quality

import (
	"math"
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/parallel"
)

// Profile sums up one sample's values. Without any, its numbers are NaN.
type Profile struct {
	Present  int // values that are not missing
	Min, Max float64
	Mean, SD float64
	Whole    bool // all are whole numbers
}

// Survey has a profile for each sample.
type Survey []Profile

// TakeSurvey reads every value once.
func TakeSurvey(rows [][]float64) Survey {
	survey := make(Survey, len(rows))
	parallel.Ranges(len(rows), func(from, to int) {
		ones, scratch := slices.Repeat([]float64{1}, len(rows[0])), make([]float64, len(rows[0]))
		for i := from; i < to; i++ {
			survey[i] = profileOf(rows[i], ones, scratch)
		}
	})
	return survey
}

func profileOf(row, ones, scratch []float64) Profile {
	values := scratch[:copy(scratch, row)]
	sum := kernel.Dot(values, ones)
	if math.IsNaN(sum) {
		values = slices.DeleteFunc(values, math.IsNaN)
		sum = kernel.Dot(values, ones)
	}
	if len(values) == 0 {
		return Profile{Min: math.NaN(), Max: math.NaN(), Mean: math.NaN(), SD: math.NaN()}
	}
	p := Profile{Present: len(values), Mean: sum / float64(len(values))}
	p.Min, p.Max = extremes(values)
	p.Whole = !slices.ContainsFunc(values, func(x float64) bool { return math.Floor(x) < x })
	kernel.Axpy(-p.Mean, ones[:len(values)], values)
	p.SD = math.Sqrt(kernel.Dot(values, values) / float64(max(1, len(values)-1)))
	return p
}

// extremes is several times as fast as slices.Min and slices.Max, which must look out for NaN.
func extremes(values []float64) (low, high float64) {
	low, high = values[0], values[0]
	for _, x := range values {
		if x < low {
			low = x
		}
		if x > high {
			high = x
		}
	}
	return low, high
}

// Range returns the smallest and the largest value, or NaN if every value is missing.
func (s Survey) Range() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, p := range s {
		if p.Present > 0 {
			low, high = min(low, p.Min), max(high, p.Max)
		}
	}
	if low > high {
		return math.NaN(), math.NaN()
	}
	return low, high
}

func (s Survey) whole() bool {
	return !slices.ContainsFunc(s, func(p Profile) bool { return p.Present > 0 && !p.Whole })
}

// each takes one number from every profile.
func (s Survey) each(number func(Profile) float64) []float64 {
	numbers := make([]float64, len(s))
	for i, p := range s {
		numbers[i] = number(p)
	}
	return numbers
}
