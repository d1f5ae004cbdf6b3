package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"workbench/internal/covariate"
	"workbench/internal/kernel"
	"workbench/internal/outcome"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"
)

// Model is one linear predictor, in the units of Data.X and of the covariates:
//
//	Link(prediction) = Intercept + Σ Coefficient[j]·x[j] + Σ Covariates[k].Coefficient·value[k].
//
// A missing x[j] is Impute[j], and every x[j] is first brought within Lowest[j] and Highest[j].
type Model struct {
	Link outcome.Link
	// T is the penalty of ridge. It is NaN for a model that has no single one.
	T float64
	// Intercept is infinite if the training samples were all of one class, or had no event by the horizon.
	Intercept float64
	// ScoreSlope is what ridge's score was multiplied by; it is already in the coefficients. It is 1 for a number. It
	// is 0 if the method uses no features, or their held-out scores showed no signal, and then so is every Coefficient.
	ScoreSlope float64

	// These are by feature.
	Coefficient     []float64
	Impute          []float64
	Centre          []float64 // what the fit subtracted; 0 under Paper
	Scale           []float64 // the norm that it then divided by; 0 for a feature that is left out
	Lowest, Highest []float64 // the limits of clipping; infinite without it, and for a feature that is left out

	Covariates []CovariateTerm
}

// CovariateTerm is one coded column of the covariates. Its value is the covariate's number, or for a level 1 or 0, or
// else Fill.
type CovariateTerm struct {
	covariate.Term
	// Coefficient is for one unit of the value. It is the baseline's, plus the part that comes from taking what the
	// covariates explain out of the features.
	Coefficient float64
}

// Values returns what the model multiplies for one of some samples: its features, filled and clipped, and the value of
// each covariate term.
func (m Model) Values(samples Data, i int) (features, covariates []float64) {
	features = make([]float64, len(m.Coefficient))
	for j, x := range samples.X[i] {
		if math.IsNaN(x) {
			x = m.Impute[j]
		}
		features[j] = min(max(x, m.Lowest[j]), m.Highest[j])
	}
	for _, term := range m.Covariates {
		named := slices.IndexFunc(samples.Covariates, func(c covariate.Column) bool { return c.Name == term.Covariate })
		covariates = append(covariates, m.valueOf(term, samples.Covariates[named], i))
	}
	return features, covariates
}

func (m Model) valueOf(term CovariateTerm, column covariate.Column, i int) float64 {
	if !column.Categorical() {
		if math.IsNaN(column.Numbers[i]) {
			return term.Fill
		}
		return column.Numbers[i]
	}
	isTheirs := func(t CovariateTerm) bool { return t.Covariate == term.Covariate && t.Level == column.Levels[i] }
	switch {
	case isTheirs(term):
		return 1
	case slices.ContainsFunc(m.Covariates, isTheirs):
		return 0
	}
	return term.Fill
}

// Linear returns the linear predictor of one of some samples. Link.Inverse makes it the prediction.
func (m Model) Linear(samples Data, i int) float64 {
	features, covariates := m.Values(samples, i)
	linear := m.Intercept + kernel.Dot(m.Coefficient, features)
	for k, term := range m.Covariates {
		linear += term.Coefficient * covariates[k]
	}
	return linear
}

// ModelRequest names one method's fit on one training set.
type ModelRequest struct {
	Method string
	// T is the penalty. A method that selects one for each patient needs it. For the others 0 means their own choice,
	// and giving the stored one spares a plain study the tuning.
	T float64
	// HeldOut lists the samples of the fold or group that is left out. It is nil for the fit on all samples.
	HeldOut []int
}

// Model returns the linear model of a method that is a point on the path, or that uses no features. The study has one
// outcome. For blend, see [Study.ExplainBlend].
func (s Study) Model(ctx context.Context, request ModelRequest) (Model, error) {
	s.Settings.Methods = []string{request.Method}
	p, err := newSingleProblem(s, Data{})
	if err != nil {
		return Model{}, err
	}
	m := p.methods[0]
	switch {
	case m.needs.Blend:
		return Model{}, fmt.Errorf("%s is not one linear model; explain one patient, or choose another method", m.Name)
	case m.PerPatient && request.T == 0:
		return Model{}, fmt.Errorf("%s selects a penalty for each patient, so it is not one model; "+
			"name the penalty", m.Name)
	case request.T < 0 || !allFinite(request.T):
		return Model{}, fmt.Errorf("the penalty is %g; it must be positive and finite", request.T)
	}
	return work.Run(ctx, p.Threads, nil, func(w *work.Worker) (Model, error) {
		set, err := p.trainWithout(w, request.HeldOut, nil)
		if err != nil {
			return Model{}, err
		}
		model, err := set.modelOf(w, m, request.T)
		if err != nil {
			return Model{}, err
		}
		return model, model.checkFinite()
	})
}

// trainWithout is the first step of a call that needs one training set, scaled as the settings say.
func (p *problem) trainWithout(w *work.Worker, heldOut, patients []int) (*trainingSet, error) {
	rest := len(indices.Without(indices.Sequence(p.samples()), heldOut))
	if rest == 0 || rest+len(heldOut) != p.samples() {
		return nil, errors.New("the held-out samples must be some, but not all, of the analysed ones, each named once")
	}
	if err := p.measure(w); err != nil {
		return nil, err
	}
	if p.Scaling == Once {
		return p.train(w, p.scaleWithout(w, nil), heldOut, patients)
	}
	return p.train(w, p.scaleWithout(w, heldOut), heldOut, patients)
}

