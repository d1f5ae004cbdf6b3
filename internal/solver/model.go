package solver

import (
	"context"
	"errors"
	"math"
	"slices"

	"workbench/internal/kernel"
)

// Model is a fit on the scale of Data.X, with an entry for each feature:
//
//	prediction = Intercept + Σ Coefficient[j]·x[j].
type Model struct {
	Intercept   float64
	Coefficient []float64
	Impute      []float64 // stands in for a missing x[j]
	Centre      []float64 // what the fit subtracted; 0 under Paper
	Scale       []float64 // the norm that it then divided by; 0 for a feature that is left out
}

// FitModel returns the linear model at penalty t. With heldOut, indices of
// samples, it is the leave-one-out fit without them, under s.Scaling.
func FitModel(ctx context.Context, data Data, y []float64, heldOut []int, t float64, s Settings) (Model, error) {
	s.Grid, s.Methods = []float64{t}, nil
	p, err := newProblem(data, [][]float64{y}, nil, s)
	if err != nil {
		return Model{}, err
	}
	rows := without(slices.Concat(p.groups...), heldOut)
	if len(rows) == 0 || len(rows)+len(heldOut) != len(p.x) {
		return Model{}, errors.New("the held-out samples must be some, but not all, of the analysed ones, each named once")
	}
	if s.Scaling == Once {
		heldOut = nil
	}
	return supervise(ctx, p.Threads, &meter{}, func(w *worker) (Model, error) {
		if err := p.prepare(w); err != nil {
			return Model{}, err
		}
		fit, err := p.newFrame(w, heldOut).decompose(w, rows, nil)
		if err != nil {
			return Model{}, err
		}
		m := fit.model(w, t)
		if !allFinite(m.Intercept) || !allFinite(m.Coefficient...) {
			return Model{}, errors.New("a coefficient overflows, because a feature barely varies on its scale; rescale that feature")
		}
		return m, nil
	})
}

func (s *spectrum) model(w *worker, t float64) Model {
	r, features := s.response(w, 0), len(s.moments)
	m := Model{
		Intercept: r.intercept, Coefficient: s.coefficients(w, r, t), Impute: slices.Clone(s.scaling.mean),
		Centre: make([]float64, features), Scale: make([]float64, features),
	}
	if s.intercept {
		// Under Once the training rows have another mean than the scaling.
		for _, i := range s.rows {
			for j, x := range s.x[i] {
				if !math.IsNaN(x) {
					m.Centre[j] += x - m.Impute[j]
				}
			}
		}
		kernel.Scale(1/float64(len(s.rows)), m.Centre, m.Centre)
		kernel.Axpy(1, m.Impute, m.Centre)
	}
	for _, j := range s.usedFeatures() {
		m.Scale[j] = 1 / s.scaling.scale[j]
		m.Coefficient[j] *= s.scaling.scale[j]
	}
	m.Intercept -= kernel.Dot(m.Coefficient, m.Centre)
	return m
}

// coefficients returns β(t) for the scaled features: Σ vₖ·√λₖ·wₖ/(λₖ + t) when
// tall, and otherwise Xᵀα with α = Σ uₖ·wₖ/(λₖ + t).
func (s *spectrum) coefficients(w *worker, r response, t float64) []float64 {
	beta, dual := make([]float64, len(s.moments)), w.floats(len(s.values))
	for k, lambda := range s.values {
		if lambda > 0 {
			dual[k] = r.w[k] / (lambda + t)
		}
	}
	used := s.usedFeatures()
	if s.tall {
		for k, lambda := range s.values {
			dual[k] *= math.Sqrt(lambda)
		}
		for k, value := range w.combine(dual, s.axes) {
			beta[used[k]] = value
		}
		return beta
	}
	alpha := w.floats(len(s.rows))
	for k := range alpha {
		alpha[k] = kernel.Dot(s.basis.Row(k), dual)
	}
	if s.intercept {
		centre(alpha) // Xᵀα is then the same however X is centred.
	}
	for k, i := range s.rows {
		for _, j := range used {
			beta[j] += alpha[k] * s.scaling.scaled(s.x[i], j)
		}
	}
	return beta
}
