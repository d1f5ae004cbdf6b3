package solver

import (
	"workbench/internal/covariate"
	"workbench/internal/outcome"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"
)

// baseline is the classical model of one outcome on one training set.
type baseline struct {
	outcome.Baseline
	kind     outcome.Kind
	observed outcome.Observations // of the training rows
	average  float64              // the prediction of the same model without covariates
	additive bool                 // the score is added to the baseline's prediction as it is
}

// codeCovariates fits the covariates' coding on the rows, and applies it to all samples and new patients.
func (p *problem) codeCovariates(rows []int) (covariate.Coding, [][]float64) {
	coding := covariate.Fit(p.data.Covariates, rows)
	coded := coding.Apply(p.data.Covariates, indices.Sequence(p.samples()))
	return coding, append(coded, coding.Apply(p.patients.Covariates, indices.Sequence(len(p.patients.X)))...)
}

// fitBaselines fits each outcome on the coded covariates of the rows.
func (p *problem) fitBaselines(w *work.Worker, rows []int, coded [][]float64) ([]baseline, error) {
	restore := w.Clock.Weigh(1 / float64(len(p.outcomes)))
	defer restore()
	baselines, columns := make([]baseline, len(p.outcomes)), indices.Pick(coded, rows)
	for o, y := range p.outcomes {
		b := baseline{kind: y.Kind, observed: y.Subset(rows), additive: !y.Kind.Traits().NeedsHeldOutScores}
		var err error
		b.Baseline, err = y.Kind.FitBaseline(b.observed, nil)
		if err != nil {
			return nil, err
		}
		b.average = b.Predict(0, 0)
		if len(p.data.Covariates) > 0 {
			b.Baseline, err = y.Kind.FitBaseline(b.observed, columns)
			if err != nil {
				return nil, err
			}
		}
		baselines[o] = b
	}
	return baselines, nil
}

// workingBySample spreads the working outcome of the rows over all samples. The others get 0, which no fit reads.
func (b baseline) workingBySample(rows []int, samples int) []float64 {
	working := make([]float64, samples)
	for k, i := range rows {
		working[i] = b.Working[k]
	}
	return working
}
