package solver

import "workbench/internal/solver/scale"

// OutlierThreshold is the outlier score past which a patient deserves a warning.
const OutlierThreshold = 4.0

// OutlierScores says how far outside the training data each patient lies; 1 is typical. See [scale.OutlierScores].
func OutlierScores(data Data, patients [][]float64) []float64 {
	return scale.OutlierScores(data.X, patients)
}
