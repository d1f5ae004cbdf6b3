package solver

import (
	"context"
	"errors"
	"math"
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"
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
	rows := indices.Without(slices.Concat(p.groups...), heldOut)
	if len(rows) == 0 || len(rows)+len(heldOut) != len(p.x) {
		return Model{}, errors.New("the held-out samples must be some, but not all, of the analysed ones, " +
			"each named once")
	}
	if s.Scaling == Once {
		heldOut = nil
	}
	return work.Run(ctx, p.Threads, nil, func(w *work.Worker) (Model, error) {
		if err := p.measure(w); err != nil {
			return Model{}, err
		}
		fit, err := p.newRegression(p.scaleWithout(w, heldOut)).decompose(w, rows, nil)
		if err != nil {
			return Model{}, err
		}
		m := fit.model(w, t)
		if !allFinite(m.Intercept) || !allFinite(m.Coefficient...) {
			return Model{}, errors.New("a coefficient overflows, because a feature barely varies on its scale; " +
				"rescale that feature")
		}
		return m, nil
	})
}

func (s *spectrum) model(w *work.Worker, t float64) Model {
	r, features := s.response(w, 0), len(s.data.scaling.Mean)
	m := Model{
		Intercept: r.intercept, Coefficient: s.coefficients(w, r, t), Impute: slices.Clone(s.data.scaling.Mean),
		Centre: make([]float64, features), Scale: make([]float64, features),
	}
	if s.intercept {
		// Under Once the training rows have another mean than the scaling.
		for _, i := range s.rows {
			for j, x := range s.data.values[i] {
				if !math.IsNaN(x) {
					m.Centre[j] += x - m.Impute[j]
				}
			}
		}
		kernel.Scale(1/float64(len(s.rows)), m.Centre, m.Centre)
		kernel.Axpy(1, m.Impute, m.Centre)
	}
	for _, j := range s.data.scaling.UsedFeatures() {
		m.Scale[j] = 1 / s.data.scaling.Factor[j]
		m.Coefficient[j] *= s.data.scaling.Factor[j]
	}
	m.Intercept -= kernel.Dot(m.Coefficient, m.Centre)
	return m
}

// coefficients returns β(t) for the scaled features: Σ vₖ·√λₖ·wₖ/(λₖ + t) when
// tall, and otherwise Xᵀα with α = Σ uₖ·wₖ/(λₖ + t).
func (s *spectrum) coefficients(w *work.Worker, r response, t float64) []float64 {
	beta, dual := make([]float64, len(s.data.scaling.Mean)), w.Floats(len(s.values))
	for k, lambda := range s.values {
		if lambda > 0 {
			dual[k] = r.w[k] / (lambda + t)
		}
	}
	used := s.data.scaling.UsedFeatures()
	if s.data.tall {
		for k, lambda := range s.values {
			dual[k] *= math.Sqrt(lambda)
		}
		for k, value := range w.Combine(dual, s.axes) {
			beta[used[k]] = value
		}
		return beta
	}
	alpha := w.Floats(len(s.rows))
	for k := range alpha {
		alpha[k] = kernel.Dot(s.basis.Row(k), dual)
	}
	if s.intercept {
		kernel.Centre(alpha) // Xᵀα is then the same however X is centred.
	}
	for k, i := range s.rows {
		for _, j := range used {
			beta[j] += alpha[k] * s.data.scaling.Scaled(s.data.values[i], j)
		}
	}
	return beta
}
