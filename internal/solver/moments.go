package solver

import (
	"errors"
	"math"
	"slices"
)

const (
	epsilon = 0x1p-52

	// A feature is left out when its norm is at most this share of its uncentred norm.
	constantFeature = 1e-10
	// A sum of squares is taken afresh when holding samples out leaves less than this share of it.
	cancelledSquares = 1e-3
	// Squares of larger values, and their sums, are not safe from overflow.
	largestValue = 1e150
)

var errHugeValue = errors.New("a feature value is infinite or beyond ±1e150, so its square overflows; " +
	"correct it, rescale the feature or take logarithms")

// moment describes the observed values x of one feature.
type moment struct {
	count        float64
	centre       float64 // near their mean
	sum, squares float64 // of x − centre
}

func (m *moment) add(x float64) {
	if math.IsNaN(x) {
		return
	}
	if m.count == 0 {
		m.centre = x
	}
	d := x - m.centre
	m.count++
	m.sum += d
	m.squares += d * d
}

func (m *moment) remove(x float64) {
	if !math.IsNaN(x) {
		d := x - m.centre
		m.count--
		m.sum -= d
		m.squares -= d * d
	}
}

// summary returns the mean and the sum of squares about it; zeros without values.
func (m *moment) summary() (mean, squares float64) {
	if m.count == 0 {
		return 0, 0
	}
	offset := m.sum / m.count
	return m.centre + offset, m.squares - offset*m.sum
}

// measure fills moments with those of the features from first on. Its second
// pass, about the mean of the first, makes a large offset harmless.
func measure(moments []moment, rows [][]float64, first int) {
	clear(moments)
	for _, row := range rows {
		for j, x := range row[first:][:len(moments)] {
			moments[j].add(x)
		}
	}
	for j := range moments {
		m := &moments[j]
		m.centre, _ = m.summary()
		m.sum, m.squares = 0, 0
	}
	for _, row := range rows {
		for j, x := range row[first:][:len(moments)] {
			if m := &moments[j]; !math.IsNaN(x) {
				d := x - m.centre
				m.sum += d
				m.squares += d * d
			}
		}
	}
}

// measureAll returns the moments of every feature.
func measureAll(w *worker, rows [][]float64) ([]moment, error) {
	const chunk = 512 // features whose moments stay in the first-level cache
	moments := make([]moment, len(rows[0]))
	err := w.each((len(moments)+chunk-1)/chunk, func(_ *worker, i int) error {
		part := moments[i*chunk : min((i+1)*chunk, len(moments))]
		measure(part, rows, i*chunk)
		if slices.ContainsFunc(part, moment.overflows) {
			return errHugeValue
		}
		return nil
	})
	return moments, err
}

func (m moment) overflows() bool {
	return !(math.Abs(m.centre) <= largestValue && m.squares <= m.count*largestValue*largestValue)
}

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

// centre subtracts the mean from values and returns it. Equal values become exact zeros.
func centre(values []float64) float64 {
	mean := values[0]
	for i := range values {
		values[i] -= mean
	}
	for range 2 {
		sum := 0.0
		for _, v := range values {
			sum += v
		}
		rest := sum / float64(len(values))
		for i := range values {
			values[i] -= rest
		}
		mean += rest
	}
	return mean
}
