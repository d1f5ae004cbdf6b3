package kernel

// UpdateAndMultiply is one step of a tridiagonal reduction, in a single pass
// over the leading n × n part A of a symmetric matrix:
//
//	A ← A − v·wᵀ − w·vᵀ, then p = A·u.
//
// It keeps only the lower triangle and the whole Lanes × Lanes blocks on the
// diagonal. The matrix and vectors must reach to Padded(n), with finite values
// and with zeros in u; what a and p hold beyond n afterwards means nothing.
func UpdateAndMultiply(a Matrix, n int, v, w, u, p []float64) {
	if n == 0 {
		return
	}
	size := Padded(n)
	clear(p[:size])
	sweep(a.Slice(0, size, 0, size), n, v[:size], w[:size], u[:size], p[:size])
}

func sweepGo(a Matrix, n int, v, w, u, p []float64) {
	for i := range n {
		row := a.Row(i)[:Padded(i+1)]
		block := len(row) - Lanes
		vi, wi, ui, sum := v[i], w[i], u[i], 0.0
		for j := range row {
			entry := row[j] - vi*w[j] - wi*v[j]
			row[j] = entry
			sum += entry * u[j]
			if j < block {
				p[j] += entry * ui // on behalf of the upper triangle
			}
		}
		p[i] = sum
	}
}
