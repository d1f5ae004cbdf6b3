package solver

import "workbench/internal/kernel"

// errorTerms uses the weights h(t) that the fit without F gives to the others'
// outcomes: ŷ = hᵀy, where −h is (M_FF)⁻¹Ω_F· centred over the others. With
// ρ = M′y at the pilot t₀,
//
//	bias = t·hᵀρ/t₀,   gain = ‖h‖²,   variance = ‖ρ‖²/trace M′.
func (f *onceFit) errorTerms(w *worker, pilots [][]int, use func(outcome, patient int, terms errorTerms)) error {
	if !f.servesAllGroups() {
		return nil
	}
	sets := f.residualSets(w)
	return f.eachBlock(w, f.costs.errorTerms(), func(w *worker, out block) {
		omega := f.couple(w, out)
		weights, gain := f.othersWeights(w, out, omega)
		w.eachOutcome(len(sets), func(o int) {
			point := pilots[o][out.first]
			pilot := f.Grid[point]
			if pilot < 1e-12*f.largest && (f.tall || f.values[0] == 0) {
				// ρ/t₀ is then mostly the part of y that no fit reaches, which h must cancel.
				f.doubtful[o][out.samples[0]].Store(true)
			}
			rho, variance := f.pilotWithout(w, out, omega, weights, sets[o], point)
			for i := range out.size() {
				bias := w.combine(rho, weights.member(i))
				for k, t := range f.Grid {
					bias[k] = bias[k] / pilot * t
				}
				use(o, out.first+i, errorTerms{bias, gain.Row(i), variance})
			}
		})
	})
}

// othersWeights returns −h, zero on the block itself, and ‖h‖² for each of its samples.
func (f *onceFit) othersWeights(w *worker, out block, omega coupling) (weights coupling, gain kernel.Matrix) {
	weights, gain = f.solved(w, out, omega), w.zeros(out.size(), len(f.Grid))
	others := w.ones(len(f.rows))
	clear(others[out.first:][:out.size()])
	for i := range out.size() {
		h := weights.member(i)
		out.of(h).Clear()
		sum := w.combine(others, h)
		for j, other := range others {
			kernel.Axpy(-other*f.restShare(out), sum, h.Row(j))
			kernel.MulAdd(h.Row(j), h.Row(j), gain.Row(i))
		}
	}
	return weights, gain
}

// pilotWithout returns ρ, zero on the block, and ‖ρ‖²/trace M′ at one grid point.
func (f *onceFit) pilotWithout(w *worker, out block, omega, weights coupling, set residualSet, point int) (rho []float64, variance float64) {
	base := 0.0
	if point >= f.split {
		base = -f.share
	}
	rho = w.floats(len(f.rows))
	freedom := 0.0
	for _, inner := range f.list {
		if inner.first == out.first {
			continue
		}
		for i := range inner.size() {
			j := inner.first + i
			rho[j] = set.own.At(j, point)
			freedom += inner.triangleOf(f.pairs).at(i, i)[point]
			if point >= f.split {
				freedom += 1 + base
			}
			for k := range out.size() {
				entry := omega.of(j).At(k, point) + base // M_Fj
				rho[j] -= entry * set.heldOut.At(out.first+k, point)
				freedom -= entry * (weights.of(j).At(k, point) - f.restShare(out))
			}
		}
	}
	return rho, kernel.Dot(rho, rho) / freedom
}
