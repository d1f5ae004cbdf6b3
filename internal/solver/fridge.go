package solver

// Focused ridge (Hellton and Hjort 2018) selects each patient's smallest
// estimated risk, bias² + σ̂²·gain. Its pilot is loocv under squared loss.
func init() {
	register(50, "fridge", method{
		choose:    chooseByRisk,
		cost:      func(c costModel) float64 { return c.leaveOutLosses() + c.errorTerms() },
		leavesOut: true,
	})
}

func chooseByRisk(w *worker, b *batch) ([][]int, error) {
	pilots, err := chooseByLeavingOut(w, b, Squared)
	if err != nil {
		return nil, err
	}
	chosen := table[int](len(pilots), len(pilots[0]))
	err = b.errorTerms(w, pilots, func(o, i int, terms errorTerms) {
		risk := make([]float64, len(terms.bias))
		for k, bias := range terms.bias {
			risk[k] = bias*bias + terms.variance*terms.gain[k]
		}
		chosen[o][i] = lowest(risk, b.Grid)
	})
	return chosen, err
}
