package kernel

import "math"

// AddDeviations adds 1 to count, d to sum and d² to squares, elementwise, with
// d = x − centre. It passes over the entries where x is NaN.
func AddDeviations(x, centre, count, sum, squares []float64) {
	n := len(x)
	for j := addDeviationQuads(x, centre[:n], count[:n], sum[:n], squares[:n]); j < n; j++ {
		if !math.IsNaN(x[j]) {
			d := x[j] - centre[j]
			count[j]++
			sum[j] += d
			squares[j] += d * d
		}
	}
}
