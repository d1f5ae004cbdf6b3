package solver

import (
	"math"

	"workbench/internal/kernel"
)

// system is ridge regression on some rows X of a frame, centred if there is an
// intercept, for some targets Z centred by the same means:
//
//	wide: matrix = XXᵀ, targets = ZXᵀ, ŷ(t) = targets·(matrix + tI)⁻¹·y
//	tall: matrix = XᵀX, targets = Z,   ŷ(t) = targets·(matrix + tI)⁻¹·Xᵀy
type system struct {
	matrix, targets kernel.Matrix
	design          kernel.Matrix // X, when tall
	norms           []float64     // ‖z‖ by target
	size            float64       // of the entries before centring, which sets their rounding error
}

func (f *frame) system(w *worker, rows, targets []int) system {
	if f.tall {
		return f.tallSystem(w, rows, targets)
	}
	return f.wideSystem(w, rows, targets)
}

func (f *frame) tallSystem(w *worker, rows, targets []int) system {
	p := f.entries.Cols
	mean := w.floats(p)
	if f.intercept {
		for _, i := range rows {
			kernel.Axpy(1, f.entries.Row(i), mean)
		}
		kernel.Scale(1/float64(len(rows)), mean, mean)
	}
	centred := func(indices []int) kernel.Matrix {
		m := w.matrix(len(indices), p)
		for k, i := range indices {
			copy(m.Row(k), f.entries.Row(i))
			kernel.Axpy(-1, mean, m.Row(k))
		}
		return m
	}
	s := system{matrix: w.matrix(p, p), design: centred(rows), targets: centred(targets), norms: w.floats(len(targets)), size: 1}
	kernel.TMul(s.matrix, s.design, s.design, w.threads)
	for k := range targets {
		s.norms[k] = norm(s.targets.Row(k))
	}
	return s
}

// wideSystem centres on K alone: with m the mean row,
// (a − m)·(b − m) = a·b − a·m − b·m + m·m.
func (f *frame) wideSystem(w *worker, rows, targets []int) system {
	n := len(rows)
	gather := func(indices []int) (kernel.Matrix, []float64) {
		m, withMean := w.matrix(len(indices), n), w.floats(len(indices))
		for k, i := range indices {
			from, to, sum := f.entries.Row(i), m.Row(k)[:n], 0.0
			for l, j := range rows {
				to[l] = from[j]
				sum += from[j]
			}
			if f.intercept {
				withMean[k] = sum / float64(n)
			}
		}
		return m, withMean
	}
	matrix, rowMeans := gather(rows)
	cross, targetMeans := gather(targets)
	s := system{matrix: matrix, targets: cross, norms: w.floats(len(targets))}
	for _, i := range rows {
		s.size = max(s.size, f.squares[i])
	}
	offsets, ones := w.floats(n), w.ones(n)
	copy(offsets, rowMeans)
	grand := centre(offsets)
	subtractMeans := func(m kernel.Matrix, means []float64) {
		for k, mean := range means {
			kernel.Axpy(-mean, ones, m.Row(k))
			kernel.Axpy(-1, offsets, m.Row(k))
		}
	}
	subtractMeans(matrix, rowMeans)
	subtractMeans(cross, targetMeans)
	for k, i := range targets {
		s.norms[k] = math.Sqrt(max(0, f.squares[i]-2*targetMeans[k]+grand))
	}
	return s
}

// setOnes makes the ones vector, which a centred K maps to zero, an
// eigenvector of the given value instead, and changes no other.
func (s system) setOnes(w *worker, value float64) {
	n := s.matrix.Rows
	ones := w.ones(n)
	for i := range n {
		kernel.Axpy(value/float64(n), ones, s.matrix.Row(i))
	}
}

// roundingLevel is the size up to which an eigenvalue of the matrix cannot be told from zero.
func (s system) roundingLevel(largest float64) float64 {
	return 4 * float64(s.matrix.Rows) * epsilon * max(largest, s.size)
}

func norm(v []float64) float64 { return math.Sqrt(kernel.Dot(v, v)) }
