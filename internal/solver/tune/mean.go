package tune

var mean = Method{
	Name:        "mean",
	Description: "The average outcome of the training patients: the prediction with no expression data.",
}
