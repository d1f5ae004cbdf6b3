package blend

import (
	"math"
	"slices"

	"workbench/internal/kernel"
)

const (
	// evenness, divided by the number of samples, is the penalty that pulls the views' shares towards being equal.
	evenness = 10
	// The search ends when no coordinate moves by more than this share of their sum.
	settled = 1e-14
	// It ends in any case after this many sweeps, which is far more than a study of any size takes.
	mostSweeps = 10_000_000
)

// stack returns the views' shares, given a row of inner errors for each. With E those errors as columns, n of them in
// each, the shares minimise aᵀAa over a ≥ 0 with Σa = 1, where
//
//	A = EᵀE/(the mean of its diagonal) + (evenness/n)·I.
//
// The x ≥ 0 that minimises ½xᵀAx − Σx has (Ax)ₖ = 1 where xₖ > 0, and (Ax)ₖ ≥ 1 elsewhere. Divided by Σx, these are the
// conditions for the shares. A is positive definite, so minimising over one coordinate at a time converges to that x.
func stack(errors kernel.Matrix) []float64 {
	count := errors.Rows
	a := kernel.New(count, count)
	kernel.MulT(a, errors, errors, 1)
	meanDiagonal := a.Trace() / float64(count)
	if meanDiagonal == 0 {
		return slices.Repeat([]float64{1 / float64(count)}, count)
	}
	for k := range count {
		for l, entry := range a.Row(k) {
			a.Set(k, l, entry/meanDiagonal)
		}
		a.Row(k)[k] += evenness / float64(errors.Cols)
	}
	x, sum := make([]float64, count), 0.0
	for range mostSweeps {
		moved := 0.0
		sum = 0
		for k, old := range x {
			x[k] = max(0, old+(1-kernel.Dot(a.Row(k), x))/a.At(k, k))
			moved, sum = max(moved, math.Abs(x[k]-old)), sum+x[k]
		}
		if !(moved > settled*sum) {
			break
		}
	}
	kernel.Scale(1/sum, x, x)
	return x
}
