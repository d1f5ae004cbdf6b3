package solver

import (
	"slices"

	"workbench/internal/covariate"
	"workbench/internal/kernel"
	"workbench/internal/outcome"
	"workbench/internal/solver/blend"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/tune"
	"workbench/internal/solver/work"
)

// trainingSet is all the steps on one set of samples: the baselines, ridge on what they leave over, and the way from a
// score to a prediction. It is a fitted whose patients all have this training set.
type trainingSet struct {
	*directFit
	problem   *problem
	patients  []int // as rows of the scaled data
	coding    covariate.Coding
	baselines []baseline // by outcome; nil in a plain study

	// A rule may be run twice, and several may ask the same, so these answers are kept.
	foldCurves  map[int]curves  // by the number of folds
	innerScores []kernel.Matrix // by outcome, then by sample and t: from the scoring folds, in a calibrated study
	blends      []*blend.Fit    // by outcome
}

// train fits on all samples but heldOut, and predicts the patients, which are rows of the scaled data.
func (p *problem) train(w *work.Worker, data *scaledData, heldOut, patients []int) (*trainingSet, error) {
	groups := p.groupsWithout(heldOut)
	rows := slices.Concat(groups...)
	t := &trainingSet{problem: p, patients: patients, foldCurves: map[int]curves{}}
	r, err := t.newRegression(w, data, rows)
	if err != nil {
		return nil, err
	}
	t.directFit, err = r.fit(w, groups, patients)
	return t, err
}

// predictOwnRows makes the training samples the patients.
func (t *trainingSet) predictOwnRows(w *work.Worker) {
	t.patients, t.projected = t.rows, t.ownProjections(w)
}

func (p *problem) groupsWithout(heldOut []int) [][]int {
	out := make([]bool, p.samples())
	for _, i := range heldOut {
		out[i] = true
	}
	var groups [][]int
	for _, group := range p.groups {
		kept := slices.DeleteFunc(slices.Clone(group), func(i int) bool { return out[i] })
		if len(kept) > 0 {
			groups = append(groups, kept)
		}
	}
	return groups
}

// newRegression fits the baselines, unless the study is plain, and returns ridge on what is left to explain.
func (t *trainingSet) newRegression(w *work.Worker, data *scaledData, rows []int) (*regression, error) {
	p := t.problem
	r := &regression{
		data: data, grid: p.Grid, intercept: p.Preprocess == Standard, working: !p.plain,
		blockLimit: blockLimit(p.data, len(p.groups)),
	}
	for _, y := range p.outcomes {
		loss := Squared
		if y.Kind.Traits().UsesCVLoss {
			loss = p.Loss
		}
		r.outcomes, r.losses = append(r.outcomes, y.Observed), append(r.losses, lossOf(loss))
	}
	if p.plain {
		return r, nil
	}
	t.coding, r.covariates = p.codeCovariates(rows)
	var err error
	t.baselines, err = p.fitBaselines(w, rows, r.covariates)
	for o, b := range t.baselines {
		r.outcomes[o] = b.workingBySample(rows, p.samples())
	}
	return r, err
}

func (t *trainingSet) cases(w *work.Worker) ([][]patientCase, error) {
	cases := t.ridgeCases(w)
	for o, b := range t.baselines {
		for k, i := range t.patients {
			c := &cases[o][k]
			c.eta = b.EtaOf(t.covariates[i])
			c.average, c.baseline, c.Intercept = b.average, b.Predict(c.eta, 0), 0
			if b.additive {
				c.Intercept = c.baseline
			}
		}
	}
	needsPaths := slices.ContainsFunc(t.problem.methods, func(m method) bool { return m.needs.Paths })
	if !t.problem.calibrated || !needsPaths {
		return cases, nil
	}
	// Every method on the path needs the held-out scores, so they count as shared work.
	for range t.outcomes {
		t.innerScores = append(t.innerScores, w.Zeros(t.problem.samples(), len(t.grid)))
	}
	return cases, t.keepFoldLosses(w, t.problem.innerFolds(scoringFolds), t.innerScores)
}

func (t *trainingSet) foldLosses(w *work.Worker, folds folding) (curves, error) {
	if t.foldCurves[folds.count] != nil {
		return t.foldCurves[folds.count], nil
	}
	err := t.keepFoldLosses(w, folds, nil)
	return t.foldCurves[folds.count], err
}

