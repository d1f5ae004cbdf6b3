package tune

var loocv = Method{
	Name:        "loocv",
	Description: "Cross-validation that leaves out one patient at a time, and picks one t for everyone.",
	PaperOnly:   true,
	Rule: func(batch Batch) ([]Choice, error) {
		losses, err := batch.LeaveOutLosses(Configured)
		if err != nil {
			return nil, err
		}
		return minima(batch, losses), nil
	},
}
