package blend

import (
	"slices"

	"workbench/internal/solver/indices"
	"workbench/internal/solver/scale"
	"workbench/internal/solver/system"
	"workbench/internal/solver/work"
)

// Input is one training set, and the patients that it predicts. All slices are by sample.
type Input struct {
	Rows, Targets []int
	Values        [][]float64    // clipped, and not yet scaled
	Scaling       *scale.Scaling // centred, and fitted on Rows
	Covariates    [][]float64    // coded; nil for none
	Folds         []int          // the inner fold of each of Rows
	// Products are those of the scaled samples, if the caller has them already. Otherwise they are nil.
	Products *system.Products
}

// Set is a training set with what does not depend on the outcome. It numbers the training rows from 0, followed by the
// targets unless they are the same samples.
type Set struct {
	size       int   // of the training set
	targets    []int // in the set's own numbers, as is all below
	folds      [][]int
	values     [][]float64
	covariates [][]float64
	scaling    *scale.Scaling
	norms      []float64 // by feature, its norm before scaling over the largest such; 0 if it is left out
	unscreened map[*weighting]weighted
}

// NewSet makes the kernels that serve every outcome and inner fold. It lasts as long as the worker's scratch memory.
func NewSet(w *work.Worker, in Input) *Set {
	n := len(in.Rows)
	samples, targets := in.Rows, indices.Sequence(n)
	if !slices.Equal(in.Rows, in.Targets) {
		samples = slices.Concat(in.Rows, in.Targets)
		targets = indices.Sequence(len(samples))[n:]
	}
	s := &Set{
		size: n, targets: targets, folds: indices.ByLabel(indices.Pick(in.Folds, in.Rows)),
		values: indices.Pick(in.Values, samples), scaling: in.Scaling, norms: relativeNorms(w, in.Scaling),
		unscreened: map[*weighting]weighted{},
	}
	if in.Covariates != nil {
		s.covariates = indices.Pick(in.Covariates, samples)
	}
	noCorrelations := w.Floats(len(s.norms))
	for _, view := range views {
		g := view.weighting
		if _, found := s.unscreened[g]; found || g.screened {
			continue
		}
		made := weighted{weights: g.weights(w, s.norms, noCorrelations)}
		if g == equal && in.Products != nil {
			made.products = in.Products.Select(w, samples, in.Rows)
		} else {
			made.products = s.scaling.Weighted(w, made.weights).Products(w, s.values, n)
		}
		s.unscreened[g] = made
	}
	return s
}

// relativeNorms divides by the largest norm, so that no sum of weights overflows.
func relativeNorms(w *work.Worker, scaling *scale.Scaling) []float64 {
	norms, largest := w.Floats(len(scaling.Factor)), 0.0
	for j, factor := range scaling.Factor {
		if factor > 0 {
			norms[j] = 1 / factor
			largest = max(largest, norms[j])
		}
	}
	for j, norm := range norms {
		if norm > 0 {
			norms[j] = norm / largest
		}
	}
	return norms
}
