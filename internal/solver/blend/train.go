package blend

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/system"
	"workbench/internal/solver/work"
)

const noFold = -1

// relativePenalties are the values of g, five to a decade from 1e-4 to 1e3.
var relativePenalties = func() []float64 {
	values := make([]float64, 36)
	for k := range values {
		values[k] = math.Pow(10, float64(k-20)/5)
	}
	return values
}()

// Weight is what a training set makes of one view.
type Weight struct {
	View   string
	Weight float64 // its share of the score; the shares are not negative, and sum to 1
	G      float64 // its penalty, as a multiple of the mean diagonal of its kernel
}

// Fit is a blend trained on one outcome. Its fields may be kept, but its methods need the worker's scratch memory as
// Train left it.
type Fit struct {
	Weights []Weight  // in the order of Views
	Scores  []float64 // by target
	HeldOut []float64 // by training row, its score from the inner fold that held it out

	set   *Set
	whole system.Fit
	parts []part
}

// part is a view with a share above 0, fitted on the whole training set. Its score for a patient z is f(z) less what
// the covariates explain of f on the training rows, where f(z) = Σ αᵢ·K(z, xᵢ).
type part struct {
	view   int
	linear weighted
	kernel system.Products
	width  float64   // the mean squared distance under the view's weights
	alpha  []float64 // by training row, times the view's share
	f      []float64 // by row of the set
	scores []float64 // by target
}

// Train fits a working outcome, which has a value for each training row.
func (s *Set) Train(w *work.Worker, working []float64) (*Fit, error) {
	sums, err := s.sumByFold(w, working)
	if err != nil {
		return nil, err
	}
	fit := &Fit{set: s, Scores: make([]float64, len(s.targets)), HeldOut: make([]float64, s.size)}
	if err := fit.weighViews(w, sums); err != nil {
		return nil, err
	}
	rows := indices.Sequence(s.size)
	fit.whole, err = system.NewFit(rows, s.targets, s.covariates)
	if err != nil {
		return nil, err
	}
	kernels := s.newKernels(len(s.values), sums.correlations(w, rows, noFold))
	rest := fit.whole.SplitWorking(w, working).Rest
	for v, weight := range fit.Weights {
		if weight.Weight > 0 {
			p := fit.fitView(w, v, kernels.under(w, views[v].weighting), rest)
			kernel.Axpy(1, p.scores, fit.Scores)
			fit.parts = append(fit.parts, p)
		}
	}
	return fit, w.Err()
}

// innerScores holds what the inner folds make of the training rows that they hold out.
type innerScores struct {
	wanted []float64       // by row, the working outcome less what the covariates explain
	byView []kernel.Matrix // by row and g
}

// weighViews sets Weights and HeldOut from the inner folds.
func (f *Fit) weighViews(w *work.Worker, sums foldSums) error {
	defer w.Release(w.Mark())
	n := f.set.size
	inner := innerScores{wanted: w.Floats(n)}
	for range views {
		inner.byView = append(inner.byView, w.Zeros(n, len(relativePenalties)))
	}
	err := w.Each(len(f.set.folds), func(w *work.Worker, fold int) error { return inner.addFold(w, sums, fold) })
	if err != nil {
		return err
	}
	scores, errors := w.Matrix(len(views), n), w.Matrix(len(views), n)
	for v, view := range views {
		best := inner.bestPenalty(w, v)
		f.Weights = append(f.Weights, Weight{View: view.Name, G: relativePenalties[best]})
		for i, wanted := range inner.wanted {
			scores.Set(v, i, inner.byView[v].At(i, best))
			errors.Set(v, i, wanted-scores.At(v, i))
		}
	}
	for v, share := range stack(errors) {
		f.Weights[v].Weight = share
		kernel.Axpy(share, scores.Row(v), f.HeldOut)
	}
	return nil
}

// addFold scores one fold's rows by a fit on the others. Without others it leaves their scores and errors at 0.
func (s innerScores) addFold(w *work.Worker, sums foldSums, fold int) error {
	set := sums.set
	test := set.folds[fold]
	rows := indices.Without(indices.Sequence(set.size), test)
	if len(rows) == 0 {
		return nil
	}
	fit, err := system.NewFit(rows, test, set.covariates)
	if err != nil {
		return err
	}
	e := fit.SplitWorking(w, sums.working)
	for k, i := range test {
		s.wanted[i] = sums.working[i] - e.Explained[k]
	}
	kernels := set.newKernels(set.size, sums.correlations(w, rows, fold))
	for v, view := range views {
		products := kernels.under(w, view.weighting).products
		mark := w.Mark()
		if view.Similar {
			products = similarities(w, products, set.size, meanSquaredDistance(w, products, rows))
		}
		sys := system.Wide(w, products, fit)
		if !sys.Exhausted() {
			penalties := w.Floats(len(relativePenalties))
			kernel.Scale(sys.Matrix.Trace()/float64(len(rows)), relativePenalties, penalties)
			scores := sys.Predict(w, e.Rest, penalties)
			for k, i := range test {
				copy(s.byView[v].Row(i), scores.Row(k))
			}
		}
		w.Release(mark)
	}
	return nil
}

// bestPenalty returns the index of the g with the least squared error, the smaller in a tie.
func (s innerScores) bestPenalty(w *work.Worker, view int) int {
	squares := w.Floats(len(relativePenalties))
	for i, wanted := range s.wanted {
		for k, score := range s.byView[view].Row(i) {
			squares[k] += (wanted - score) * (wanted - score)
		}
	}
	return floats.MinIdx(squares)
}

// fitView solves (K̃ + tI)α = rest on the whole training set.
func (f *Fit) fitView(w *work.Worker, view int, linear weighted, rest []float64) part {
	set, weight := f.set, f.Weights[view]
	p := part{view: view, linear: linear, kernel: linear.products, alpha: w.Floats(set.size)}
	p.width = meanSquaredDistance(w, linear.products, f.whole.Rows)
	if views[view].Similar {
		p.kernel = similarities(w, linear.products, len(set.values), p.width)
	}
	mark := w.Mark()
	sys := system.Wide(w, p.kernel, f.whole.WithoutTargets())
	if !sys.Exhausted() {
		penalty := weight.G * sys.Matrix.Trace() / float64(set.size)
		// The solution has no part along the intercept or the covariates, but for rounding, which K would magnify.
		alpha := f.whole.Split(w, sys.Solve(w, rest, []float64{penalty}).Row(0)).Rest
		kernel.Scale(weight.Weight, alpha, p.alpha)
	}
	w.Release(mark)
	p.f, p.scores = w.Floats(len(set.values)), w.Floats(len(set.targets))
	for i := range p.f {
		p.f[i] = kernel.Dot(p.alpha, p.kernel.Cross.Row(i))
	}
	for k, explained := range f.whole.Split(w, p.f).Explained {
		p.scores[k] = p.f[set.targets[k]] - explained
	}
	return p
}
