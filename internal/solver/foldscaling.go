package solver

import (
	"workbench/internal/solver/scale"
	"workbench/internal/solver/work"
)

const (
	// Scaling the outer folds together repays its setting up from this many on,
	fewestTogether = 20
	// and may take this many bytes. In a larger study it would gain little.
	mostTogetherBytes = 64 << 20
)

// togetherBytes returns the memory for scaling all outer folds together, or 0 if a study of this shape is not.
func (s shape) togetherBytes(folds float64) float64 {
	bytes := 8 * folds * (s.features + s.samples*(s.samples+1)/2)
	if folds < fewestTogether || bytes > mostTogetherBytes || s.features < s.samples || s.blends() {
		return 0
	}
	return bytes
}

// foldScaler gives the scaled data of each outer fold. The inner products of most come from one matrix product, which
// [scale.Weigher] explains. A fold that it cannot serve is scaled alone.
type foldScaler struct {
	problem    *problem
	served     []*scaledData // by fold, still without products; nil if the fold is scaled alone
	reweighted scale.Reweighted
	weighting  []int // by fold, its place in reweighted
}

// newFoldScaler lasts as long as the worker's scratch memory.
func (p *problem) newFoldScaler(w *work.Worker, costs costs) (*foldScaler, error) {
	folds := len(p.outer)
	s := &foldScaler{problem: p, served: make([]*scaledData, folds), weighting: make([]int, folds)}
	if costs.togetherBytes(costs.folds) == 0 || p.features.HasMissing() {
		return s, nil
	}
	weigher := p.features.Weigher(w, p.Preprocess == Standard)
	weights, unclipped := make([][]float64, folds), make([]scale.Clipping, p.samples())
	err := w.Each(folds, func(w *work.Worker, f int) error {
		heldOut := p.outer[f].samples
		weights[f] = make([]float64, len(p.data.X[0])) // here, so that the threads share the cost of fresh memory
		weighting, usable := weigher.Weigh(w, heldOut, p.Clip, weights[f])
		if usable && !p.isTall(weighting.Used, heldOut) {
			s.served[f] = &scaledData{noise: weighting.Noise, values: p.data.X, clipped: unclipped}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	var served [][]float64
	for f, d := range s.served {
		if d != nil {
			s.weighting[f], served = len(served), append(served, weights[f])
		}
	}
	s.reweighted = weigher.Whole.Reweight(w, p.data.X, served)
	return s, nil
}

// scaled returns the data of one outer fold, in scratch memory.
func (s *foldScaler) scaled(w *work.Worker, f int) *scaledData {
	if s.served[f] == nil {
		return s.problem.scaleWithout(w, s.problem.outer[f].samples)
	}
	d := *s.served[f]
	d.products = s.reweighted.Products(w, s.weighting[f])
	return &d
}
