package solver

import (
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/scale"
	"workbench/internal/solver/system"
	"workbench/internal/solver/work"
)

// scaledData holds samples under one scaling, in the smaller of two forms. Its rows are the analysed samples followed
// by any new patients. Fits on any subset of the samples are made from it without touching X again.
type scaledData struct {
	scaling *scale.Scaling
	values  [][]float64 // by row, before scaling

	// With fewer usable features than training samples the data is tall, and features holds those, scaled.
	// Otherwise it is wide, and products holds the inner product of each row with each analysed sample.
	tall     bool
	features kernel.Matrix
	products system.Products
}

// scaleWithout scales by all samples but heldOut.
func (p *problem) scaleWithout(w *work.Worker, heldOut []int) *scaledData {
	d := &scaledData{scaling: p.features.Without(w, heldOut, p.intercept), values: slices.Concat(p.x, p.patients)}
	d.tall = d.scaling.Used < len(p.x)-len(heldOut)
	if d.tall {
		d.features = scaledFeatures(w, d.scaling, d.values)
	} else {
		d.products = innerProducts(w, d.scaling, d.values, len(p.x))
	}
	return d
}

func (d *scaledData) system(w *work.Worker, fit system.Fit) system.System {
	if d.tall {
		return system.Tall(w, d.features, fit)
	}
	return system.Wide(w, d.products, fit)
}

func scaledFeatures(w *work.Worker, scaling *scale.Scaling, rows [][]float64) kernel.Matrix {
	used := scaling.UsedFeatures()
	features := w.Matrix(len(rows), len(used))
	for i, sample := range rows {
		row := features.Row(i)
		for k, j := range used {
			row[k] = scaling.Scaled(sample, j)
		}
	}
	return features
}

// innerProducts returns the products of every row with the first n. It takes the other rows in batches, so that the
// work grows only linearly with their number.
func innerProducts(w *work.Worker, scaling *scale.Scaling, rows [][]float64, n int) system.Products {
	const smallestBatch = 128
	products := system.Products{Cross: w.Matrix(len(rows), n), Squares: w.Floats(len(rows))}
	samples, patients, batch := rows[:n], rows[n:], max(n, smallestBatch)
	for first := 0; first == 0 || first < len(patients); first += batch {
		mark := w.Mark()
		gram := scaling.Gram(w, slices.Concat(samples, patients[first:min(first+batch, len(patients))]))
		for k := range gram.Rows {
			i := k
			if k >= n {
				i += first
			}
			copy(products.Cross.Row(i), gram.Row(k))
			products.Squares[i] = gram.At(k, k)
		}
		w.Release(mark)
	}
	return products
}
