package solver

import (
	"fmt"
	"math"

	"workbench/internal/eigen"
	"workbench/internal/kernel"
)

// A tall design's singular value counts as zero up to this share of the largest.
const negligibleSingular = 1e-12

// spectrum is XXᵀ = UΛUᵀ for some rows X of a frame, centred if there is an
// intercept. U is then orthogonal to the ones vector.
//
// From a wide frame U is complete: it spans all the rest, with λ exactly 0 for
// the directions that X does not reach. From a tall frame it lacks those.
type spectrum struct {
	*frame
	rows    []int
	values  []float64 // λ
	largest float64
	basis   kernel.Matrix // U, a row for each sample
	axes    kernel.Matrix // when tall, a row v for each λ with Xv = √λ·u
	targets scores
}

// scores describes patients z to a fit.
type scores struct {
	a     kernel.Matrix // a row UᵀXz for each
	norms []float64     // ‖z‖
}

func (f *frame) decompose(w *worker, rows, targets []int) (*spectrum, error) {
	s := &spectrum{frame: f, rows: rows}
	sys := f.system(w, rows, targets)
	deflate := f.intercept && !f.tall
	if deflate {
		sys.setOnes(w, -sys.size) // below all others, so that it comes first
	}
	vectors, values := sys.matrix, w.floats(sys.matrix.Rows)
	if err := eigen.Symmetric(vectors, values, w.threads); err != nil {
		return nil, fmt.Errorf("decomposing the Gram matrix: %w", err)
	}
	if deflate {
		vectors, values = vectors.Slice(1, vectors.Rows, 0, vectors.Cols), values[1:]
	}
	if f.tall {
		s.fromAxes(w, sys, vectors, values)
	} else {
		s.fromBasis(w, sys, vectors, values)
	}
	s.dropRoundingScores(s.targets)
	return s, w.ctx.Err()
}

func (s *spectrum) fromBasis(w *worker, sys system, vectors kernel.Matrix, values []float64) {
	if len(values) > 0 {
		s.largest = max(0, values[len(values)-1])
	}
	null := 0
	for level := sys.roundingLevel(s.largest); null < len(values) && values[null] <= level; null++ {
		values[null] = 0
	}
	s.values, s.basis = values, w.matrix(vectors.Cols, vectors.Rows)
	for i := range s.basis.Rows {
		row := s.basis.Row(i)
		for k := range row {
			row[k] = vectors.At(k, i)
		}
		// Most samples have no part in a null direction, such as the difference of two
		// duplicates. What rounding leaves there would be multiplied by λ/t.
		if 0 < null && null < len(values) && norm(row[:null]) < min(1e-9, sys.roundingLevel(s.largest)/values[null]) {
			clear(row[:null])
		}
	}
	s.targets = scores{w.product(sys.targets, s.basis), sys.norms}
	s.targets.a.Slice(0, sys.targets.Rows, 0, null).Clear()
}

// fromAxes takes each λ from ‖Xv‖², which resolves far smaller ones than XᵀX does.
func (s *spectrum) fromAxes(w *worker, sys system, vectors kernel.Matrix, values []float64) {
	images := w.matrix(vectors.Rows, len(s.rows))
	kernel.MulT(images, vectors, sys.design, w.threads)
	for k := range values {
		values[k] = kernel.Dot(images.Row(k), images.Row(k))
		s.largest = max(s.largest, values[k])
	}
	var kept []int
	for k, value := range values {
		if value > negligibleSingular*negligibleSingular*max(s.largest, sys.size) {
			kept = append(kept, k)
		}
	}
	s.values, s.basis, s.axes = pick(values, kept), w.matrix(len(s.rows), len(kept)), w.matrix(len(kept), vectors.Cols)
	stretched := w.matrix(len(kept), vectors.Cols)
	for l, k := range kept {
		sigma := math.Sqrt(values[k])
		copy(s.axes.Row(l), vectors.Row(k))
		kernel.Scale(sigma, vectors.Row(k), stretched.Row(l))
		kernel.Scale(1/sigma, images.Row(k), images.Row(k))
	}
	for i := range s.basis.Rows {
		row := s.basis.Row(i)
		for l, k := range kept {
			row[l] = images.At(k, i)
		}
	}
	s.targets = scores{w.matrix(sys.targets.Rows, len(kept)), sys.norms}
	kernel.MulT(s.targets.a, sys.targets, stretched, w.threads)
}

