package scale

import (
	"errors"
	"math"
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/work"
)

// Squares of values beyond largestValue, and their sums, are not safe from overflow.
const largestValue = 1e150

var errHugeValue = errors.New("a feature value is infinite or beyond ±1e150, so its square overflows; " +
	"correct it, rescale the feature or take logarithms")

// moment describes the observed values x of one feature.
type moment struct {
	count        float64
	centre       float64 // near their mean
	sum, squares float64 // of x − centre
}

// without takes one of the values out again.
func (m moment) without(x float64) moment {
	if math.IsNaN(x) {
		return m
	}
	d := x - m.centre
	return moment{m.count - 1, m.centre, m.sum - d, m.squares - d*d}
}

// summary returns the mean and the sum of squares about it; zeros without values.
func (m moment) summary() (mean, squares float64) {
	if m.count == 0 {
		return 0, 0
	}
	offset := m.sum / m.count
	return m.centre + offset, m.squares - offset*m.sum
}

// toScaleBy returns the sum of squares whose root a feature is divided by, and the uncentred one.
func (m moment) toScaleBy(centred bool) (square, uncentred float64) {
	mean, square := m.summary()
	uncentred = square + m.count*mean*mean
	if !centred {
		square = uncentred
	}
	return square, uncentred
}

// measure fills moments with those of the features from first on. Its first
// pass is about a feature's first value, and its second about the mean so
// found, which makes a large offset harmless.
func measure(moments []moment, rows [][]float64, first int) {
	centres := firstObserved(rows, first, len(moments))
	sums := kernel.New(3, len(moments))
	count, sum, squares := sums.Row(0), sums.Row(1), sums.Row(2)
	for range 2 {
		sums.Clear()
		for _, row := range rows {
			kernel.AddDeviations(row[first:][:len(moments)], centres, count, sum, squares)
		}
		for j := range moments {
			moments[j] = moment{count[j], centres[j], sum[j], squares[j]}
			centres[j], _ = moments[j].summary()
		}
	}
}

// measureOne returns the moments of feature j.
func measureOne(rows [][]float64, j int) moment {
	var one [1]moment
	measure(one[:], rows, j)
	return one[0]
}

// firstObserved returns a value for each of count features from first on, or 0 if it has none.
func firstObserved(rows [][]float64, first, count int) []float64 {
	values := make([]float64, count)
	for j := range values {
		for _, row := range rows {
			if x := row[first+j]; !math.IsNaN(x) {
				values[j] = x
				break
			}
		}
	}
	return values
}

// measureAll returns the moments of every feature.
func measureAll(w *work.Worker, rows [][]float64) ([]moment, error) {
	moments := make([]moment, len(rows[0]))
	err := w.Each((len(moments)+Chunk-1)/Chunk, func(_ *work.Worker, i int) error {
		part := moments[i*Chunk : min((i+1)*Chunk, len(moments))]
		measure(part, rows, i*Chunk)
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
