// Package system states ridge regression as a symmetric linear system, and solves it at many penalties at once.
//
// For training rows X, outcomes y and patients Z, the fitted values at the penalty t are Z(XᵀX + tI)⁻¹Xᵀy. Since
// Xᵀ(XXᵀ + tI) = (XᵀX + tI)Xᵀ, they are also ZXᵀ(XXᵀ + tI)⁻¹y. The first form has a row for each feature, and suits
// tall data. The second has a row for each sample and needs only inner products, so it suits wide data and kernels.
package system

import (
	"math"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"
)

const (
	// An eigenvalue of an n × n matrix is rounding error up to roundingMargin·n·ε times the size of the matrix.
	roundingMargin = 4
	// The covariates leave nothing of the features if they leave at most this share of their sum of squares.
	explainedFeatures = 1e-12
)

// System is ridge regression on some rows X for some targets Z. With an intercept, both are centred by the mean of X,
// and both have lost what any covariates explain.
//
//	wide: Matrix = XXᵀ, Targets = ZXᵀ, ŷ(t) = Targets·(Matrix + tI)⁻¹·y
//	tall: Matrix = XᵀX, Targets = Z,   ŷ(t) = Targets·(Matrix + tI)⁻¹·Xᵀy
//
// All of it is in scratch memory.
type System struct {
	Matrix, Targets kernel.Matrix
	Tall            bool
	Design          kernel.Matrix // X, when tall
	Norms           []float64     // ‖z‖ by target
	Size            float64       // of the entries before centring, which sets their rounding error

	fit     Fit
	squares float64 // of X before anything was removed
}

// Tall returns the system for features that have a row for each sample and columns of norm about 1.
func Tall(w *work.Worker, features kernel.Matrix, fit Fit) System {
	p := features.Cols
	mean := w.Floats(p)
	if fit.Intercept {
		for _, i := range fit.Rows {
			kernel.Axpy(1, features.Row(i), mean)
		}
		kernel.Scale(1/float64(len(fit.Rows)), mean, mean)
	}
	centred := func(samples []int) kernel.Matrix {
		m := w.Matrix(len(samples), p)
		for k, i := range samples {
			copy(m.Row(k), features.Row(i))
			kernel.Axpy(-1, mean, m.Row(k))
		}
		return m
	}
	s := System{
		Matrix: w.Matrix(p, p), Design: centred(fit.Rows), Targets: centred(fit.Targets),
		Tall: true, Norms: w.Floats(len(fit.Targets)), Size: 1, fit: fit,
	}
	for _, i := range fit.Rows {
		s.squares += kernel.Dot(features.Row(i), features.Row(i))
	}
	if fit.rank() > 0 {
		fit.removeFromColumns(w, s.Design, s.Targets)
	}
	kernel.TMul(s.Matrix, s.Design, s.Design, w.Threads())
	for k := range fit.Targets {
		s.Norms[k] = kernel.Norm(s.Targets.Row(k))
	}
	return s
}

// Products holds the inner products of samples, or any other kernel.
type Products struct {
	Cross   kernel.Matrix // a row for any sample, and a column for any that may be trained on
	Squares []float64     // by row, the product of a sample with itself
}

// Wide returns the system for the given inner products.
//
// Centring needs no features. With m the mean of the training rows, (a − m)·(b − m) = a·b − a·m − b·m + m·m, where
// a·m is the mean of a's products with the training rows, and m·m is the mean of those means.
func Wide(w *work.Worker, products Products, fit Fit) System {
	n := len(fit.Rows)
	matrix, rowMeans := products.gather(w, fit.Rows, fit)
	cross, targetMeans := products.gather(w, fit.Targets, fit)
	s := System{Matrix: matrix, Targets: cross, Norms: w.Floats(len(fit.Targets)), fit: fit}
	for _, i := range fit.Rows {
		s.Size = max(s.Size, products.Squares[i])
		s.squares += products.Squares[i]
	}
	offsets, ones := w.Floats(n), w.Ones(n)
	copy(offsets, rowMeans)
	grandMean := kernel.Centre(offsets)
	subtractMeans := func(m kernel.Matrix, means []float64) {
		for k, mean := range means {
			kernel.Axpy(-mean, ones, m.Row(k))
			kernel.Axpy(-1, offsets, m.Row(k))
		}
	}
	subtractMeans(matrix, rowMeans)
	subtractMeans(cross, targetMeans)
	for k, i := range fit.Targets {
		s.Norms[k] = products.Squares[i] - 2*targetMeans[k] + grandMean
	}
	if fit.rank() > 0 {
		s.removeCovariates(w)
	}
	for k, square := range s.Norms {
		s.Norms[k] = math.Sqrt(max(0, square))
	}
	return s
}

