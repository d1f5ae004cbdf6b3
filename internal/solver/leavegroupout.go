package solver

import (
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/work"
)

const (
	// Up to this size, solving with a group at every t is cheaper than a refit in any study.
	smallBlock = 16
	// Beyond this size it never is, as the work grows with the cube of the size.
	largestBlock = 64
	// A block is refitted when a pivot is below this share of the terms it came from.
	smallestPivot = 1e-7
)

// leaveGroupOut gives the fits that leave out one group F of a spectrum's rows, without refitting.
//
// Let H(t) map y to the fitted values, and M = I − H map it to the residuals. Suppose that the outcomes of F were
// replaced by what the fit without F predicts for them. They would then add nothing to that fit's objective, so the fit
// on all rows would be the fit without F, and its residuals on F would be zero. That replacement subtracts the held-out
// residuals e from y on F, so (My)_F − M_FF·e = 0, and
//
//	e = (M_FF)⁻¹(My)_F.
//
// For a single sample this is the familiar residual over one less the leverage. M is held as Ω = U·diag(ω)·Uᵀ, in
// whichever of two forms does not cancel:
//
//	M = Ω,             ω = t/(λ + t),  while t is below the largest λ;
//	M = I − 11ᵀ/n + Ω, ω = −λ/(λ + t), from there on.
//
// The first needs a complete U, so tall data uses the second throughout. Without an intercept 11ᵀ/n is absent.
type leaveGroupOut struct {
	*spectrum
	blocks      []block       // the groups that the formulas serve
	unserved    [][]int       // the samples of the groups that must be refitted
	firstLargeT int           // the index of the grid from which M has its second form
	meanWeight  float64       // 1/n, or 0 without an intercept
	omega       kernel.Matrix // ω, by λ and t
	pairs       kernel.Matrix // Ω_FF of every block
	factors     kernel.Matrix // M_FF of every block, factored
}

// block is a group's place among the rows, and among the pairs of samples that share a group.
type block struct {
	samples        []int
	first, pairsAt int
}

func (b block) size() int { return len(b.samples) }

func (b block) pairsEnd() int { return b.pairsAt + pairCount(b.size()) }

// of returns the block's rows of a matrix that has one for each sample.
func (b block) of(m kernel.Matrix) kernel.Matrix {
	return m.Slice(b.first, b.first+b.size(), 0, m.Cols)
}

// triangleOf returns the block's rows of a matrix that has one for each pair.
func (b block) triangleOf(pairs kernel.Matrix) triangle {
	return triangle{pairs.Slice(b.pairsAt, b.pairsEnd(), 0, pairs.Cols), b.size()}
}

// blockLimit returns the size of the largest group that the formulas serve. It
// passes smallBlock where refits would be many and each of them costly.
func blockLimit(data Data, groups int) int {
	rank := min(len(data.X), len(data.X[0]))
	return max(smallBlock, min(groups, rank/4, largestBlock))
}

// tooLarge reports whether a group among n samples is better refitted. That
// includes all tiny training sets, whose exact ties only a refit preserves.
func tooLarge(size, n, limit int) bool { return size > limit || 3*size >= n }

// newLeaveGroupOut needs the spectrum's rows to be the groups laid end to end.
func (s *spectrum) newLeaveGroupOut(w *work.Worker, groups [][]int) *leaveGroupOut {
	b := &leaveGroupOut{spectrum: s}
	if !s.data.tall {
		b.firstLargeT, _ = slices.BinarySearch(s.grid, s.largest)
	}
	if s.intercept {
		b.meanWeight = 1 / float64(len(s.rows))
	}
	b.omega = b.residualWeights(w)
	first, pairs := 0, 0
	for _, group := range groups {
		if tooLarge(len(group), len(s.rows), s.blockLimit) {
			b.unserved = append(b.unserved, group)
		} else {
			b.blocks = append(b.blocks, block{group, first, pairs})
			pairs += pairCount(len(group))
		}
		first += len(group)
	}
	b.pairs = b.pairSums(w, b.omega)
	b.factors = w.Matrix(pairs, len(s.grid))
	b.blocks = slices.DeleteFunc(b.blocks, func(f block) bool {
		m := f.triangleOf(b.factors)
		b.fill(m, f)
		accurate := b.factor(w, m, f)
		if !accurate {
			b.unserved = append(b.unserved, f.samples)
		}
		return !accurate
	})
	return b
}

