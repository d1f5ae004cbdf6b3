package solver

import (
	"workbench/internal/kernel"
	"workbench/internal/solver/system"
	"workbench/internal/solver/work"
)

// regression is ridge regression of some outcomes on scaled data, ready to be fitted on any of its rows.
type regression struct {
	data       *scaledData
	grid       []float64
	intercept  bool
	covariates [][]float64 // coded, by row of the data; nil for none
	outcomes   [][]float64 // by outcome and sample
	working    bool        // the outcomes are what a baseline left over
	losses     []lossFunc  // by outcome, what inner folds sum
	blockLimit int         // the size of the largest group that is left out by formula
}

func (r *regression) newFit(rows, targets []int) (system.Fit, error) {
	if !r.intercept {
		return system.Fit{Rows: rows, Targets: targets}, nil
	}
	return system.NewFit(rows, targets, r.covariates)
}

// system returns the system of a fit. If the covariates leave nothing of the features, all its scores are exactly 0.
func (r *regression) system(w *work.Worker, fit system.Fit) system.System {
	sys := r.data.system(w, fit)
	if r.working && sys.Exhausted() {
		sys.Matrix.Clear()
		sys.Targets.Clear()
		sys.Design.Clear()
	}
	return sys
}

// response is one outcome on the rows of a fit.
type response struct {
	mean, intercept float64
	y               []float64 // less what the intercept and the covariates explain
	explained       []float64 // by target of the fit, what they predict
	w               []float64 // Uᵀy, where the fit has a spectrum
}

func (r *regression) responseOn(w *work.Worker, fit system.Fit, outcome int) response {
	split := fit.Split
	if r.working {
		split = fit.SplitWorking
	}
	parts := split(w, r.outcomes[outcome])
	on := response{mean: parts.Mean, y: parts.Rest, explained: parts.Explained}
	if r.intercept {
		on.intercept = on.mean
	}
	return on
}

// lossFunc adds the loss of each error to its entry of total.
type lossFunc func(errors, total []float64)

func lossOf(loss Loss) lossFunc {
	if loss == Squared {
		return func(errors, total []float64) { kernel.MulAdd(errors, errors, total) }
	}
	return kernel.AddAbs
}