// removeCovariates takes a centred wide system, whose Norms are still squared.
//
// A sample z with the row b of B becomes z̃ = z − XᵀB_R·b. So its products with the training rows lose bᵀB_RᵀK, and
// are then multiplied by I − B_R·B_Rᵀ because those rows change too. Its square loses bᵀB_Rᵀ(Xz + Xz̃).
func (s System) removeCovariates(w *work.Worker) {
	defer w.Release(w.Mark())
	shrinkSquares := func() {
		along := w.Matrix(s.Targets.Rows, s.fit.rank())
		kernel.MulT(along, s.Targets, s.fit.rowBasis, w.Threads())
		for k := range s.Norms {
			for l, value := range along.Row(k) {
				s.Norms[k] -= s.fit.targetBasis.At(l, k) * value
			}
		}
	}
	shrinkSquares()
	s.fit.removeFromColumns(w, s.Matrix, s.Targets)
	shrinkSquares()
	s.fit.removeFromRows(w, s.Matrix)
	s.fit.removeFromRows(w, s.Targets)
}

// Exhausted reports whether the intercept and the covariates leave nothing of the features but rounding error.
func (s System) Exhausted() bool { return s.Matrix.Trace() <= explainedFeatures*s.squares }

// Select returns the products of some rows with some columns, in scratch memory.
func (p Products) Select(w *work.Worker, rows, columns []int) Products {
	cross, _ := p.gather(w, rows, Fit{Rows: columns})
	return Products{Cross: cross, Squares: indices.Pick(p.Squares, rows)}
}

// gather returns the products of some samples with the training rows, and the mean of each sample's products.
// The means are 0 without an intercept.
func (p Products) gather(w *work.Worker, samples []int, fit Fit) (kernel.Matrix, []float64) {
	n := len(fit.Rows)
	m, means := w.Matrix(len(samples), n), w.Floats(len(samples))
	ones := w.Ones(n)
	for k, i := range samples {
		indices.PickInto(m.Row(k), p.Cross.Row(i), fit.Rows)
		if fit.Intercept {
			means[k] = kernel.Dot(m.Row(k), ones) / float64(n)
		}
	}
	return m, means
}

// MoveUnpenalised gives the unpenalised directions of a wide system the eigenvalue value, and returns their number.
//
// A centred Matrix maps the ones vector to zero. Adding value·11ᵀ/n changes that one eigenvalue and no other.
// The same goes for the columns of B_R. No fitted value changes, because neither y nor any row of Targets has a part
// left in those directions.
func (s System) MoveUnpenalised(w *work.Worker, value float64) int {
	if s.Tall || !s.fit.Intercept {
		return 0
	}
	n := s.Matrix.Rows
	ones := w.Ones(n)
	for i := range n {
		kernel.Axpy(value/float64(n), ones, s.Matrix.Row(i))
	}
	if basis := s.fit.rowBasis; basis.Rows > 0 {
		negated := w.Matrix(basis.Rows, n)
		for k := range basis.Rows {
			kernel.Scale(-value, basis.Row(k), negated.Row(k))
		}
		kernel.SubTMul(s.Matrix, basis, negated, w.Threads())
	}
	return 1 + s.fit.rank()
}

// RoundingLevel is the size up to which an eigenvalue of Matrix cannot be told from zero, given the largest one.
func (s System) RoundingLevel(largest float64) float64 {
	return roundingMargin * float64(s.Matrix.Rows) * kernel.Epsilon * max(largest, s.Size)
}