// residualWeights returns ω.
func (b *leaveGroupOut) residualWeights(w *work.Worker) kernel.Matrix {
	omega, numerators := w.Matrix(len(b.values), len(b.grid)), slices.Clone(b.grid)
	atLargeT := numerators[b.firstLargeT:]
	for k, lambda := range b.values {
		for l := range atLargeT {
			atLargeT[l] = -lambda
		}
		divideByShifted(numerators, lambda, b.grid, omega.Row(k))
	}
	return omega
}

// pairSums returns Σₖ uᵢₖ·uⱼₖ·weights[k] for all pairs i ≥ j within each block.
func (b *leaveGroupOut) pairSums(w *work.Worker, weights kernel.Matrix) kernel.Matrix {
	const pairsAtOnce = 512 // limits the memory for the products
	if len(b.blocks) == 0 {
		return w.Matrix(0, weights.Cols)
	}
	sums := w.Matrix(b.blocks[len(b.blocks)-1].pairsEnd(), weights.Cols)
	for batch := range slices.Chunk(b.blocks, max(1, pairsAtOnce*len(b.blocks)/sums.Rows)) {
		mark, from, to := w.Mark(), batch[0].pairsAt, batch[len(batch)-1].pairsEnd()
		products := w.Zeros(to-from, len(b.values))
		for _, f := range batch {
			f.pairsAt -= from
			u, pairs := f.of(b.basis), f.triangleOf(products)
			for i := range f.size() {
				for j := range i + 1 {
					kernel.MulAdd(u.Row(i), u.Row(j), pairs.at(i, j))
				}
			}
		}
		kernel.Mul(sums.Slice(from, to, 0, sums.Cols), products, weights, w.Threads())
		w.Release(mark)
	}
	return sums
}

// complete turns entries of Ω into those of M, given the entry of I − 11ᵀ/n.
func (b *leaveGroupOut) complete(entries []float64, base float64) {
	for k := b.firstLargeT; k < len(entries); k++ {
		entries[k] += base
	}
}

// fill sets m to M_FF.
func (b *leaveGroupOut) fill(m triangle, f block) {
	omega := f.triangleOf(b.pairs)
	for i := range f.size() {
		for j := range i + 1 {
			base := -b.meanWeight
			if i == j {
				base++
			}
			copy(m.at(i, j), omega.at(i, j))
			b.complete(m.at(i, j), base)
		}
	}
}

// factor factors m, which is M_FF or was derived from it, and reports whether
// enough digits survived.
func (b *leaveGroupOut) factor(w *work.Worker, m triangle, f block) bool {
	const underflow = 1e-290
	m.factor(w)
	omega := f.triangleOf(b.pairs)
	for i := range f.size() {
		terms := omega.at(i, i)
		for k, inverse := range m.at(i, i) {
			size := 1.0
			if k < b.firstLargeT {
				size = terms[k] + underflow
			}
			if !(inverse > 0 && smallestPivot*size*inverse < 1) {
				return false
			}
		}
	}
	return true
}

// apply returns U·diag(weights)·Uᵀy, by sample and t.
func (b *leaveGroupOut) apply(w *work.Worker, weights kernel.Matrix, r response) kernel.Matrix {
	return w.ScaledProduct(w.Matrix(b.basis.Rows, weights.Cols), b.basis, r.w, weights)
}

// residuals returns My, by sample and t.
func (b *leaveGroupOut) residuals(w *work.Worker, r response) kernel.Matrix {
	residuals := b.apply(w, b.omega, r)
	for i, y := range r.y {
		b.complete(residuals.Row(i), y)
	}
	return residuals
}

// holdOut replaces each block's rows of My with e.
func (b *leaveGroupOut) holdOut(w *work.Worker, residuals kernel.Matrix) kernel.Matrix {
	for _, f := range b.blocks {
		f.triangleOf(b.factors).solve(w, f.of(residuals))
	}
	return residuals
}
