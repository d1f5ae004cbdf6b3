package system

import (
	"math"
	"math/rand/v2"
	"testing"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"
)

func TestPredictingMoreTargetsThanPenaltiesEqualsASweep(t *testing.T) {
	const samples, training, features = 40, 29, 60
	rng, w := rand.New(rand.NewPCG(1, 1)), work.New(t.Context(), 1)
	x, products := kernel.New(samples, features), Products{kernel.New(samples, samples), make([]float64, samples)}
	for i := range x.Data {
		x.Data[i] = rng.NormFloat64()
	}
	kernel.MulT(products.Cross, x, x, 1)
	y, covariates := make([]float64, samples), make([][]float64, samples)
	for i := range samples {
		products.Squares[i], y[i], covariates[i] = products.Cross.At(i, i), rng.NormFloat64(), []float64{rng.Float64()}
	}
	all := indices.Sequence(samples)
	fit, err := NewFit(all[:training], all[training:], covariates)
	if err != nil {
		t.Fatal(err)
	}
	rest, penalties := fit.Split(w, y).Rest, []float64{1e-3, 0.1, 1, 10, 1e3}
	want := Wide(w, products, fit).Reduce(w).Sweep(w, penalties)(rest)
	got := Wide(w, products, fit).Predict(w, rest, penalties)
	for i := range samples - training {
		for k, penalty := range penalties {
			if !(math.Abs(got.At(i, k)-want.At(i, k)) <= 1e-13) {
				t.Errorf("target %d at t = %g: got %v, want %v", i, penalty, got.At(i, k), want.At(i, k))
			}
		}
	}
}
