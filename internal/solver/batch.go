package solver

import (
	"slices"

	"workbench/internal/solver/tune"
	"workbench/internal/solver/work"
)

// fitted is some patients, each with a training set. It answers what a rule may ask of those sets, for every outcome
// at once, whether they are refitted or reached by downdating.
type fitted interface {
	// paths returns the paths and the training means of y, by outcome and patient.
	paths(w *work.Worker) ([][]Path, [][]float64)
	// foldLosses returns the summed loss over the inner folds.
	foldLosses(w *work.Worker, folds folding) (curves, error)
	// leaveOutLosses returns the summed loss of leaving out one group at a time.
	leaveOutLosses(w *work.Worker, loss lossFunc) (curves, error)
	// errorTerms passes each patient's terms to use, possibly from several goroutines. The pilot fits are at the given
	// grid points.
	errorTerms(w *work.Worker, pilots [][]int, use termsReceiver) error
}

type termsReceiver func(outcome, patient int, terms tune.ErrorTerms)

// curves gives a value at each grid point, from the training set of a patient.
type curves func(outcome, patient int) []float64

// batch shows a fitted to a rule, as a tune.Batch. It numbers the patients of the first outcome, then those of the
// second, and so on.
//
// A rule's own time is divided by the number of outcomes, so that the clock shows what one would take alone. The
// questions that it asks are timed in full again, since their work is shared.
type batch struct {
	problem  *problem
	worker   *work.Worker
	fit      fitted
	paths    [][]Path    // by outcome and patient
	averages [][]float64 // likewise
}

// choose runs a method's rule, and returns its choices by outcome and patient.
func (b *batch) choose(method tune.Method) ([][]tune.Choice, error) {
	defer b.worker.Release(b.worker.Mark())
	restore := b.worker.Clock.Weigh(1 / float64(len(b.paths)))
	defer restore()
	choices, err := method.Rule(b)
	if err != nil {
		return nil, err
	}
	return slices.Collect(slices.Chunk(choices, b.patients())), nil
}

// patients returns how many there are for each outcome.
func (b *batch) patients() int { return len(b.paths[0]) }

func (b *batch) Size() int { return len(b.paths) * b.patients() }

func (b *batch) Grid() []float64 { return b.problem.Grid }

func (b *batch) Path(i int) Path { return b.paths[i/b.patients()][i%b.patients()] }

func (b *batch) Average(i int) float64 { return b.averages[i/b.patients()][i%b.patients()] }

func (b *batch) FoldLosses(folds int) (tune.Curves, error) {
	restore := b.worker.Clock.Weigh(1)
	defer restore()
	losses, err := b.fit.foldLosses(b.worker, b.problem.innerFolds(folds))
	return b.renumber(losses), err
}

func (b *batch) LeaveOutLosses(loss Loss) (tune.Curves, error) {
	restore := b.worker.Clock.Weigh(1)
	defer restore()
	if loss == tune.Configured {
		loss = b.problem.Loss
	}
	losses, err := b.fit.leaveOutLosses(b.worker, lossOf(loss))
	return b.renumber(losses), err
}

func (b *batch) ErrorTerms(pilots []int, use func(patient int, terms tune.ErrorTerms)) error {
	restore := b.worker.Clock.Weigh(1)
	defer restore()
	byOutcome := slices.Collect(slices.Chunk(pilots, b.patients()))
	return b.fit.errorTerms(b.worker, byOutcome, func(outcome, patient int, terms tune.ErrorTerms) {
		use(outcome*b.patients()+patient, terms)
	})
}

func (b *batch) renumber(c curves) tune.Curves {
	return func(i int) []float64 { return c(i/b.patients(), i%b.patients()) }
}

// runMethods stores what patient i of the fit gets at places[i] of each outcome's evaluation. It passes over an
// empty evaluation.
func (p *problem) runMethods(w *work.Worker, fit fitted, places []int, evaluations []Evaluation) error {
	if len(places) == 0 {
		return nil
	}
	defer w.Clock.Enter(work.SharedStage)
	b := &batch{problem: p, worker: w, fit: fit}
	b.paths, b.averages = fit.paths(w)
	for m, method := range p.methods {
		if err := w.Err(); err != nil {
			return err
		}
		w.Clock.Enter(method.Name)
		choices, err := b.choose(method.Method)
		if err != nil {
			return err
		}
		w.EachOutcome(len(evaluations), func(o int) {
			if evaluations[o].Paths == nil {
				return
			}
			for i, choice := range choices[o] {
				evaluations[o].Methods[m].Selections[places[i]] = selection(choice, b.paths[o][i])
			}
		})
	}
	for o, e := range evaluations {
		if e.Paths != nil {
			for i, place := range places {
				e.Paths[place] = b.paths[o][i]
			}
		}
	}
	return w.Err()
}

func selection(choice tune.Choice, path Path) Selection {
	if choice.Final {
		return Selection{Index: NoPoint, Predicted: choice.Value}
	}
	return Selection{Index: choice.Index, Predicted: path.Intercept + choice.Fit(path)}
}
