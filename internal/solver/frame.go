package solver

import (
	"math"
	"slices"

	"workbench/internal/kernel"
)

// frame holds samples under one scaling, in the smaller of two forms. Its rows
// are the analysed samples followed by any new patients. Fits on any subset of
// the samples are made from it without touching X again.
type frame struct {
	*problem
	scaling *scaling
	// With fewer usable features than training samples the frame is tall, and
	// entries holds those features, scaled. Otherwise entries[i][j] is the inner
	// product of row i and sample j, and squares[i] that of row i with itself.
	tall    bool
	entries kernel.Matrix
	squares []float64
}

// newFrame scales by all samples but heldOut.
func (p *problem) newFrame(w *worker, heldOut []int) *frame {
	f := &frame{problem: p, scaling: p.scalingWithout(w, heldOut)}
	f.tall = f.scaling.used < len(p.x)-len(heldOut)
	if f.tall {
		f.fillFeatures(w)
	} else {
		f.fillProducts(w)
	}
	return f
}

func (f *frame) usedFeatures() []int {
	return slices.DeleteFunc(sequence(len(f.moments)), func(j int) bool { return f.scaling.scale[j] == 0 })
}

func (f *frame) fillFeatures(w *worker) {
	used := f.usedFeatures()
	f.entries = w.matrix(len(f.x)+len(f.patients), len(used))
	for i, sample := range slices.Concat(f.x, f.patients) {
		row := f.entries.Row(i)
		for k, j := range used {
			row[k] = f.scaling.scaled(sample, j)
		}
	}
}

// fillProducts takes new patients in batches, so that the work grows only
// linearly with their number.
func (f *frame) fillProducts(w *worker) {
	n, total := len(f.x), len(f.x)+len(f.patients)
	f.entries, f.squares = w.matrix(total, n), w.floats(total)
	batch := max(n, 128)
	for first := 0; first == 0 || first < len(f.patients); first += batch {
		mark := w.inUse
		gram := f.gram(w, slices.Concat(f.x, f.patients[first:min(first+batch, len(f.patients))]))
		for k := range gram.Rows {
			i := k
			if k >= n {
				i += first
			}
			copy(f.entries.Row(i), gram.Row(k))
			f.squares[i] = gram.At(k, k)
		}
		w.release(mark)
	}
}

// gram returns the inner products of the scaled rows.
func (f *frame) gram(w *worker, rows [][]float64) kernel.Matrix {
	n, s := len(rows), f.scaling
	if f.intercept || !f.missing {
		gram := w.matrix(n, n)
		kernel.Gram(gram, rows, s.shift, s.scale, w.threads)
		return gram
	}
	// The kernel imputes by centring. To undo that, the origin o goes along as
	// one more row, and (a − o)·(b − o) is the product of the uncentred rows.
	gram := w.matrix(n+1, n+1)
	kernel.Gram(gram, append(slices.Clip(rows), s.shift), s.mean, s.scale, w.threads)
	origin := gram.Row(n)
	for i := range n {
		row := gram.Row(i)
		for j := range n {
			row[j] = (row[j] - origin[j]) - (origin[i] - origin[n])
		}
	}
	return gram.Slice(0, n, 0, n)
}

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
