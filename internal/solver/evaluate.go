package solver

import (
	"context"
	"errors"
	"math"
	"slices"

	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"
)

var errOverflow = errors.New("a prediction overflows, because one sample's values are vastly larger than " +
	"the spread of the others; correct that sample or take logarithms")

// Evaluate returns the in-sample and held-out evaluations of each outcome. For a held-out sample, every step is done
// again without its fold: scaling (unless that is Once), the baseline, tuning, and the way from score to prediction.
func (s Study) Evaluate(ctx context.Context, progress Progress) ([]Result, error) {
	p, err := newProblem(s, Data{})
	if err != nil || len(s.Outcomes) == 0 {
		return nil, err
	}
	if err := p.checkHoldingOut(); err != nil {
		return nil, err
	}
	costs := newCosts(s)
	return work.Run(ctx, p.Threads, work.NewMeter(progress, costs.total()), func(w *work.Worker) ([]Result, error) {
		return p.evaluate(w, costs)
	})
}

func (p *problem) evaluate(w *work.Worker, costs costs) ([]Result, error) {
	if err := p.measure(w); err != nil {
		return nil, err
	}
	measuring, mark := w.Clock.Seconds(work.SharedStage), w.Mark()
	whole, err := p.train(w, p.scaleWithout(w, nil), nil, nil)
	if err != nil {
		return nil, err
	}
	fitting := w.Clock.Seconds(work.SharedStage)
	w.Meter.Advance(costs.wholeFit())

	inSample := p.newSheet(p.samples(), 1)
	whole.predictOwnRows(w)
	if err := inSample.fill(w, whole, 0, outerFold{number: NoFold}, whole.rows); err != nil {
		return nil, err
	}
	w.Meter.Advance(costs.inSample())
	inSample.finish(w)

	heldOut := p.newSheet(p.samples(), len(p.outer))
	if p.Scaling == Once {
		w.Clock.Restart(fitting)
		err = p.leaveOutByDowndating(w, whole, heldOut, costs)
	} else {
		w.Clock.Restart(measuring)
		w.Release(mark)
		err = p.refitEachFold(w, heldOut, costs)
	}
	if err != nil {
		return nil, err
	}
	heldOut.finish(w)

	results := make([]Result, len(p.outcomes))
	for o := range results {
		results[o] = Result{InSample: inSample.evaluations[o], HeldOut: heldOut.evaluations[o]}
		if !results[o].InSample.finite() || !results[o].HeldOut.finite() {
			return nil, errOverflow
		}
	}
	w.Meter.Finish()
	return results, nil
}

func (p *problem) refitEachFold(w *work.Worker, heldOut sheet, costs costs) error {
	scaler, err := p.newFoldScaler(w, costs)
	if err != nil {
		return err
	}
	return w.Each(len(p.outer), func(w *work.Worker, f int) error {
		defer w.Meter.Advance(costs.fold())
		return heldOut.refit(w, scaler.scaled(w, f), f)
	})
}

// Predict trains on all analysed samples and predicts new patients, who have the study's features and covariates. The
// study has one outcome.
func (s Study) Predict(ctx context.Context, patients Data) (Evaluation, error) {
	p, err := newSingleProblem(s, patients)
	if err != nil {
		return Evaluation{}, err
	}
	return work.Run(ctx, p.Threads, nil, p.predict)
}

func (p *problem) predict(w *work.Worker) (Evaluation, error) {
	if err := p.measure(w); err != nil {
		return Evaluation{}, err
	}
	set, err := p.train(w, p.scaleWithout(w, nil), nil, p.newRows())
	if err != nil {
		return Evaluation{}, err
	}
	count := len(p.patients.X)
	sheet := p.newSheet(count, 1)
	if err := sheet.fill(w, set, 0, outerFold{number: NoFold}, indices.Sequence(count)); err != nil {
		return Evaluation{}, err
	}
	sheet.finish(w)
	if !sheet.evaluations[0].finite() {
		return Evaluation{}, errOverflow
	}
	return sheet.evaluations[0], nil
}

func (e Evaluation) finite() bool {
	for _, path := range e.Paths {
		if !allFinite(path.Intercept, path.Norm) || !allFinite(path.Fit...) || !allFinite(path.R...) {
			return false
		}
	}
	for _, method := range e.Methods {
		if slices.ContainsFunc(method.Selections, func(s Selection) bool { return !allFinite(s.Predicted) }) {
			return false
		}
	}
	return true
}

func allFinite(values ...float64) bool {
	for _, v := range values {
		if !(math.Abs(v) <= math.MaxFloat64) {
			return false
		}
	}
	return true
}
