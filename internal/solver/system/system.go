// Package system states ridge regression as a symmetric linear system, and solves it at many penalties at once.
//
// For training rows X, outcomes y and patients Z, the fitted values at the penalty t are Z(XᵀX + tI)⁻¹Xᵀy. Since
// Xᵀ(XXᵀ + tI) = (XᵀX + tI)Xᵀ, they are also ZXᵀ(XXᵀ + tI)⁻¹y. The first form has a row for each feature, and suits
// tall data. The second has a row for each sample and needs only inner products, so it suits wide data and kernels.
package system

import (
	"math"

	"workbench/internal/kernel"
	"workbench/internal/solver/work"
)

// An eigenvalue of an n × n matrix is rounding error up to roundingMargin·n·ε times the size of the matrix.
const roundingMargin = 4

// Fit says which samples a system trains on and predicts, and what it leaves unpenalised.
type Fit struct {
	Rows, Targets []int
	Intercept     bool
}

// System is ridge regression on some rows X for some targets Z. With an intercept, both are centred by the mean of X.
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

	fit Fit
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
		s.Norms[k] = math.Sqrt(max(0, products.Squares[i]-2*targetMeans[k]+grandMean))
	}
	return s
}

// gather returns the products of some samples with the training rows, and the mean of each sample's products.
// The means are 0 without an intercept.
func (p Products) gather(w *work.Worker, samples []int, fit Fit) (kernel.Matrix, []float64) {
	n := len(fit.Rows)
	m, means := w.Matrix(len(samples), n), w.Floats(len(samples))
	for k, i := range samples {
		from, to, sum := p.Cross.Row(i), m.Row(k)[:n], 0.0
		for l, j := range fit.Rows {
			to[l] = from[j]
			sum += from[j]
		}
		if fit.Intercept {
			means[k] = sum / float64(n)
		}
	}
	return m, means
}

// MoveUnpenalised gives the unpenalised directions of a wide system the eigenvalue value, and returns their number.
//
// A centred Matrix maps the ones vector to zero. Adding value·11ᵀ/n changes that one eigenvalue and no other. No
// fitted value changes, because neither a centred y nor any row of Targets has a part in that direction.
func (s System) MoveUnpenalised(w *work.Worker, value float64) int {
	if s.Tall || !s.fit.Intercept {
		return 0
	}
	n := s.Matrix.Rows
	ones := w.Ones(n)
	for i := range n {
		kernel.Axpy(value/float64(n), ones, s.Matrix.Row(i))
	}
	return 1
}

// RoundingLevel is the size up to which an eigenvalue of Matrix cannot be told from zero, given the largest one.
func (s System) RoundingLevel(largest float64) float64 {
	return roundingMargin * float64(s.Matrix.Rows) * kernel.Epsilon * max(largest, s.Size)
}
