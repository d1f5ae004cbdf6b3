package tune

var fridge = Method{
	Name:        "fridge",
	Description: "Focused ridge: picks for each patient the t with the least estimated risk.",
	PerPatient:  true,
	PaperOnly:   true,
	Rule:        leastRisk,
}

// leastRisk is the focused ridge of Hellton and Hjort (2018). It takes a pilot fit for the truth, and estimates the
// risk of each ŷ(t) as its squared bias plus its variance. The pilot is the choice of loocv under squared loss.
func leastRisk(batch Batch) ([]Choice, error) {
	losses, err := batch.LeaveOutLosses(Squared)
	if err != nil {
		return nil, err
	}
	pilots := make([]int, batch.Size())
	for patient := range pilots {
		pilots[patient] = lowest(losses(patient), batch.Grid())
	}
	choices := make([]Choice, batch.Size())
	err = batch.ErrorTerms(pilots, func(patient int, terms ErrorTerms) {
		risk := make([]float64, len(terms.Bias))
		for k, bias := range terms.Bias {
			risk[k] = bias*bias + terms.NoiseVariance*terms.VarianceFactor[k]
		}
		choices[patient] = Point(lowest(risk, batch.Grid()))
	})
	return choices, err
}
