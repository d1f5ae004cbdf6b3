package eigen

import (
	"math"
	"slices"

	"workbench/internal/kernel"
)

// secular is the eigenproblem of diag(poles) + ρ·z·zᵀ, for ρ > 0, distinct
// poles and no zero in z. Its eigenvalues are the roots of
//
//	f(λ) = 1/ρ + Σ zⱼ²/(poleⱼ − λ),
//
// one above each pole and below the next.
type secular struct {
	rho               float64
	poles, z, weights []float64 // in any order; the weights are z²
	byRank            []int     // the poles' indices, from the smallest up
	roots             []kernel.Root
}

func (s *secular) reset(size int, rho float64) {
	s.rho = rho
	s.poles, s.z, s.weights = s.poles[:0], s.z[:0], s.weights[:0]
	s.byRank = slices.Grow(s.byRank[:0], size)[:size]
}

func (s *secular) addPole(rank int, value, z float64) {
	s.byRank[rank] = len(s.poles)
	s.poles, s.z, s.weights = append(s.poles, value), append(s.z, z), append(s.weights, z*z)
}

// solve fills in the eigenvalues and, by rows, the eigenvectors zⱼ/(poleⱼ − λ).
func (s *secular) solve(values []float64, vectors kernel.Matrix) {
	s.roots = s.roots[:0]
	for rank := range s.byRank {
		s.roots = append(s.roots, s.root(rank))
	}
	s.refitZ()
	for i, root := range s.roots {
		values[i] = root.Origin + root.Offset
		row := vectors.Row(i)
		kernel.DivideByGaps(s.poles, s.z, root, row)
		kernel.Scale(1/math.Sqrt(kernel.Dot(row, row)), row, row)
	}
}

// refitZ replaces z with the vector for which the computed roots are exact,
// which keeps the eigenvectors orthogonal however close the roots are (Gu and
// Eisenstat 1995). It uses up the weights.
//
//	ρ·zⱼ² = (λⱼ − poleⱼ)·Π_{i≠j} (λᵢ − poleⱼ)/(poleᵢ − poleⱼ)
func (s *secular) refitZ() {
	squares := s.weights
	for rank, j := range s.byRank {
		squares[j] = (s.roots[rank].Offset - (s.poles[j] - s.roots[rank].Origin)) / s.rho
	}
	for rank, i := range s.byRank {
		own := squares[i]
		kernel.MulGapRatios(s.poles, s.roots[rank], s.poles[i], squares)
		squares[i] = own
	}
	for j, square := range squares {
		s.z[j] = math.Copysign(math.Sqrt(square), s.z[j])
	}
}

// evaluate returns f at r, its parts, and whether it is zero to within rounding.
func (s *secular) evaluate(r kernel.Root) (f float64, sums kernel.PoleSums, isRoot bool) {
	sums = kernel.SumPoles(s.poles, s.weights, r)
	constant := 1 / s.rho
	f = constant + sums.Below + sums.Above
	return f, sums, math.Abs(f) <= 2*epsilon*(constant-sums.Below+sums.Above)
}

// root finds the root just above the pole of the given rank.
func (s *secular) root(rank int) kernel.Root {
	near := s.byRank[rank]
	if rank == len(s.byRank)-1 {
		// ‖z‖ ≤ 1, so the last root is within ρ of its pole, give or take rounding.
		return s.refine(kernel.Root{Origin: s.poles[near], Offset: s.rho}, 2*s.rho, math.Inf(1))
	}
	// The sign of f halfway to the next pole tells which of the two is nearer.
	far := s.byRank[rank+1]
	gap := s.poles[far] - s.poles[near]
	halfway := kernel.Root{Origin: s.poles[near], Offset: gap / 2}
	f, _, isRoot := s.evaluate(halfway)
	if isRoot {
		return halfway
	}
	if f < 0 {
		near, far, gap = far, near, -gap
	}
	// The first guess takes every other pole's term for a constant.
	rest := f + (s.weights[near]-s.weights[far])/(gap/2)
	guess := twoPoleRoot(rest, s.weights[near], s.weights[far], gap)
	if !(guess/gap > 0 && guess/gap < 0.5) {
		guess = gap / 4
	}
	return s.refine(kernel.Root{Origin: s.poles[near], Offset: guess}, gap/2, gap)
}

// refine improves r, whose true offset lies between 0 and limit. The pole on
// the root's other side is at offset gap, which is infinite if there is none.
//
// The steps almost always converge within a few rounds. After that, every
// other round halves the count of floats in the bracket, so the loop must end.
func (s *secular) refine(r kernel.Root, limit, gap float64) kernel.Root {
	const trustedRounds = 12
	side := math.Copysign(1, limit)
	inner, outer := 0.0, math.Abs(limit)
	for round := 0; ; round++ {
		f, sums, isRoot := s.evaluate(r)
		if isRoot {
			return r
		}
		if side*f > 0 {
			outer = side * r.Offset
		} else {
			inner = side * r.Offset
		}
		next := side * interpolate(f, sums, r.Offset, gap)
		if !(inner < next && next < outer) || (round > trustedRounds && round%2 == 0) {
			next = math.Float64frombits((math.Float64bits(inner) + math.Float64bits(outer)) / 2)
		}
		if next == inner {
			return r
		}
		r.Offset = side * next
	}
}

// interpolate returns the root of a model of f that has only the two
// neighbouring poles, each matching the slope of all the poles on its side at
// offset x (Li's "middle way").
func interpolate(f float64, sums kernel.PoleSums, x, gap float64) float64 {
	nearSlope, farSlope := sums.BelowSlope, sums.AboveSlope
	if gap < 0 {
		nearSlope, farSlope = farSlope, nearSlope
	}
	constant, nearWeight := f+x*nearSlope, x*x*nearSlope
	if math.IsInf(gap, 0) {
		return nearWeight / constant
	}
	toFar := gap - x
	return twoPoleRoot(constant-toFar*farSlope, nearWeight, toFar*toFar*farSlope, gap)
}

// twoPoleRoot solves constant − near/x + far/(gap − x) = 0 for x between 0 and gap.
func twoPoleRoot(constant, near, far, gap float64) float64 {
	a := constant * gap
	b := a + near + far
	root := math.Sqrt((a-near+far)*(a-near+far) + 4*near*far)
	if b > 0 {
		return gap * 2 * near / (b + root)
	}
	return gap * (b - root) / (2 * a)
}
