package solver

import "math"

const (
	// A feature is left out when its norm is at most this share of its uncentred norm.
	constantFeature = 1e-10
	// A sum of squares is taken afresh when holding samples out leaves less than this share of it.
	cancelledSquares = 1e-3
)

// scaling maps a feature value x to (x − shift)·scale, a missing x being mean.
type scaling struct {
	mean, shift []float64 // shift is mean with an intercept, and otherwise 0
	scale       []float64 // 1/norm, or 0 for a feature that is left out
	used        int       // features that are not left out
	noise       float64   // the norm of the error that rounding the shift leaves in a scaled sample
}

// scaled returns feature j of a sample after preprocessing.
func (s *scaling) scaled(sample []float64, j int) float64 {
	x := sample[j]
	if math.IsNaN(x) {
		x = s.mean[j]
	}
	return (x - s.shift[j]) * s.scale[j]
}

// scalingWithout fits the preprocessing on all samples but heldOut, by taking
// those out of each feature's moments.
func (p *problem) scalingWithout(w *worker, heldOut []int) *scaling {
	features := len(p.moments)
	s := &scaling{mean: w.floats(features), scale: w.floats(features)}
	s.shift = s.mean
	if !p.intercept {
		s.shift = w.floats(features)
	}
	out, training := pick(p.x, heldOut), pick(p.x, without(sequence(len(p.x)), heldOut))
	n := float64(len(training))
	for j := range p.moments {
		m := p.moments[j]
		for _, sample := range out {
			m.remove(sample[j])
		}
		mean, squares := m.summary()
		if squares < cancelledSquares*p.moments[j].squares {
			var fresh [1]moment
			measure(fresh[:], training, j)
			mean, squares = fresh[0].summary()
		}
		uncentred := squares + n*mean*mean
		if !p.intercept {
			squares = uncentred
		}
		s.mean[j] = mean
		if squares > constantFeature*constantFeature*uncentred {
			s.scale[j] = 1 / math.Sqrt(squares)
			s.used++
			offset := s.shift[j] * s.scale[j]
			s.noise += offset * offset
		}
	}
	s.noise = epsilon * math.Sqrt(s.noise)
	return s
}
