// Package scale imputes, centres and scales features by the values of a training set.
//
// A run has many training sets, each of which is all samples but a few. So [Measure] passes over the data once, and
// [Features.Without] derives the scaling of each training set from what it found.
package scale

import (
	"math"
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"
)

const (
	// A feature is left out when its norm is at most this share of its uncentred norm.
	constantFeature = 1e-10
	// A sum of squares is taken afresh when holding samples out leaves less than this share of it.
	cancelledSquares = 1e-3
)

// Features are the analysed samples, with the moments of each feature over all of them.
type Features struct {
	samples [][]float64
	moments []moment
	missing bool // whether any value is, among the samples or the new patients
}

// Measure finds the moments of the samples. It refuses values, theirs or the new patients', that are too large to
// square.
func Measure(w *work.Worker, samples, patients [][]float64) (*Features, error) {
	moments, err := measureAll(w, samples)
	if err != nil {
		return nil, err
	}
	f := &Features{samples: samples, moments: moments}
	f.missing = slices.ContainsFunc(moments, func(m moment) bool { return int(m.count) < len(samples) })
	for _, patient := range patients {
		for _, x := range patient {
			if math.Abs(x) > largestValue {
				return nil, errHugeValue
			}
			f.missing = f.missing || math.IsNaN(x)
		}
	}
	return f, nil
}

// Scaling maps a value x of feature j to (x − Shift[j])·Factor[j]. A missing x counts as Mean[j].
type Scaling struct {
	Mean   []float64
	Shift  []float64 // Mean if the features are centred, and otherwise 0
	Factor []float64 // 1/norm, or 0 for a feature that is left out
	Used   int       // how many features are not left out
	Noise  float64   // the norm of the error that rounding Shift leaves in a scaled sample

	samples        int // in the training set
	centred        bool
	missing        bool      // whether any value is
	centredSquares []float64 // by feature, where Factor is not already of the centred values
}

// Without returns the scaling of all samples but heldOut, in scratch memory.
//
// With c a number near a feature's mean, its moments are the count, Σ(x − c) and Σ(x − c)². Subtracting the terms of
// the held-out samples gives the moments of the rest, from which their mean and norm follow. That subtraction cancels
// when a held-out sample is the only one that differs, as is common in counts. Such a feature is measured again.
func (f *Features) Without(w *work.Worker, heldOut []int, centred bool) *Scaling {
	count := len(f.moments)
	s := &Scaling{Mean: w.Floats(count), Factor: w.Floats(count), centred: centred, missing: f.missing}
	s.samples = len(f.samples) - len(heldOut)
	s.Shift = s.Mean
	if !centred {
		s.Shift, s.centredSquares = w.Floats(count), w.Floats(count)
	}
	squares := s.Factor // until they become the factors
	f.summariseWithout(heldOut, s.Mean, squares)
	n := float64(s.samples)
	for j, mean := range s.Mean {
		square, uncentred := squares[j], squares[j]+n*mean*mean
		if !centred {
			s.centredSquares[j], square = square, uncentred
		}
		s.Factor[j] = 0
		if varies(square, uncentred) {
			s.Factor[j] = square
			s.Used++
		}
	}
	invertRoots(s.Factor)
	mark := w.Mark()
	s.Noise = kernel.Epsilon * kernel.Norm(w.Times(s.Shift, s.Factor))
	w.Release(mark)
	return s
}

// varies reports whether a feature with these sums of squares is used.
func varies(square, uncentred float64) bool {
	return square > constantFeature*constantFeature*uncentred
}

// summariseWithout fills in each feature's mean and its sum of squares about that, over all samples but heldOut.
func (f *Features) summariseWithout(heldOut []int, means, squares []float64) {
	out := indices.Pick(f.samples, heldOut)
	for j, m := range f.moments {
		for _, sample := range out {
			m = m.without(sample[j])
		}
		means[j], squares[j] = m.summary()
	}
	training := f.samplesWithout(heldOut)
	for j, left := range squares {
		if left < cancelledSquares*f.moments[j].squares {
			means[j], squares[j] = measureOne(training, j).summary()
		}
	}
}

func (f *Features) samplesWithout(heldOut []int) [][]float64 {
	return indices.Pick(f.samples, indices.Without(indices.Sequence(len(f.samples)), heldOut))
}

// invertRoots replaces each x above 0 with 1/√x. In a loop of their own, the slow operations overlap.
func invertRoots(values []float64) {
	for j, x := range values {
		if x > 0 {
			values[j] = 1 / math.Sqrt(x)
		}
	}
}

// Scaled returns feature j of a sample after preprocessing.
func (s *Scaling) Scaled(sample []float64, j int) float64 {
	x := sample[j]
	if math.IsNaN(x) {
		x = s.Mean[j]
	}
	return (x - s.Shift[j]) * s.Factor[j]
}

// UsedFeatures lists the features that are not left out.
func (s *Scaling) UsedFeatures() []int {
	return slices.DeleteFunc(indices.Sequence(len(s.Factor)), func(j int) bool { return s.Factor[j] == 0 })
}

// Deviation returns the standard deviation of scaled feature j over the training set, with n − 1 in the divisor.
func (s *Scaling) Deviation(j int) float64 {
	if s.Factor[j] == 0 || s.samples < 2 {
		return 0
	}
	centredNorm := 1.0
	if !s.centred {
		centredNorm = math.Sqrt(max(0, s.centredSquares[j])) * s.Factor[j]
	}
	return centredNorm / math.Sqrt(float64(s.samples-1))
}
