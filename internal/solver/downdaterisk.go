package solver

import (
	"workbench/internal/kernel"
	"workbench/internal/solver/tune"
	"workbench/internal/solver/work"
)

// A pilot penalty below this share of the largest eigenvalue needs a refit, unless X reaches every direction.
const smallestPilot = 1e-12

// errorTerms works from the weights h(t) that the fit without F gives to the other samples' outcomes, so that ŷ = hᵀy.
// By the formula of predictBlock, −h is (M_FF)⁻¹Ω_F·, centred over those samples.
//
// Noise of variance 1 gives ŷ the variance ‖h‖². The pilot fit at t₀ has the residuals ρ = M′y, with M′ as in
// leaveOutLosses, and its coefficients are Xᵀρ/t₀. Since h = (XXᵀ + tI)⁻¹Xz, ridge at t misses t·hᵀρ/t₀ of the pilot's
// fitted value. The residual degrees of freedom are the trace of M′. Therefore
//
//	bias = t·hᵀρ/t₀,   variance factor = ‖h‖²,   noise variance = ‖ρ‖²/trace M′.
func (f *downdateFit) errorTerms(w *work.Worker, pilots [][]int, use termsReceiver) error {
	if !f.servesAllGroups() {
		return nil
	}
	sets := f.residualSets(w)
	return f.eachBlock(w, f.costs.errorTerms(), func(w *work.Worker, out block) {
		omega := f.couple(w, out)
		weights, factors := f.othersWeights(w, out, omega)
		w.EachOutcome(len(sets), func(o int) {
			point := pilots[o][out.first]
			pilot := f.grid[point]
			if pilot < smallestPilot*f.largest && (f.data.tall || f.values[0] == 0) {
				// ρ/t₀ is then mostly the part of y that no fit reaches, which h must cancel.
				f.needsRefit[o][out.samples[0]].Store(true)
			}
			rho, variance := f.pilotWithout(w, out, omega, weights, sets[o], point)
			for i := range out.size() {
				bias := w.Combine(rho, weights.member(i))
				for k, t := range f.grid {
					bias[k] = bias[k] / pilot * t
				}
				terms := tune.ErrorTerms{Bias: bias, VarianceFactor: factors.Row(i), NoiseVariance: variance}
				use(o, out.first+i, terms)
			}
		})
	})
}

// othersWeights returns −h, zero on the block itself, and ‖h‖² for each of its samples.
func (f *downdateFit) othersWeights(
	w *work.Worker, out block, omega coupling,
) (weights coupling, factors kernel.Matrix) {
	weights, factors = f.solved(w, out, omega), w.Zeros(out.size(), len(f.grid))
	others := w.Ones(len(f.rows))
	clear(others[out.first:][:out.size()])
	for i := range out.size() {
		h := weights.member(i)
		out.of(h).Clear()
		sum := w.Combine(others, h)
		for j, other := range others {
			kernel.Axpy(-other*f.restWeight(out), sum, h.Row(j))
			kernel.MulAdd(h.Row(j), h.Row(j), factors.Row(i))
		}
	}
	return weights, factors
}

// pilotWithout returns ρ, zero on the block, and ‖ρ‖²/trace M′ at one grid point.
func (f *downdateFit) pilotWithout(
	w *work.Worker, out block, omega, weights coupling, set residualSet, point int,
) (rho []float64, variance float64) {
	base := 0.0
	if point >= f.firstLargeT {
		base = -f.meanWeight
	}
	rho = w.Floats(len(f.rows))
	freedom := 0.0
	for _, inner := range f.blocks {
		if inner.first == out.first {
			continue
		}
		for i := range inner.size() {
			j := inner.first + i
			rho[j] = set.own.At(j, point)
			freedom += inner.triangleOf(f.pairs).at(i, i)[point]
			if point >= f.firstLargeT {
				freedom += 1 + base
			}
			for k := range out.size() {
				entry := omega.of(j).At(k, point) + base // M_Fj
				rho[j] -= entry * set.heldOut.At(out.first+k, point)
				freedom -= entry * (weights.of(j).At(k, point) - f.restWeight(out))
			}
		}
	}
	return rho, kernel.Dot(rho, rho) / freedom
}
