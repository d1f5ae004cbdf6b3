package eigen

import (
	"math"
	"slices"

	"workbench/internal/kernel"
)

// support says in which half of the columns an old eigenvector is not zero.
type support int

const (
	leftHalf support = iota
	bothHalves
	rightHalf
)

// pole is an eigenpair of one half, with its component z of the coupling vector.
type pole struct {
	value, z float64
	row      int
	support  support
}

// merger joins two solved halves. In the basis of their eigenvectors the whole
// is diag(values) + ρ·z·zᵀ with ‖z‖ = 1.
type merger struct {
	coupled  []pole // ascending, with distinct values and z well away from zero
	deflated []pole // already eigenpairs of the whole
	equation secular
}

// merge overwrites the halves, cut before row split and coupled by beta, with the whole.
func (m *merger) merge(values []float64, vectors kernel.Matrix, split int, beta float64, work *workspace, threads int) {
	n, rho := len(values), 2*math.Abs(beta)
	largest := max(rho, slices.Max(values), -slices.Min(values))
	m.coupled, m.deflated = m.coupled[:0], m.deflated[:0]
	for _, row := range work.ascending(values) {
		next := pole{values[row], vectors.At(row, split-1) / math.Sqrt2, row, leftHalf}
		if row >= split {
			next.z, next.support = vectors.At(row, split)/math.Copysign(math.Sqrt2, beta), rightHalf
		}
		m.add(next, rho, 2*epsilon*largest+negligible, vectors)
	}
	k := len(m.coupled)

	// Grouping the old vectors by support lets the products skip the zero halves.
	old := work.first.Matrix(n, n)
	var ends [rightHalf + 1]int
	m.equation.reset(k, rho)
	for group := range ends {
		for rank, p := range m.coupled {
			if p.support == support(group) {
				copy(old.Row(len(m.equation.poles)), vectors.Row(p.row))
				m.equation.addPole(rank, p.value, p.z)
			}
		}
		ends[group] = len(m.equation.poles)
	}
	for i, p := range m.deflated {
		copy(old.Row(k+i), vectors.Row(p.row))
		values[k+i] = p.value
	}
	for i := k; i < n; i++ {
		copy(vectors.Row(i), old.Row(i))
	}

	mix := work.second.Matrix(k, k)
	m.equation.solve(values[:k], mix)
	from, to := ends[leftHalf], ends[bothHalves]
	kernel.Mul(vectors.Slice(0, k, 0, split), mix.Slice(0, k, 0, to), old.Slice(0, to, 0, split), threads)
	kernel.Mul(vectors.Slice(0, k, split, n), mix.Slice(0, k, from, k), old.Slice(from, k, split, n), threads)
}

// add files the next pole in ascending order. It deflates whatever can be
// uncoupled by changing the matrix by no more than tolerance: a pole with a
// tiny z, or one so near the next that a rotation can move its z there.
func (m *merger) add(next pole, rho, tolerance float64, vectors kernel.Matrix) {
	if rho*math.Abs(next.z) <= tolerance {
		m.deflated = append(m.deflated, next)
		return
	}
	if len(m.coupled) > 0 {
		previous := &m.coupled[len(m.coupled)-1]
		c, s, length := givens(next.z, previous.z)
		if gap := next.value - previous.value; math.Abs(gap*c*s) <= tolerance {
			kernel.Rotate(c, s, vectors.Row(next.row), vectors.Row(previous.row))
			m.deflated = append(m.deflated, pole{value: previous.value + gap*s*s, row: previous.row})
			if next.support != previous.support {
				next.support = bothHalves
			}
			*previous = pole{max(previous.value, next.value-gap*s*s), length, next.row, next.support}
			return
		}
	}
	m.coupled = append(m.coupled, next)
}
