package solver

import (
	"fmt"
	"math"

	"workbench/internal/eigen"
	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/system"
	"workbench/internal/solver/work"
)

const (
	// A tall design's singular value counts as zero up to this share of the largest.
	negligibleSingular = 1e-12
	// A sample's part in the null directions of a wide design counts as zero up to this norm, at the most.
	negligibleNullPart = 1e-9
	// Xz is rounding error up to this share of σ·(σ + ‖z‖), with σ the largest singular value.
	roundingInProjection = 64 * kernel.Epsilon
	// Xᵀy is rounding error up to this share of σ·‖y‖.
	roundingInResponse = 16 * kernel.Epsilon
)

// spectrum is XXᵀ = UΛUᵀ for some rows X of the scaled data, centred if there is an intercept. U is then orthogonal to
// the ones vector, and to any covariates.
//
// It gives the whole path, as the paper's Lemma 4.1 does, without forming β. The ridge estimator is
// β(t) = Xᵀ(XXᵀ + tI)⁻¹y = XᵀU(Λ + tI)⁻¹Uᵀy. Writing w = Uᵀy for the outcome and a = UᵀXz for a patient,
//
//	ŷ(t) = zᵀβ(t) = Σ aₖwₖ/(λₖ + t),   ‖β(t)‖² = Σ λₖwₖ²/(λₖ + t)².
//
// Only the weights 1/(λₖ + t) depend on t, so one matrix product sweeps the grid for all patients.
//
// For wide data U is complete: it spans everything but those, with λ exactly 0 for the directions that X does
// not reach. For tall data it lacks those directions.
type spectrum struct {
	*regression
	layout  system.Fit
	rows    []int
	values  []float64 // λ
	largest float64
	basis   kernel.Matrix // U, a row for each sample
	axes    kernel.Matrix // when tall, a row v for each λ with Xv = √λ·u
	targets projections
}

// projections describes patients z to a fit.
type projections struct {
	a     kernel.Matrix // a row UᵀXz for each
	norms []float64     // ‖z‖
}

func (r *regression) decompose(w *work.Worker, layout system.Fit) (*spectrum, error) {
	s := &spectrum{regression: r, layout: layout, rows: layout.Rows}
	sys := r.system(w, layout)
	// The unpenalised directions get an eigenvalue below all others, so that they come first and can be dropped.
	unpenalised := sys.MoveUnpenalised(w, -sys.Size)
	vectors, values := sys.Matrix, w.Floats(sys.Matrix.Rows)
	if err := eigen.Symmetric(vectors, values, w.Threads()); err != nil {
		return nil, fmt.Errorf("decomposing the Gram matrix: %w", err)
	}
	vectors, values = vectors.Slice(unpenalised, vectors.Rows, 0, vectors.Cols), values[unpenalised:]
	if sys.Tall {
		s.fromAxes(w, sys, vectors, values)
	} else {
		s.fromBasis(w, sys, vectors, values)
	}
	s.dropRounding(s.targets)
	return s, w.Err()
}

// fromBasis takes the eigenvectors of XXᵀ, and sets the eigenvalues that are only rounding error to zero.
func (s *spectrum) fromBasis(w *work.Worker, sys system.System, vectors kernel.Matrix, values []float64) {
	if len(values) > 0 {
		s.largest = max(0, values[len(values)-1])
	}
	level, null := sys.RoundingLevel(s.largest), 0
	for null < len(values) && values[null] <= level {
		values[null] = 0
		null++
	}
	s.values, s.basis = values, w.Matrix(vectors.Cols, vectors.Rows)
	for i := range s.basis.Rows {
		row := s.basis.Row(i)
		for k := range row {
			row[k] = vectors.At(k, i)
		}
		// Most samples have no part in a null direction, such as the difference of two
		// duplicates. What rounding leaves there would be multiplied by λ/t.
		if 0 < null && null < len(values) && kernel.Norm(row[:null]) < min(negligibleNullPart, level/values[null]) {
			clear(row[:null])
		}
	}
	s.targets = projections{w.Product(sys.Targets, s.basis), sys.Norms}
	s.targets.a.Slice(0, sys.Targets.Rows, 0, null).Clear()
}

