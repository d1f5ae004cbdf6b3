package tune

var clinical = Method{
	Name: "clinical",
	Description: "A classical model of the covariates alone: " +
		"the prediction from what is known without expression data.",
	Rule: func(batch Batch) ([]Choice, error) {
		return ForEach(batch, func(patient int) Choice { return Prediction(batch.Baseline(patient)) }), nil
	},
}
