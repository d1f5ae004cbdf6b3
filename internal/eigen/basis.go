package eigen

import "workbench/internal/kernel"

// fewRows is the number of rows up to which matrix products do not repay their setting up.
const fewRows = 48

// ToBasis replaces each row v with Qᵀv.
func (r Reduction) ToBasis(rows kernel.Matrix) { r.reflect(rows, true) }

// FromBasis replaces each row v with Qv.
func (r Reduction) FromBasis(rows kernel.Matrix) { r.reflect(rows, false) }

// nth returns the i-th of 0 … count − 1, counting from either end.
func nth(i, count int, descending bool) int {
	if descending {
		return count - 1 - i
	}
	return i
}

// reflect applies every reflector to every row.
func (r Reduction) reflect(rows kernel.Matrix, descending bool) {
	n := len(r.tau)
	if rows.Rows <= fewRows {
		for i := range n {
			m := nth(i, n, descending)
			kernel.Reflect(r.tau[m], r.reflectors.Row(m)[:min(n, kernel.Padded(m))], rows)
		}
		return
	}
	work := borrowWorkspace()
	defer workspacePool.Put(work)
	size := 24
	if n > 400 {
		size = 72
	}
	blocks := (n + size - 1) / size
	for i := range blocks {
		end := n - size*nth(i, blocks, !descending)
		r.reflectBlock(rows, max(0, end-size), end, descending, work)
	}
}

// reflectBlock applies reflectors first ≤ m < end at once. With their vectors
// uᵢ as the rows of U, in the order of application, the rows X become
//
//	X − (X·Yᵀ)·U,   yᵢ = τᵢ·(uᵢ − Σ_{j<i} (uᵢᵀuⱼ)·yⱼ).
func (r Reduction) reflectBlock(rows kernel.Matrix, first, end int, descending bool, work *workspace) {
	count := end - first
	u, x := r.reflectors.Slice(first, end, 0, end), rows.Slice(0, rows.Rows, 0, end)
	overlaps, y := work.vectors.Matrix(count, count), work.first.Matrix(count, end)
	kernel.MulT(overlaps, u, u, 1)
	for step := range count {
		i := nth(step, count, descending)
		yi, tau := y.Row(i), r.tau[first+i]
		kernel.Scale(tau, u.Row(i), yi)
		for earlier := range step {
			j := nth(earlier, count, descending)
			kernel.Axpy(-tau*overlaps.At(i, j), y.Row(j), yi)
		}
	}
	coefficients := work.second.Matrix(rows.Rows, count)
	kernel.MulT(coefficients, x, y, r.threads)
	kernel.SubMul(x, coefficients, u, r.threads)
}