// fromAxes takes the eigenvectors v of XᵀX, for which u = Xv/√λ and a = √λ·vᵀz. It finds each λ again as ‖Xv‖², which
// resolves far smaller ones than XᵀX does.
func (s *spectrum) fromAxes(w *work.Worker, sys system.System, vectors kernel.Matrix, values []float64) {
	images := w.Matrix(vectors.Rows, len(s.rows))
	kernel.MulT(images, vectors, sys.Design, w.Threads())
	for k := range values {
		values[k] = kernel.Dot(images.Row(k), images.Row(k))
		s.largest = max(s.largest, values[k])
	}
	var kept []int
	for k, value := range values {
		if value > negligibleSingular*negligibleSingular*max(s.largest, sys.Size) {
			kept = append(kept, k)
		}
	}
	s.values = indices.Pick(values, kept)
	s.basis, s.axes = w.Matrix(len(s.rows), len(kept)), w.Matrix(len(kept), vectors.Cols)
	stretched := w.Matrix(len(kept), vectors.Cols)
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
	s.targets = projections{w.Matrix(sys.Targets.Rows, len(kept)), sys.Norms}
	kernel.MulT(s.targets.a, sys.Targets, stretched, w.Threads())
}

// ownProjections describes the training rows themselves, for which a = Λu.
func (s *spectrum) ownProjections(w *work.Worker) projections {
	own := projections{w.ScaleColumns(s.basis, s.values), w.Floats(len(s.rows))}
	for i := range s.rows {
		own.norms[i] = math.Sqrt(kernel.Dot(own.a.Row(i), s.basis.Row(i)))
	}
	s.dropRounding(own)
	return own
}

// dropRounding makes Xz exactly zero where it is only rounding error, as
// for a patient at the training mean. PAV ignores the size of z, and would
// otherwise select by that error.
func (s *spectrum) dropRounding(z projections) {
	sigma := math.Sqrt(s.largest)
	for i, length := range z.norms {
		a, level := z.a.Row(i), sigma*(roundingInProjection*(sigma+length)+s.data.noise)
		if kernel.Norm(a) <= level && !math.IsInf(length, 0) {
			clear(a)
		}
	}
}

// response makes w exactly zero where Xᵀy is only rounding error.
func (s *spectrum) response(w *work.Worker, outcome int) response {
	r := s.responseOn(w, s.layout, outcome)
	r.w = w.Combine(r.y, s.basis)
	reach := 0.0 // ‖Xᵀy‖²
	for k, value := range s.values {
		reach += value * r.w[k] * r.w[k]
	}
	if math.Sqrt(reach) <= roundingInResponse*math.Sqrt(s.largest)*kernel.Norm(r.y) {
		for k, value := range s.values {
			if value > 0 {
				r.w[k] = 0
			}
		}
	}
	return r
}

// overShifted returns numerators/(λ + t) with a row for each λ and a column for each
// grid point, and zeros for λ = 0. A product with it sweeps the whole grid.
func (s *spectrum) overShifted(w *work.Worker, numerators []float64) kernel.Matrix {
	m := w.Matrix(len(s.values), len(s.grid))
	for k, lambda := range s.values {
		if lambda > 0 {
			divideByShifted(numerators, lambda, s.grid, m.Row(k))
		} else {
			clear(m.Row(k))
		}
	}
	return m
}

// divideByShifted sets dst = numerators/(λ + t) for each t of the grid.
func divideByShifted(numerators []float64, lambda float64, grid, dst []float64) {
	kernel.DivideByGaps(grid, numerators, kernel.Root{Origin: -lambda}, dst)
}

// resolvents returns 1/(λ + t), as overShifted does.
func (s *spectrum) resolvents(w *work.Worker) kernel.Matrix {
	return s.overShifted(w, w.Ones(len(s.grid)))
}

// sweep gives ŷ(t) for the targets.
func (s *spectrum) sweep(w *work.Worker) system.Sweep {
	weights := s.resolvents(w)
	return func(y []float64) kernel.Matrix {
		return w.Product(w.ScaleColumns(s.targets.a, w.Combine(y, s.basis)), weights)
	}
}

// normWeights, by λ and t, give (λmax + t)²‖β(t)‖² from w². That factor keeps the sum from
// underflowing at any t, and penalty takes it out again.
func (s *spectrum) normWeights(w *work.Worker) kernel.Matrix {
	weights := w.Zeros(len(s.values), len(s.grid))
	defer w.Release(w.Mark())
	largest := w.Floats(len(s.grid))
	for l, t := range s.grid {
		largest[l] = s.largest + t
	}
	ratios := s.overShifted(w, largest)
	for k, lambda := range s.values {
		kernel.ScaledMulAdd(lambda, ratios.Row(k), ratios.Row(k), weights.Row(k))
	}
	return weights
}

// penalty returns r = 2t‖β(t)‖ from a sum over normWeights.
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
