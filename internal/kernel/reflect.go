package kernel

// Reflect multiplies the first len(u) columns of m by I − τ·u·uᵀ, which takes τ·(x·u)·u from each row x.
func Reflect(tau float64, u []float64, m Matrix) {
	m = m.Slice(0, m.Rows, 0, len(u))
	for i := reflectRowQuads(tau, u, m); i < m.Rows; i++ {
		row := m.Row(i)
		axpy(-tau*dot(u, row), u, row)
	}
}
