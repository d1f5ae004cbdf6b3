package solver

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/covariate"
	"workbench/internal/outcome"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/literal"
	"workbench/internal/solver/tune"
)

// plainTraining is one training set by package literal. Its slices are by sample.
type plainTraining struct {
	literal.Blend
	study    Study
	rows     []int
	observed outcome.Observations
	baseline outcome.Baseline
	ridge    literal.Adjusted
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newPlainTraining(s Study, rows []int) plainTraining {
	y, all := s.Outcomes[0], indices.Sequence(len(s.Data.X))
	p := plainTraining{study: s, rows: rows, observed: y.Subset(rows)}
	p.X, p.Norms = literal.Scale(s.Data.X, rows, true), literal.Norms(s.Data.X, rows)
	literal.Clip(p.X, s.Settings.Clip)
	p.Covariates = covariate.Fit(s.Data.Covariates, rows).Apply(s.Data.Covariates, all)
	p.baseline = must(y.Kind.FitBaseline(p.observed, indices.Pick(p.Covariates, rows)))
	p.Working, p.Folds = make([]float64, len(all)), must(s.InnerFolds())[5]
	for k, i := range rows {
		p.Working[i] = p.baseline.Working[k]
	}
	p.ridge = literal.FitWithCovariates(p.X, p.Covariates, p.Working, rows)
	return p
}

// crossValidate returns the summed loss over k inner folds, and for each training row the fit that held it out.
func (p plainTraining) crossValidate(k int) (losses []float64, fits []literal.Adjusted) {
	s, loss := p.study, literal.Square
	if s.Outcomes[0].Kind.Traits().UsesCVLoss {
		loss = plainLosses[s.Settings.Loss]
	}
	losses, fits = make([]float64, len(s.Settings.Grid)), make([]literal.Adjusted, len(p.rows))
	for _, test := range indices.ByLabel(indices.Pick(must(s.InnerFolds())[k], p.rows)) {
		others := indices.Without(p.rows, indices.Pick(p.rows, test))
		fit := literal.FitWithCovariates(p.X, p.Covariates, p.Working, others)
		for _, place := range test {
			fits[place] = fit
			for l, t := range s.Settings.Grid {
				losses[l] += loss(fit.Rest[p.rows[place]] - fit.Fitted(fit.Z[p.rows[place]], t))
			}
		}
	}
	return losses, fits
}

// scores returns a method's score for every sample, and the held-out score of every training row.
func (p plainTraining) scores(method string) (scores, heldOut []float64) {
	grid := p.study.Settings.Grid
	choose := func(fit literal.Adjusted, i int) int { return fit.PAV(fit.Z[i], grid) }
	if k, ok := tune.FoldCount(method); ok {
		losses, _ := p.crossValidate(k)
		choose = func(literal.Adjusted, int) int { return firstNearMinimum(losses) }
	}
	for i, z := range p.ridge.Z {
		scores = append(scores, p.ridge.Fitted(z, grid[choose(p.ridge, i)]))
	}
	_, fits := p.crossValidate(5)
	for k, i := range p.rows {
		heldOut = append(heldOut, fits[k].Fitted(fits[k].Z[i], grid[choose(fits[k], i)]))
	}
	return scores, heldOut
}

// predictions returns a method's prediction for every sample.
func (p plainTraining) predictions(method string, blended literal.Blended) []float64 {
	kind, model, scores := p.study.Outcomes[0].Kind, p.baseline.Model, make([]float64, len(p.X))
	switch method {
	case "mean":
		return slices.Repeat([]float64{must(kind.FitBaseline(p.observed, nil)).Predict(0, 0)}, len(p.X))
	case "clinical":
	case "blend":
		scores, model = blended.Scores, must(kind.AddScore(p.observed, p.baseline, blended.HeldOut))
	default:
		var heldOut []float64
		scores, heldOut = p.scores(method)
		model = must(kind.AddScore(p.observed, p.baseline, heldOut))
	}
	predictions := make([]float64, len(p.X))
	for i, score := range scores {
		predictions[i] = model.Predict(p.baseline.EtaOf(p.Covariates[i]), score)
	}
	return predictions
}

// compare checks what an evaluation has for some targets, and its blend weights, against this training set.
func (p plainTraining) compare(e Evaluation, targets []int, weights BlendWeights) error {
	near := func(got, want float64) bool { return math.Abs(got-want) <= tolerance*max(1, math.Abs(want)) }
	for _, i := range targets {
		path, z := e.Paths[i], p.ridge.Z[i]
		if !near(path.Norm, floats.Norm(z, 2)) {
			return fmt.Errorf("sample %d has ‖z‖ = %.12g, want %.12g", i, path.Norm, floats.Norm(z, 2))
		}
		for k, t := range p.study.Settings.Grid {
			if fit, r := p.ridge.Fitted(z, t), p.ridge.EdrPenalty(t); !near(path.Fit[k], fit) || !near(path.R[k], r) {
				return fmt.Errorf("sample %d has ŷ(%g) = %.12g and r = %.12g, want %.12g and %.12g",
					i, t, path.Fit[k], path.R[k], fit, r)
			}
		}
	}
	blended := p.Train(p.rows)
	for v, view := range weights.Views {
		if !near(view.Weight, blended.Weights[v]) || !near(view.G/blended.G[v], 1) {
			return fmt.Errorf("blend has %+v, want the weights %v at %v", weights.Views, blended.Weights, blended.G)
		}
	}
	for _, method := range e.Methods {
		want := p.predictions(method.Method, blended)
		for _, i := range targets {
			if got := method.Selections[i].Predicted; !near(got, want[i]) {
				return fmt.Errorf("%s predicts %.12g for sample %d, want %.12g", method.Method, got, i, want[i])
			}
		}
	}
	return nil
}

func TestEveryKindEqualsPlainRefits(t *testing.T) {
	t.Parallel()
	for seed := range studyCount(15) {
		s := oddClinicalStudy(seed)
		result, all := evaluateOne(t, s.Study), indices.Sequence(len(s.Data.X))
		if err := newPlainTraining(s.Study, all).compare(result.InSample, all, result.InSample.Blends[0]); err != nil {
			t.Errorf("seed %d, %v, in-sample: %v", seed, s, err)
		}
		sets := s.heldOutSets()
		fold := int(seed/3) % len(sets)
		plain := newPlainTraining(s.Study, indices.Without(all, sets[fold]))
		if err := plain.compare(result.HeldOut, sets[fold], result.HeldOut.Blends[fold]); err != nil {
			t.Errorf("seed %d, %v, fold %d: %v", seed, s, fold, err)
		}
	}
}

func evaluateOne(t *testing.T, s Study) Result {
	t.Helper()
	results, err := s.Evaluate(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	return results[0]
}
