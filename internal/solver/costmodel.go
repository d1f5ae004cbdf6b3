package solver

import (
	"math"
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/blend"
)

// Seconds on one thread.
const (
	perElement = 1e-9 // an entry in a plain loop
	perByte    = 1e-9 // of memory that is new to the process
)

// perProduct is a multiply-add in a matrix product.
var perProduct = map[string]float64{
	"AVX-512":  3e-11,
	"AVX2":     6e-11,
	"NEON":     8e-11, // not measured: between the published peaks of Apple's cores and those of ARM servers
	"portable": 3e-10,
}[kernel.Instructions()]

// costModel gives the expected seconds of what a method may ask of a fitted.
type costModel interface {
	validation() float64
	foldLosses(k int) float64
	leaveOutLosses() float64
	errorTerms() float64
}

// shape is the size of a run.
type shape struct {
	samples, features, points, outcomes float64
	groups                              float64
	large                               float64 // groups that are refitted and not solved as blocks
	refits                              float64 // groups that are refitted under Once
	coupled                             float64 // samples of the other groups
	pairs                               float64 // within all blocks
	methods                             []method
	innerFolds                          []int // the K of each set of them
	calibrated                          bool
}

func (s shape) blends() bool {
	return slices.ContainsFunc(s.methods, func(m method) bool { return m.needs.Blend })
}

// rank is the side of the matrix that is decomposed for n samples.
func (s shape) rank(n float64) float64 { return min(n, s.features) }

func (s shape) system(n float64) float64 {
	r := s.rank(n)
	if s.features < s.samples {
		return n * r * (r*perProduct + perElement)
	}
	return 2 * r * r * perElement
}

func (s shape) reduction(n float64) float64 {
	r := s.rank(n)
	return s.system(n) + r*r*(1.2*r*perProduct+5*perElement)
}

func (s shape) decomposition(n float64) float64 {
	r := s.rank(n)
	return s.reduction(n) + s.system(n) + r*r*(4*r*perProduct+40*perElement)
}

// sweep is one product over the grid for that many rows.
func (s shape) sweep(rows float64) float64 {
	r := s.rank(s.samples)
	return s.points * (rows*r*perProduct + (rows+r)*perElement)
}

// tuning is the time of all that the methods ask for.
func (s shape) tuning(c costModel) float64 {
	seconds := 0.0
	for _, k := range s.innerFolds {
		seconds += c.foldLosses(k)
	}
	for _, m := range s.methods {
		if m.Bound != nil {
			seconds += c.validation()
		}
		seconds += float64(m.needs.LeaveOuts) * c.leaveOutLosses()
		if m.needs.ErrorTerms {
			seconds += c.errorTerms()
		}
	}
	return seconds
}

// directCosts are those of one directFit.
type directCosts struct {
	shape
	patients float64
}

func (c directCosts) tuning() float64 {
	seconds := (3+c.outcomes)*c.sweep(c.patients) + c.shape.tuning(c)
	if c.blends() {
		seconds += c.blend()
	}
	return seconds
}

// blend takes one more Gram matrix, and for each outcome a pass over the data and a fit of every view in every scoring
// fold and on the whole set. A view's kernel costs about as much as a Gram matrix of viewFeatures features.
func (c directCosts) blend() float64 {
	n := c.samples
	kernels := shape{samples: n, features: math.Inf(1)} // always wide
	view := kernels.reduction(n*(scoringFolds-1)/scoringFolds) + gram(n, min(c.features, viewFeatures)) +
		(2*n*n+3*c.features)*perElement
	fits := float64((scoringFolds + 1) * len(blend.Views()))
	return gram(n, c.features) + c.outcomes*(n*c.features*perElement+fits*view)
}

const viewFeatures = 500

// blendBytes allows two kernels and a few vectors over the features for each view, and the screened features.
func blendBytes(n, features float64) float64 {
	return 8 * float64(len(blend.Views())) * (2*n*n + 6*features + n*min(features, viewFeatures))
}

// gram is the inner products of n samples.
func gram(n, features float64) float64 { return features * (n*n/2*perProduct + (n/3+8)*perElement) }

func (c directCosts) validation() float64 {
	paths := c.patients
	if c.calibrated {
		paths += c.samples
	}
	return c.outcomes * paths * c.points * 20 * perElement
}

func (c directCosts) innerFold(test float64) float64 {
	training := c.samples - test
	solving := c.reduction(training)
	if training < c.features && c.features < c.samples { // XᵀX is singular.
		solving = c.decomposition(c.samples)
	}
	return solving + c.sweep(0) + c.outcomes*c.sweep(test)
}

func (c directCosts) foldLosses(k int) float64 {
	return float64(k) * c.innerFold(c.samples/float64(k))
}

func (c directCosts) leaveOutLosses() float64 {
	return 2*c.sweep(c.pairs) + c.outcomes*c.sweep(c.samples) + c.large*c.innerFold(c.samples/c.groups)
}

func (c directCosts) errorTerms() float64 { return (4 + c.outcomes) * c.sweep(c.patients) }

// downdateCosts are those of a downdateFit.
type downdateCosts struct{ shape }

func (c downdateCosts) paths() float64 {
	return 4*c.sweep(c.pairs) + 4*c.outcomes*c.sweep(c.samples)
}

func (c downdateCosts) validation() float64 { return directCosts{c.shape, c.samples}.validation() }

func (c downdateCosts) foldLosses(k int) float64 {
	folds := float64(k)
	training := c.samples * (folds - 1) / folds
	r := c.rank(training)
	terms := min(r, 40)
	perPair := terms*(r+c.points)*perProduct + (1+c.outcomes)*c.points*perElement/2
	return folds*(c.decomposition(training)+c.paths()) + c.samples*training*perPair
}

func (c downdateCosts) leaveOutLosses() float64 {
	return c.coupled * (c.sweep(c.samples) + (3+c.outcomes)*c.pairs*c.points*perElement/2)
}

func (c downdateCosts) errorTerms() float64 { return 1.2 * c.coupled * c.sweep(c.samples) }