func (t *trainingSet) keepFoldLosses(w *work.Worker, folds folding, scores []kernel.Matrix) error {
	defer w.Release(w.Mark())
	losses, err := t.crossValidate(w, t.groups, folds, scores)
	kept := kernel.New(losses.Rows, losses.Cols)
	kept.CopyFrom(losses)
	t.foldCurves[folds.count] = sharedCurves(kept)
	return err
}

// blendSet prepares blend on this training set, in scratch memory.
func (t *trainingSet) blendSet(w *work.Worker) *blend.Set {
	in := blend.Input{
		Rows: t.rows, Targets: t.patients, Values: t.data.values, Scaling: t.data.scaling,
		Covariates: t.covariates, Folds: t.problem.innerFolds(scoringFolds).bySample,
	}
	if !t.data.tall {
		in.Products = &t.data.products
	}
	return blend.NewSet(w, in)
}

// workingOutcome returns what the baseline leaves of an outcome, by training row. In a plain study that is the mean.
func (t *trainingSet) workingOutcome(o int) []float64 {
	working := indices.Pick(t.outcomes[o], t.rows)
	if t.baselines == nil {
		kernel.Centre(working)
	}
	return working
}

// trainBlends fills t.blends, if that has not been done.
func (t *trainingSet) trainBlends(w *work.Worker) error {
	if t.blends != nil {
		return nil
	}
	defer w.Release(w.Mark())
	set := t.blendSet(w)
	restore := w.Clock.Weigh(1 / float64(len(t.outcomes)))
	defer restore()
	for o := range t.outcomes {
		mark := w.Mark()
		fit, err := set.Train(w, t.workingOutcome(o))
		if err != nil {
			return err
		}
		t.blends = append(t.blends, fit)
		w.Release(mark)
	}
	return nil
}

func (t *trainingSet) blendedScores(w *work.Worker) ([]float64, error) {
	err := t.trainBlends(w)
	var scores []float64
	for _, fit := range t.blends {
		scores = append(scores, fit.Scores...)
	}
	return scores, err
}

// links runs the rule on the training samples' held-out scores, where an outcome needs them.
func (t *trainingSet) links(w *work.Worker, m method) ([]outcome.Model, error) {
	if t.baselines == nil {
		return nil, nil
	}
	heldOut := make([][]float64, len(t.baselines))
	if t.problem.calibrated && m.needs.Features() {
		b, err := t.problem.newBatch(w, innerHeldOut{t})
		if err != nil {
			return nil, err
		}
		choices, err := b.choose(m)
		if err != nil {
			return nil, err
		}
		for o := range heldOut {
			for k, choice := range choices[o] {
				heldOut[o] = append(heldOut[o], choice.Fit(b.cases[o][k].Path))
			}
		}
	}
	restore := w.Clock.Weigh(1 / float64(len(t.baselines)))
	defer restore()
	links := make([]outcome.Model, len(t.baselines))
	for o, b := range t.baselines {
		links[o] = b.Model
		if m.needs.Features() {
			var err error
			links[o], err = b.kind.AddScore(b.observed, b.Baseline, heldOut[o])
			if err != nil {
				return nil, err
			}
		}
	}
	return links, nil
}

// innerHeldOut is a fitted whose patients are the training samples, each as the scoring fold that held it out saw it.
type innerHeldOut struct{ *trainingSet }

func (h innerHeldOut) cases(*work.Worker) ([][]patientCase, error) {
	cases, zeros := indices.Table[patientCase](len(h.baselines), len(h.rows)), make([]float64, len(h.grid))
	for o, b := range h.baselines {
		for k, i := range h.rows {
			c := patientCase{Path: tune.Path{Fit: zeros, R: zeros}, average: b.average}
			c.baseline = b.Predict(b.Eta[k], 0)
			if h.innerScores != nil {
				c.Fit = h.innerScores[o].Row(i)
			}
			cases[o][k] = c
		}
	}
	return cases, nil
}

func (h innerHeldOut) blendedScores(w *work.Worker) ([]float64, error) {
	err := h.trainBlends(w)
	var scores []float64
	for _, fit := range h.blends {
		scores = append(scores, fit.HeldOut...)
	}
	return scores, err
}