// ownScores describes the training rows themselves, for which a = Λu.
func (s *spectrum) ownScores(w *worker) scores {
	own := scores{w.scaleColumns(s.basis, s.values), w.floats(len(s.rows))}
	for i := range s.rows {
		own.norms[i] = math.Sqrt(kernel.Dot(own.a.Row(i), s.basis.Row(i)))
	}
	s.dropRoundingScores(own)
	return own
}

// dropRoundingScores makes Xz exactly zero where it is only rounding error, as
// for a patient at the training mean. PAV ignores the size of z, and would
// otherwise select by that error.
func (s *spectrum) dropRoundingScores(z scores) {
	sigma := math.Sqrt(s.largest)
	for i, length := range z.norms {
		if a := z.a.Row(i); norm(a) <= sigma*(64*epsilon*(sigma+length)+s.scaling.noise) && !math.IsInf(length, 0) {
			clear(a)
		}
	}
}

// response is one outcome on the rows of a fit.
type response struct {
	mean, intercept float64
	y               []float64 // less the intercept
	w               []float64 // Uᵀy
}

func (p *problem) responseOn(w *worker, rows []int, outcome int) response {
	r := response{y: w.floats(len(rows))}
	gather := func() {
		for k, i := range rows {
			r.y[k] = p.outcomes[outcome][i]
		}
	}
	gather()
	r.mean = centre(r.y)
	if p.intercept {
		r.intercept = r.mean
	} else {
		gather()
	}
	return r
}

func (s *spectrum) response(w *worker, outcome int) response {
	r := s.responseOn(w, s.rows, outcome)
	r.w = w.combine(r.y, s.basis)
	reach := 0.0 // ‖Xᵀy‖²
	for k, value := range s.values {
		reach += value * r.w[k] * r.w[k]
	}
	if math.Sqrt(reach) <= 16*epsilon*math.Sqrt(s.largest)*norm(r.y) {
		for k, value := range s.values {
			if value > 0 {
				r.w[k] = 0
			}
		}
	}
	return r
}

// weights returns weight(λ, t) with a row for each λ and a column for each
// grid point, and zeros for λ = 0. A product with it sweeps the whole grid.
func (s *spectrum) weights(w *worker, weight func(lambda, t float64) float64) kernel.Matrix {
	m := w.zeros(len(s.values), len(s.Grid))
	for k, lambda := range s.values {
		if lambda > 0 {
			row := m.Row(k)
			for l, t := range s.Grid {
				row[l] = weight(lambda, t)
			}
		}
	}
	return m
}

func resolvent(lambda, t float64) float64 { return 1 / (lambda + t) }

// normWeight gives (λmax + t)²‖β(t)‖² from w². That factor keeps the sum from
// underflowing at any t, and penalty takes it out again.
func (s *spectrum) normWeight(lambda, t float64) float64 {
	ratio := (s.largest + t) / (lambda + t)
	return lambda * ratio * ratio
}

// penalty returns r = 2t‖β(t)‖ from a sum over normWeight.
func (s *spectrum) penalty(t, sum float64) float64 { return 2 * (t / (s.largest + t)) * math.Sqrt(sum) }

// residualFreedom returns n − df, the trace of I − H(t), without subtracting nearly equal numbers.
func (s *spectrum) residualFreedom(t float64) float64 {
	freedom := float64(len(s.rows) - len(s.values))
	if s.intercept {
		freedom--
	}
	for _, lambda := range s.values {
		freedom += t / (lambda + t)
	}
	return freedom
}
