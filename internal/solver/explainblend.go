package solver

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"workbench/internal/solver/blend"
	"workbench/internal/solver/work"
)

// BlendExplanation takes one patient's prediction by blend apart:
//
//	Local.Link(Predicted) = Local.Linear(the patient) + Remainder.
type BlendExplanation struct {
	Predicted float64
	Score     float64     // which Local.ScoreSlope multiplies
	Views     []ViewShare // in the order of blend.Views
	// Slopes has the slope of the score in each feature, in the units of Data.X, at the patient's filled and clipped
	// values.
	Slopes []float64
	// Local is the linear model with those slopes, whose score is 0 for a patient at the training mean.
	Local Model
	// Remainder is what Local misses. It is 0 but for rounding, unless a similar view has weight.
	Remainder float64
	// Neighbours lists all training samples, the most alike first.
	Neighbours []Neighbour
}

// ViewShare is one view's part in a patient's score.
type ViewShare struct {
	blend.Weight
	Share float64 // the view's own score times its weight; the shares sum to the score
}

// Neighbour is a training sample, and how like the patient it is in the features that the blend weighs.
type Neighbour struct {
	Sample   int
	Likeness float64 // 1 is identical, and about 0.37 is typical of two training samples
}

// ExplainBlend explains blend's prediction for one of some samples, which may be the study's own Data or new patients.
// The fit leaves out the analysed samples in heldOut, which is nil for the fit on all. The study has one outcome.
func (s Study) ExplainBlend(ctx context.Context, heldOut []int, samples Data, i int) (BlendExplanation, error) {
	if i < 0 || i >= len(samples.X) {
		return BlendExplanation{}, fmt.Errorf("there is no sample %d among %d; count them from 0", i, len(samples.X))
	}
	if err := checkCovariates(samples.Covariates, len(samples.X)); err != nil {
		return BlendExplanation{}, err
	}
	s.Settings.Methods = []string{"blend"}
	p, err := newSingleProblem(s, samples.only(i))
	if err != nil {
		return BlendExplanation{}, err
	}
	return work.Run(ctx, p.Threads, nil, func(w *work.Worker) (BlendExplanation, error) {
		set, err := p.trainWithout(w, heldOut, p.newRows())
		if err != nil {
			return BlendExplanation{}, err
		}
		return set.explainBlend(w)
	})
}

// only returns the features and covariates of one sample.
func (d Data) only(i int) Data {
	one := Data{X: d.X[i : i+1]}
	for _, column := range d.Covariates {
		if column.Categorical() {
			column.Levels = column.Levels[i : i+1]
		} else {
			column.Numbers = column.Numbers[i : i+1]
		}
		one.Covariates = append(one.Covariates, column)
	}
	return one
}

// decideByBlend runs the study's only method, and keeps the scratch memory that the blend needs to explain itself.
func (t *trainingSet) decideByBlend(w *work.Worker) (*blend.Fit, decision, error) {
	fit, err := t.blendSet(w).Train(w, t.workingOutcome(0))
	if err != nil {
		return nil, decision{}, err
	}
	t.blends = []*blend.Fit{fit}
	d, err := t.problem.decide(w, t, t.problem.methods[0])
	return fit, d, err
}

func (t *trainingSet) explainBlend(w *work.Worker) (BlendExplanation, error) {
	fit, d, err := t.decideByBlend(w)
	if err != nil {
		return BlendExplanation{}, err
	}
	patient, link, slopes := d.cases[0], d.link, fit.Slopes(w, 0)
	if t.baselines == nil {
		link.Intercept = patient.Intercept
	}
	x := BlendExplanation{
		Predicted: link.Predict(patient.eta, fit.Scores[0]), Score: fit.Scores[0],
		Local: t.newModel(link, slopes, fit.CovariateSlopes(w)),
	}
	for j, factor := range t.data.scaling.Factor {
		x.Slopes = append(x.Slopes, slopes[j]*factor)
	}
	if allFinite(link.Intercept) {
		x.Remainder = link.Intercept + patient.eta + link.Slope*x.Score - x.Local.Linear(t.problem.patients, 0)
	}
	for v, share := range fit.Shares(0) {
		x.Views = append(x.Views, ViewShare{fit.Weights[v], share})
	}
	for k, likeness := range fit.Likeness(0) {
		x.Neighbours = append(x.Neighbours, Neighbour{t.rows[k], likeness})
	}
	slices.SortFunc(x.Neighbours, func(a, b Neighbour) int {
		return cmp.Or(cmp.Compare(b.Likeness, a.Likeness), a.Sample-b.Sample)
	})
	if !allFinite(x.Predicted) {
		return BlendExplanation{}, errOverflow
	}
	return x, x.Local.checkFinite()
}
