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

// Evaluate returns the in-sample and leave-one-out evaluations of each outcome,
// outcomes[o][sample]. They share every Gram matrix and decomposition, and each
// gets the numbers that it would get alone.
func Evaluate(ctx context.Context, data Data, outcomes [][]float64, s Settings, progress Progress) ([]Result, error) {
	p, err := newProblem(data, outcomes, nil, s)
	if err != nil || len(outcomes) == 0 {
		return nil, err
	}
	if len(p.groups) < 2 {
		return nil, errors.New("all samples are in one group, so none can be held out; group by another column")
	}
	costs := newCosts(data, len(outcomes), p.Settings)
	return work.Run(ctx, p.Threads, work.NewMeter(progress, costs.total()), func(w *work.Worker) ([]Result, error) {
		return p.evaluate(w, costs)
	})
}

func (p *problem) evaluate(w *work.Worker, costs costs) ([]Result, error) {
	if err := p.measure(w); err != nil {
		return nil, err
	}
	measuring := w.Clock.Seconds(work.SharedStage)
	whole, err := p.newRegression(p.scaleWithout(w, nil)).fit(w, p.groups, nil)
	if err != nil {
		return nil, err
	}
	fitting := w.Clock.Seconds(work.SharedStage)
	w.Meter.Advance(costs.wholeFit())

	inSample := p.newEvaluations(len(p.x))
	whole.patients = whole.ownProjections(w)
	if err := p.runMethods(w, whole, whole.rows, inSample); err != nil {
		return nil, err
	}
	w.Meter.Advance(costs.direct.tuning())
	p.setSeconds(w, inSample)

	heldOut := p.newEvaluations(len(p.x))
	if p.Scaling == Once {
		w.Clock.Restart(fitting)
		err = p.leaveOutByDowndating(w, whole, heldOut, costs)
	} else {
		w.Clock.Restart(measuring)
		err = p.leaveOutPerFold(w, heldOut, costs)
	}
	if err != nil {
		return nil, err
	}
	p.setSeconds(w, heldOut)

	results := make([]Result, len(p.outcomes))
	for o := range results {
		if !inSample[o].finite() || !heldOut[o].finite() {
			return nil, errOverflow
		}
		results[o] = Result{inSample[o], heldOut[o]}
	}
	w.Meter.Finish()
	return results, nil
}

func (p *problem) leaveOutPerFold(w *work.Worker, evaluations []Evaluation, costs costs) error {
	return w.Each(len(p.groups), func(w *work.Worker, g int) error {
		defer w.Meter.Advance(costs.fold())
		return p.refit(w, p.newRegression(p.scaleWithout(w, p.groups[g])), g, evaluations)
	})
}

// refit trains without group g, and runs the methods for its samples.
func (p *problem) refit(w *work.Worker, r *regression, g int, evaluations []Evaluation) error {
	fit, err := r.fit(w, slices.Concat(p.groups[:g], p.groups[g+1:]), p.groups[g])
	if err != nil {
		return err
	}
	return p.runMethods(w, fit, p.groups[g], evaluations)
}

// Predict trains on all of data and predicts the patients, whose features are
// those of data.X and may be NaN.
func Predict(ctx context.Context, data Data, y []float64, patients [][]float64, s Settings) (Evaluation, error) {
	p, err := newProblem(data, [][]float64{y}, patients, s)
	if err != nil {
		return Evaluation{}, err
	}
	return work.Run(ctx, p.Threads, nil, p.predict)
}

func (p *problem) predict(w *work.Worker) (Evaluation, error) {
	if err := p.measure(w); err != nil {
		return Evaluation{}, err
	}
	newRows := indices.Sequence(len(p.x) + len(p.patients))[len(p.x):]
	fit, err := p.newRegression(p.scaleWithout(w, nil)).fit(w, p.groups, newRows)
	if err != nil {
		return Evaluation{}, err
	}
	evaluations := p.newEvaluations(len(p.patients))
	if err := p.runMethods(w, fit, indices.Sequence(len(p.patients)), evaluations); err != nil {
		return Evaluation{}, err
	}
	if !evaluations[0].finite() {
		return Evaluation{}, errOverflow
	}
	p.setSeconds(w, evaluations)
	return evaluations[0], nil
}

// newEvaluations returns room for the answers of each outcome.
func (p *problem) newEvaluations(patients int) []Evaluation {
	evaluations := make([]Evaluation, len(p.outcomes))
	for o := range evaluations {
		e := &evaluations[o]
		e.Paths = make([]Path, patients)
		for _, name := range p.Methods {
			e.Methods = append(e.Methods, MethodResult{Method: name, Selections: make([]Selection, patients)})
		}
	}
	return evaluations
}

// setSeconds gives each method its own time, plus the shared work if it needs the features.
func (p *problem) setSeconds(w *work.Worker, evaluations []Evaluation) {
	shared := w.Clock.Seconds(work.SharedStage)
	for m, method := range p.methods {
		seconds := w.Clock.Seconds(method.Name)
		if method.needs.Features() {
			seconds += shared
		}
		for _, e := range evaluations {
			e.Methods[m].Seconds = seconds
		}
	}
}

func (e Evaluation) finite() bool {
	for _, path := range e.Paths {
		if !allFinite(path.Intercept, path.Norm) || !allFinite(path.Fit...) || !allFinite(path.R...) {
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
