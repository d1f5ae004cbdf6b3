package eigen

import (
	"math"

	"workbench/internal/kernel"
)

// leafSize is the largest problem that QL iteration solves sooner than dividing it would.
const leafSize = 16

// tridiagonal is an eigenproblem solved in place by Cuppen's divide and
// conquer. values starts as the diagonal and vectors as zeros; a solved part
// has its eigenvalues, in no order, beside the rows of its diagonal block.
type tridiagonal struct {
	values, offDiagonal []float64
	vectors             kernel.Matrix
	work                *workspace
	threads             int
}

// solve decomposes rows and columns lo ≤ i < hi.
func (t tridiagonal) solve(lo, hi int) error {
	values, vectors := t.values[lo:hi], t.vectors.Slice(lo, hi, lo, hi)
	if hi-lo <= leafSize {
		return iterateQL(values, t.offDiagonal[lo:hi-1], vectors)
	}
	// T = diag(T₁, T₂) + |β|·s·sᵀ, where s is 1 and sign β on either side of the cut.
	mid := (lo + hi) / 2
	beta := t.offDiagonal[mid-1]
	t.values[mid-1] -= math.Abs(beta)
	t.values[mid] -= math.Abs(beta)
	if err := t.solve(lo, mid); err != nil {
		return err
	}
	if err := t.solve(mid, hi); err != nil {
		return err
	}
	t.work.merger.merge(values, vectors, mid-lo, beta, t.work, t.threads)
	return nil
}

// iterateQL solves a small problem by implicit QL steps with Wilkinson's shift.
func iterateQL(d, offDiagonal []float64, vectors kernel.Matrix) error {
	var e [leafSize]float64 // one longer than offDiagonal, for a step to write to
	copy(e[:], offDiagonal)
	for i := range d {
		vectors.Set(i, i, 1)
	}
	stepsLeft := 30 * len(d)
	for top := 0; top < len(d); {
		end := top
		for end+1 < len(d) && math.Abs(e[end]) > epsilon/4*(math.Abs(d[end])+math.Abs(d[end+1]))+negligible {
			end++
		}
		if end == top {
			top++
			continue
		}
		if stepsLeft--; stepsLeft < 0 {
			return errNoConvergence
		}
		stepQL(d[top:end+1], e[top:end+1], vectors.Slice(top, end+1, 0, len(d)))
	}
	return nil
}

// stepQL chases one bulge from the bottom of an unreduced block to its top.
func stepQL(d, e []float64, vectors kernel.Matrix) {
	last := len(d) - 1
	ratio := (d[1] - d[0]) / (2 * e[0])
	shift := d[0] - e[0]/(ratio+math.Copysign(math.Sqrt(ratio*ratio+1), ratio))
	pivot, c, s, moved := d[last]-shift, 1.0, 1.0, 0.0
	for i := last - 1; i >= 0; i-- {
		bulge, coupling := s*e[i], c*e[i]
		c, s, e[i+1] = givens(pivot, bulge)
		lower := d[i+1] - moved
		mixed := (d[i]-lower)*s + 2*c*coupling
		moved = s * mixed
		d[i+1] = lower + moved
		pivot = c*mixed - coupling
		kernel.Rotate(c, s, vectors.Row(i+1), vectors.Row(i))
	}
	d[0] -= moved
	e[0], e[last] = pivot, 0
}

// givens returns the rotation that takes (x, y) to (length, 0).
func givens(x, y float64) (c, s, length float64) {
	length = math.Sqrt(x*x + y*y)
	if length > negligible {
		return x / length, y / length, length
	}
	if x == 0 && y == 0 {
		return 1, 0, 0
	}
	c, s, length = givens(x*0x1p200, y*0x1p200) // The squares may have underflowed.
	return c, s, length * 0x1p-200
}
