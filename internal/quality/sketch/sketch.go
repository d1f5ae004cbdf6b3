// Package sketch lets a check look at a fixed few of a matrix's features, so that its cost does not grow with them.
package sketch

import (
	"math"

	"workbench/internal/kernel"
)

// Columns chooses count of p columns, or all if there are no more. It takes one from each of count equal stretches,
// at a place that moves by the golden ratio, so that it falls in step with no pattern in the features.
func Columns(p, count int) []int {
	columns := make([]int, min(p, count))
	for k := range columns {
		from, to := p*k/len(columns), p*(k+1)/len(columns)
		_, place := math.Modf(float64(float64(k) * math.Phi))
		columns[k] = from + int(place*float64(to-from))
	}
	return columns
}

// Gather copies some columns of the rows.
func Gather(rows [][]float64, columns []int) [][]float64 {
	all, gathered := kernel.New(len(rows), len(columns)), make([][]float64, len(rows))
	for i, row := range rows {
		gathered[i] = all.Row(i)
		for k, column := range columns {
			gathered[i][k] = row[column]
		}
	}
	return gathered
}

// Moments describes each feature over the samples that have a value for it.
type Moments struct {
	Count []float64
	Mean  []float64 // NaN without a value
	SD    []float64 // over n − 1; exactly 0 for a feature that varies by no more than rounding
}

// Measure takes the moments of at least one row. The result does not depend on the number of threads.
func Measure(rows [][]float64) Moments {
	p := len(rows[0])
	m := Moments{Count: make([]float64, p), Mean: make([]float64, p), SD: make([]float64, p)}
	sum, squares := make([]float64, p), make([]float64, p)
	// Deviations from a feature's first value lose nothing to a large offset.
	for j := range m.Mean {
		m.Mean[j] = math.NaN()
		for i := 0; i < len(rows) && math.IsNaN(m.Mean[j]); i++ {
			m.Mean[j] = rows[i][j]
		}
	}
	for _, row := range rows {
		kernel.AddDeviations(row, m.Mean, m.Count, sum, squares)
	}
	for j, count := range m.Count {
		m.Mean[j] += sum[j] / count
		if sd := math.Sqrt((squares[j] - sum[j]*sum[j]/count) / (count - 1)); sd > 1e-10*math.Abs(m.Mean[j]) {
			m.SD[j] = sd
		}
	}
	return m
}

// Standardise gives each feature of the rows mean 0 and standard deviation 1.
// Missing values and constant features become 0.
func Standardise(rows [][]float64) kernel.Matrix {
	m := Measure(rows)
	z := kernel.New(len(rows), len(m.Mean))
	for i, row := range rows {
		scaled := z.Row(i)
		for j, x := range row {
			if m.SD[j] > 0 && !math.IsNaN(x) {
				scaled[j] = (x - m.Mean[j]) / m.SD[j]
			}
		}
	}
	return z
}
