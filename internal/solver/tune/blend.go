package tune

var blend = Method{
	Name: "blend",
	Description: "Averages ridge regression under several views of the genes, such as the most variable ones " +
		"or those most related to the outcome, with weights learnt by cross-validation.",
	Rule: func(batch Batch) ([]Choice, error) {
		scores, err := batch.BlendedScores()
		if err != nil {
			return nil, err
		}
		return ForEach(batch, func(patient int) Choice { return Score(scores[patient]) }), nil
	},
}
