package blend

import (
	"math"
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/scale"
	"workbench/internal/solver/system"
	"workbench/internal/solver/work"
)

// Rows are all alike if their mean squared distance is at most this share of twice their mean square.
const vanishingDistance = 1e-12

// weighted is the inner products under one weighting.
type weighted struct {
	weights  []float64 // by feature
	products system.Products
}

// kernels makes the views' kernels for one fit, each weighting at most once. They last until the caller releases the
// worker's scratch memory.
type kernels struct {
	set          *Set
	rows         int // how many of the set's values the kernels have a row for
	correlations []float64
	made         map[*weighting]weighted

	// Weightings that rank the features alike keep the same ones, which are then gathered once.
	selections []selection
}

// selection is the values of some features.
type selection struct {
	features []int
	scaling  *scale.Scaling
	values   [][]float64
}

func (s *Set) newKernels(rows int, correlations []float64) *kernels {
	return &kernels{set: s, rows: rows, correlations: correlations, made: map[*weighting]weighted{}}
}

func (k *kernels) under(w *work.Worker, g *weighting) weighted {
	if !g.screened {
		return k.set.unscreened[g]
	}
	made, found := k.made[g]
	if !found {
		made.weights = g.weights(w, k.set.norms, k.correlations)
		kept := k.gather(w, positive(made.weights))
		scaling := kept.scaling.Weighted(w, indices.Pick(made.weights, kept.features))
		made.products = scaling.Products(w, kept.values, k.set.size)
		k.made[g] = made
	}
	return made
}

func (k *kernels) gather(w *work.Worker, features []int) selection {
	for _, kept := range k.selections {
		if slices.Equal(kept.features, features) {
			return kept
		}
	}
	kept := selection{features: features}
	kept.scaling, kept.values = k.set.scaling.Select(w, k.set.values[:k.rows], features)
	k.selections = append(k.selections, kept)
	return kept
}

// meanSquaredDistance returns the mean of Kᵢᵢ + Kₖₖ − 2Kᵢₖ over all pairs of the rows. It is +∞ if they are all alike,
// which makes every distance count as 0.
func meanSquaredDistance(w *work.Worker, products system.Products, rows []int) float64 {
	member := w.Floats(products.Cross.Cols)
	for _, i := range rows {
		member[i] = 1
	}
	n, squares, cross := float64(len(rows)), 0.0, 0.0
	for _, i := range rows {
		squares += products.Squares[i] / n
		cross += kernel.Dot(member, products.Cross.Row(i)) / (n * n)
	}
	if squares-cross <= vanishingDistance*squares {
		return math.Inf(1)
	}
	return 2 * (squares - cross)
}

func squaredDistance(products system.Products, i, k int) float64 {
	return max(0, products.Squares[i]+products.Squares[k]-2*products.Cross.At(i, k))
}

// similarities returns exp(−d²/width) for the first rows of the products, in scratch memory.
func similarities(w *work.Worker, products system.Products, rows int, width float64) system.Products {
	n := products.Cross.Cols
	similar := system.Products{Cross: w.Matrix(rows, n), Squares: w.Ones(rows)}
	for i := range rows {
		row := similar.Cross.Row(i)[:min(i+1, n)]
		for k := range row {
			row[k] = squaredDistance(products, i, k) / width
		}
		kernel.Decay(row)
	}
	kernel.MirrorLower(similar.Cross.Slice(0, n, 0, n))
	return similar
}
