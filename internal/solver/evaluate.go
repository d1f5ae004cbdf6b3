package solver

import (
	"context"
	"errors"
	"math"
	"slices"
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
	return supervise(ctx, p.Threads, &meter{report: progress, total: costs.total()}, func(w *worker) ([]Result, error) {
		return p.evaluate(w, costs)
	})
}

func (p *problem) evaluate(w *worker, costs costs) ([]Result, error) {
	if err := p.prepare(w); err != nil {
		return nil, err
	}
	preparing := w.clock.shared()
	whole, err := p.newFrame(w, nil).fit(w, p.groups, nil)
	if err != nil {
		return nil, err
	}
	fitting := w.clock.shared()
	w.meter.advance(costs.wholeFit())

	inSample := p.newEvaluations(len(p.x))
	whole.patients = whole.ownScores(w)
	if err := p.answer(w, whole, whole.rows, inSample); err != nil {
		return nil, err
	}
	w.meter.advance(costs.direct.tuning())
	p.setSeconds(w, inSample)

	heldOut := p.newEvaluations(len(p.x))
	if p.Scaling == Once {
		w.clock.restart(fitting)
		err = p.leaveOutOnce(w, whole, heldOut, costs)
	} else {
		w.clock.restart(preparing)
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
	w.meter.finish()
	return results, nil
}

func (p *problem) leaveOutPerFold(w *worker, evaluations []Evaluation, costs costs) error {
	return w.each(len(p.groups), func(w *worker, g int) error {
		defer w.meter.advance(costs.fold())
		return p.newFrame(w, p.groups[g]).refit(w, g, evaluations)
	})
}

// refit trains without group g, and answers for its samples.
func (f *frame) refit(w *worker, g int, evaluations []Evaluation) error {
	fit, err := f.fit(w, slices.Concat(f.groups[:g], f.groups[g+1:]), f.groups[g])
	if err != nil {
		return err
	}
	return f.answer(w, fit, f.groups[g], evaluations)
}

// Predict trains on all of data and predicts the patients, whose features are
// those of data.X and may be NaN.
func Predict(ctx context.Context, data Data, y []float64, patients [][]float64, s Settings) (Evaluation, error) {
	p, err := newProblem(data, [][]float64{y}, patients, s)
	if err != nil {
		return Evaluation{}, err
	}
	return supervise(ctx, p.Threads, &meter{}, p.predict)
}

func (p *problem) predict(w *worker) (Evaluation, error) {
	if err := p.prepare(w); err != nil {
		return Evaluation{}, err
	}
	fit, err := p.newFrame(w, nil).fit(w, p.groups, sequence(len(p.x) + len(p.patients))[len(p.x):])
	if err != nil {
		return Evaluation{}, err
	}
	evaluations := p.newEvaluations(len(p.patients))
	if err := p.answer(w, fit, sequence(len(p.patients)), evaluations); err != nil {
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

// answer runs every method, and stores what patient i of the fit gets at
// places[i] of each outcome's evaluation. It passes over an empty evaluation.
func (p *problem) answer(w *worker, fit fitted, places []int, evaluations []Evaluation) error {
	defer w.clock.enter(fitStage)
	paths, means := fit.paths(w)
	for m, method := range p.methods {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		w.clock.enter(p.Methods[m])
		mark := w.inUse
		chosen, err := method.choose(w, &batch{fit, p.Settings, paths})
		w.release(mark)
		if err != nil {
			return err
		}
		w.eachOutcome(len(evaluations), func(o int) {
			if evaluations[o].Paths == nil {
				return
			}
			for i, index := range chosen[o] {
				selection := Selection{Index: index, Predicted: means[o][i]}
				if index != NoPoint {
					selection.Predicted = paths[o][i].Intercept + paths[o][i].Fit[index]
				}
				evaluations[o].Methods[m].Selections[places[i]] = selection
			}
		})
	}
	for o, e := range evaluations {
		if e.Paths != nil {
			for i, place := range places {
				e.Paths[place] = paths[o][i]
			}
		}
	}
	return w.ctx.Err()
}

func (p *problem) setSeconds(w *worker, evaluations []Evaluation) {
	shared := w.clock.shared()
	for m, method := range p.methods {
		seconds := w.clock.seconds[p.Methods[m]]
		if !method.pathless {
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
