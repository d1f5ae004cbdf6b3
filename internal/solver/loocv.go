package solver

// Leave-one-out cross-validation selects the smallest summed loss of leaving
// out one sample, or one group, at a time.
func init() {
	register(40, "loocv", method{
		choose:    func(w *worker, b *batch) ([][]int, error) { return chooseByLeavingOut(w, b, b.Loss) },
		cost:      costModel.leaveOutLosses,
		leavesOut: true,
	})
}

func chooseByLeavingOut(w *worker, b *batch, loss Loss) ([][]int, error) {
	losses, err := b.leaveOutLosses(w, loss)
	if err != nil {
		return nil, err
	}
	return b.minima(w, losses), nil
}
