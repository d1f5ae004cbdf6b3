package tune

var mean = Method{
	Name:        "mean",
	Description: "The average outcome of the training patients: the prediction with no expression data.",
	Rule: func(batch Batch) ([]Choice, error) {
		return ForEach(batch, func(patient int) Choice { return Prediction(batch.Average(patient)) }), nil
	},
}
