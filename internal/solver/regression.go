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
	outcomes   [][]float64 // by outcome and sample
	losses     []lossFunc  // by outcome, what inner folds sum
	blockLimit int         // the size of the largest group that is left out by formula
}

func (p *problem) newRegression(data *scaledData) *regression {
	r := &regression{data: data, grid: p.Grid, intercept: p.intercept, outcomes: p.outcomes, blockLimit: p.blockLimit}
	for range p.outcomes {
		r.losses = append(r.losses, lossOf(p.Loss))
	}
	return r
}

func (r *regression) system(w *work.Worker, rows, targets []int) system.System {
	return r.data.system(w, system.Fit{Rows: rows, Targets: targets, Intercept: r.intercept})
}

// response is one outcome on the rows of a fit.
type response struct {
	mean, intercept float64
	y               []float64 // less the intercept
	w               []float64 // Uᵀy, where the fit has a spectrum
}

func (r *regression) responseOn(w *work.Worker, rows []int, outcome int) response {
	on := response{y: w.Floats(len(rows))}
	gather := func() {
		for k, i := range rows {
			on.y[k] = r.outcomes[outcome][i]
		}
	}
	gather()
	on.mean = kernel.Centre(on.y)
	if r.intercept {
		on.intercept = on.mean
	} else {
		gather()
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