func (m Model) checkFinite() error {
	// Only a probability can have an infinite intercept, and then it is 0 or 1.
	lost := math.IsNaN(m.Intercept) || m.Link == outcome.Identity && !allFinite(m.Intercept)
	if lost || !allFinite(m.Coefficient...) {
		return errors.New("a coefficient overflows, because a feature barely varies on its scale; rescale that feature")
	}
	return nil
}

// modelOf returns a method's model at the penalty, or at its own choice if that is 0.
func (t *trainingSet) modelOf(w *work.Worker, m method, penalty float64) (Model, error) {
	link := outcome.Model{Link: outcome.Identity, Slope: 1}
	if penalty == 0 || t.baselines != nil || !m.needs.Paths {
		t.predictOwnRows(w)
		d, err := t.problem.decide(w, t, m)
		if err != nil {
			return Model{}, err
		}
		link = d.link
		choice := d.choices[0]
		switch {
		case !m.needs.Features():
			return t.modelWithoutFeatures(m, d)
		case choice.Index == NoPoint:
			return Model{}, fmt.Errorf("%s is not a point on the path, so it has no model; "+
				"choose another method", m.Name)
		case penalty == 0:
			penalty = t.grid[choice.Index]
		}
	}
	r := t.response(w, 0)
	if t.baselines == nil {
		link.Intercept = r.intercept
	}
	beta := t.coefficients(w, r, penalty)
	model := t.newModel(link, beta, t.covariateSlopes(w, beta))
	model.T = penalty
	return model, nil
}

// modelWithoutFeatures finds which of the two models without features a method follows, from what it predicted.
func (t *trainingSet) modelWithoutFeatures(m method, d decision) (Model, error) {
	follows := func(prediction func(patientCase) float64) bool {
		for i, choice := range d.choices {
			if !choice.Final || choice.Value != prediction(d.cases[i]) {
				return false
			}
		}
		return true
	}
	zeros := make([]float64, len(t.data.scaling.Factor))
	if follows(func(c patientCase) float64 { return c.average }) {
		link := outcome.Model{Link: d.link.Link, Intercept: d.link.Link.Apply(d.cases[0].average)}
		return t.featureModel(link, zeros), nil
	}
	if follows(func(c patientCase) float64 { return c.baseline }) {
		return t.newModel(d.link, zeros, nil), nil
	}
	return Model{}, fmt.Errorf("%s is not a linear model; choose another method", m.Name)
}

// covariateSlopes returns the slope of the score in each coded covariate. The score is zᵀβ less what the covariates
// explain of Xβ on the training rows, so these are the least-squares coefficients of −Xβ.
func (t *trainingSet) covariateSlopes(w *work.Worker, beta []float64) []float64 {
	if len(t.coding.Terms()) == 0 {
		return nil
	}
	negated := w.Floats(t.problem.samples())
	for _, i := range t.rows {
		for j, b := range beta {
			negated[i] -= b * t.data.scaling.Scaled(t.data.values[i], j)
		}
	}
	return t.layout.Coefficients(w, t.layout.Split(w, negated))
}

// newModel writes link.Intercept + η + link.Slope·score in the input's units, given the slopes of the score in the
// scaled features and in the coded covariates. The second may be nil for zeros.
func (t *trainingSet) newModel(link outcome.Model, featureSlopes, covariateSlopes []float64) Model {
	m := t.featureModel(link, featureSlopes)
	for k, term := range t.coding.Terms() {
		coefficient := t.baselines[0].Coefficients[k]
		if covariateSlopes != nil {
			coefficient += link.Slope * covariateSlopes[k]
		}
		if term.Scale > 0 {
			coefficient /= term.Scale
		} else {
			coefficient = 0
		}
		m.Covariates = append(m.Covariates, CovariateTerm{term, coefficient})
		m.Intercept -= coefficient * term.Centre
	}
	return m
}

// featureModel is newModel without the covariates.
func (t *trainingSet) featureModel(link outcome.Model, slopes []float64) Model {
	scaling, features := t.data.scaling, len(slopes)
	m := Model{
		Link: link.Link, T: math.NaN(), ScoreSlope: link.Slope,
		Coefficient: make([]float64, features), Impute: slices.Clone(scaling.Mean), Centre: t.centre(),
		Scale: make([]float64, features), Lowest: make([]float64, features), Highest: make([]float64, features),
	}
	for j, factor := range scaling.Factor {
		m.Lowest[j], m.Highest[j] = scaling.Limits(j, t.problem.Clip)
		if factor > 0 {
			m.Scale[j] = 1 / factor
		}
		if factor > 0 && link.Slope != 0 {
			m.Coefficient[j] = link.Slope * slopes[j] * factor
		}
	}
	m.Intercept = link.Intercept - kernel.Dot(m.Coefficient, m.Centre)
	return m
}

// centre returns the mean of each feature over the training rows, or zeros without an intercept. Under Once that is not
// the mean of the scaling.
func (t *trainingSet) centre() []float64 {
	fill := t.data.scaling.Mean
	centre := make([]float64, len(fill))
	if !t.intercept {
		return centre
	}
	for _, i := range t.rows {
		for j, x := range t.data.values[i] {
			if !math.IsNaN(x) {
				centre[j] += x - fill[j]
			}
		}
	}
	kernel.Scale(1/float64(len(t.rows)), centre, centre)
	kernel.Axpy(1, fill, centre)
	return centre
}
