package scale

import (
	"math"

	"workbench/internal/kernel"
	"workbench/internal/solver/work"
)

const (
	// largestWeight limits how far the held-out samples may pull the mean of all samples from that of a training set,
	// since centring again cancels that distance.
	largestWeight = 100
	// Below this share of its uncentred norm, a feature's norm may fall on either side of constantFeature.
	nearlyConstant = 100 * constantFeature
)

// HasMissing reports whether any value is missing.
func (f *Features) HasMissing() bool { return f.missing }

// Weigher finds how many times each feature's products under the scaling of all samples count under that of a training
// set. That weight is the feature's sum of squares over all samples, divided by that over the training set.
//
// If no value is missing, the two scalings differ only by those weights and by their means. A fit with an intercept
// centres its rows again, so the difference of the means does not reach it, and one without has no mean.
type Weigher struct {
	Whole    *Scaling
	features *Features

	// The rest is by feature. The sums are negated, so that adding the terms of a sample takes it out.
	centres       []float64
	sums, squares []float64 // of x − centre; squares is NaN for a feature that is measured afresh in every training set
	wholeSquares  []float64 // −1/Factor², or 0 for a feature that is left out
	offsets       []float64 // (Shift·Factor)², whose weighted sum gives the Noise
}

// Weigher lasts as long as the worker's scratch memory. No value may be missing.
func (f *Features) Weigher(w *work.Worker, centred bool) *Weigher {
	whole, count := f.Without(w, nil, centred), len(f.moments)
	g := &Weigher{
		Whole: whole, features: f, centres: w.Floats(count), sums: w.Floats(count), squares: w.Floats(count),
		wholeSquares: w.Floats(count), offsets: w.Floats(count),
	}
	for j, m := range f.moments {
		square, uncentred := m.toScaleBy(centred)
		if centred {
			g.centres[j], g.sums[j], g.squares[j] = m.centre, -m.sum, -m.squares
		} else {
			g.squares[j] = -uncentred
		}
		switch {
		case square == 0:
			g.squares[j] = math.Inf(-1) // which makes every weight 0
		case square <= nearlyConstant*nearlyConstant*uncentred:
			g.squares[j] = math.NaN()
		}
		if whole.Factor[j] > 0 {
			offset := whole.Shift[j] * whole.Factor[j]
			g.wholeSquares[j], g.offsets[j] = -square, offset*offset
		}
	}
	return g
}

// Weighting is what the weights of a training set say of its Scaling.
type Weighting struct {
	Used  int
	Noise float64
}

// Weigh fills in the weights of all samples but heldOut. It reports false if some weight is too large to be used, or if
// a held-out value might have to be clipped to the limit.
func (g *Weigher) Weigh(w *work.Worker, heldOut []int, limit float64, weights []float64) (Weighting, bool) {
	defer w.Release(w.Mark())
	sums := w.Zeros(3, Chunk)
	for first := 0; first < len(weights); first += Chunk {
		g.weighChunk(weights[first:min(first+Chunk, len(weights))], first, heldOut, sums)
	}
	training := g.features.samplesWithout(heldOut)
	used, most := g.Whole.Used, largestUnclippedWeight(limit, len(training))
	for j, weight := range weights {
		if weight >= 0 && weight <= most {
			continue
		}
		// The subtraction cancelled, as it does when only a held-out sample differs, or the feature is nearly constant.
		square, uncentred := measureOne(training, j).toScaleBy(g.Whole.centred)
		inWhole, inTraining := g.Whole.Factor[j] > 0, varies(square, uncentred)
		weights[j] = 0
		if inTraining {
			weights[j] = -g.wholeSquares[j] / square
		} else if inWhole {
			used--
		}
		if inTraining && !inWhole || weights[j] > most {
			return Weighting{}, false
		}
	}
	return Weighting{used, kernel.Epsilon * math.Sqrt(kernel.Dot(weights, g.offsets))}, true
}

// weighChunk does the features from first on by subtraction, as [Features.Without] does, with three rows to work in.
func (g *Weigher) weighChunk(weights []float64, first int, heldOut []int, scratch kernel.Matrix) {
	end := first + len(weights)
	scratch.Cols = len(weights)
	counts, sums, squares := scratch.Row(0), scratch.Row(1), scratch.Row(2)
	copy(sums, g.sums[first:end])
	copy(squares, g.squares[first:end])
	for _, i := range heldOut {
		kernel.AddDeviations(g.features.samples[i][first:end], g.centres[first:end], counts, sums, squares)
	}
	if g.Whole.centred {
		kernel.ScaledMulAdd(1/float64(len(g.features.samples)-len(heldOut)), sums, sums, squares)
	}
	kernel.DivideByGaps(squares, g.wholeSquares[first:end], kernel.Root{}, weights)
}

// largestUnclippedWeight lowers largestWeight until no held-out value can lie beyond the limit, of which 0 means none.
// A sample with the scaled value v would add v²·m/(m + 1) to the unit sum of squares of m others, and further samples
// only add more. So the weight is at least 1 + v²·m/(m + 1).
func largestUnclippedWeight(limit float64, training int) float64 {
	const marginForRounding = 0.99
	if limit == 0 {
		return largestWeight
	}
	m := float64(training)
	return min(largestWeight, marginForRounding*(1+limit*limit*m/(m+1)))
}
