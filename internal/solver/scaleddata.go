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
	scaling *scale.Scaling   // nil if a foldScaler made the products
	noise   float64          // the scaling's Noise
	values  [][]float64      // by row, clipped but not scaled
	clipped []scale.Clipping // by row

	// With fewer usable features than training samples the data is tall, and features holds those, scaled.
	// Otherwise it is wide, and products holds the inner product of each row with each analysed sample.
	tall     bool
	features kernel.Matrix
	products system.Products
}

// scaleWithout scales by all samples but heldOut, and clips those and the new patients.
func (p *problem) scaleWithout(w *work.Worker, heldOut []int) *scaledData {
	scaling := p.features.Without(w, heldOut, p.Preprocess == Standard)
	d := &scaledData{scaling: scaling, noise: scaling.Noise, values: slices.Concat(p.data.X, p.patients.X)}
	d.clipped = make([]scale.Clipping, len(d.values))
	for _, i := range slices.Concat(heldOut, p.newRows()) {
		d.values[i], d.clipped[i] = d.scaling.Clip(d.values[i], p.Clip)
	}
	d.tall = p.isTall(scaling.Used, heldOut)
	if d.tall {
		d.features = scaledFeatures(w, d.scaling, d.values)
	} else {
		d.products = d.scaling.Products(w, d.values, p.samples())
	}
	return d
}

func (p *problem) isTall(usedFeatures int, heldOut []int) bool {
	return usedFeatures < p.samples()-len(heldOut)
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
