package solver

import (
	"slices"

	"workbench/internal/outcome"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/tune"
	"workbench/internal/solver/work"
)

// fitted is some patients, each with a training set. It answers what a rule may ask of those sets, for every outcome
// at once, whether they are refitted or reached by downdating.
type fitted interface {
	// cases returns what is known before any tuning, by outcome and patient.
	cases(w *work.Worker) ([][]patientCase, error)
	// foldLosses returns the summed loss over the inner folds.
	foldLosses(w *work.Worker, folds folding) (curves, error)
	// leaveOutLosses returns the summed loss of leaving out one group at a time.
	leaveOutLosses(w *work.Worker, loss lossFunc) (curves, error)
	// errorTerms passes each patient's terms to use, possibly from several goroutines. The pilot fits are at the given
	// grid points.
	errorTerms(w *work.Worker, pilots [][]int, use termsReceiver) error
	// blendedScores returns blend's scores for the patients of each outcome in turn.
	blendedScores(w *work.Worker) ([]float64, error)
	// links returns, by outcome, the model that turns a method's scores into predictions. It is nil in a plain study.
	links(w *work.Worker, m method) ([]outcome.Model, error)
}

// patientCase is one patient under one outcome.
type patientCase struct {
	Path
	average  float64 // the prediction from the training outcomes alone
	baseline float64 // the prediction from the covariates
	eta      float64 // the covariates' part of the linear predictor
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
	problem *problem
	worker  *work.Worker
	fit     fitted
	cases   [][]patientCase // by outcome and patient
}

func (p *problem) newBatch(w *work.Worker, fit fitted) (*batch, error) {
	cases, err := fit.cases(w)
	return &batch{p, w, fit, cases}, err
}

// choose runs a method's rule, and returns its choices by outcome and patient.
func (b *batch) choose(m method) ([][]tune.Choice, error) {
	if err := b.worker.Err(); err != nil {
		return nil, err
	}
	defer b.worker.Release(b.worker.Mark())
	restore := b.worker.Clock.Weigh(1 / float64(len(b.cases)))
	defer restore()
	choices, err := m.Rule(b)
	if err != nil {
		return nil, err
	}
	return slices.Collect(slices.Chunk(choices, b.patients())), nil
}

// patients returns how many there are for each outcome.
func (b *batch) patients() int { return len(b.cases[0]) }

func (b *batch) Size() int { return len(b.cases) * b.patients() }

func (b *batch) Grid() []float64 { return b.problem.Grid }

func (b *batch) at(i int) *patientCase { return &b.cases[i/b.patients()][i%b.patients()] }

func (b *batch) Path(i int) Path { return b.at(i).Path }

func (b *batch) Average(i int) float64 { return b.at(i).average }

func (b *batch) Baseline(i int) float64 { return b.at(i).baseline }

func (b *batch) BlendedScores() ([]float64, error) {
	restore := b.worker.Clock.Weigh(1)
	defer restore()
	return b.fit.blendedScores(b.worker)
}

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

// selections runs a method to the end, and returns its answers by outcome and patient.
func (b *batch) selections(m method) ([][]Selection, error) {
	choices, err := b.choose(m)
	if err != nil {
		return nil, err
	}
	links, err := b.fit.links(b.worker, m)
	if err != nil {
		return nil, err
	}
	selections := indices.Table[Selection](len(b.cases), b.patients())
	b.worker.EachOutcome(len(selections), func(o int) {
		additive := !b.problem.calibrated || !b.problem.outcomes[o].Kind.Traits().NeedsHeldOutScores
		for i, choice := range choices[o] {
			c, selection := b.cases[o][i], Selection{Index: choice.Index}
			switch {
			case choice.Final:
				selection.Predicted = choice.Value
			case additive:
				selection.Predicted = c.Intercept + choice.Fit(c.Path)
			default:
				selection.Predicted = links[o].Predict(c.eta, choice.Fit(c.Path))
			}
			selections[o][i] = selection
		}
	})
	return selections, nil
}

// decision is what one method makes of the patients of a study's only outcome.
type decision struct {
	cases   []patientCase
	choices []tune.Choice
	link    outcome.Model // in a plain study its Intercept is 0, as each path has its own
}

func (p *problem) decide(w *work.Worker, fit fitted, m method) (decision, error) {
	b, err := p.newBatch(w, fit)
	if err != nil {
		return decision{}, err
	}
	choices, err := b.choose(m)
	if err != nil {
		return decision{}, err
	}
	d := decision{b.cases[0], choices[0], outcome.Model{Link: outcome.Identity, Slope: 1}}
	links, err := fit.links(w, m)
	if links != nil {
		d.link = links[0]
	}
	return d, err
}
