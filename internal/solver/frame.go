package solver

import (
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
