package solver

// The mean selects no point, and so predicts the training mean of y.
func init() {
	register(90, "mean", method{
		choose: func(w *worker, b *batch) ([][]int, error) {
			return b.perPatient(w, func(int, int) int { return NoPoint }), nil
		},
		pathless: true,
	})
}
