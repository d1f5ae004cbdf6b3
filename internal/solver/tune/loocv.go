package tune

var loocv = Method{
	Name:        "loocv",
	Description: "Cross-validation that leaves out one patient at a time, and picks one t for everyone.",
}
