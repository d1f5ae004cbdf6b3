package tune

// NoPoint is the Index of a choice that is not on the path.
const NoPoint = -1

// Choice is a rule's answer for one patient. Make it with [Point], [Score] or [Prediction].
type Choice struct {
	Index int     // into the grid, or NoPoint
	Value float64 // at NoPoint, the score or the prediction
	Final bool    // Value is the prediction itself
}

// Point chooses the fitted value at one index of the grid.
func Point(index int) Choice { return Choice{Index: index} }

// Score chooses a fitted value that is not on the path, such as an average of several that are. Like them, it has no
// intercept in it.
func Score(fit float64) Choice { return Choice{Index: NoPoint, Value: fit} }

// Prediction chooses the prediction itself, to which nothing is added.
func Prediction(value float64) Choice { return Choice{Index: NoPoint, Value: value, Final: true} }

// Fit returns the fitted value of a choice that is not Final, given the patient's path.
func (c Choice) Fit(path Path) float64 {
	if c.Index == NoPoint {
		return c.Value
	}
	return path.Fit[c.Index]
}

// ForEach collects a choice for every patient of the batch.
func ForEach(batch Batch, choose func(patient int) Choice) []Choice {
	choices := make([]Choice, batch.Size())
	for patient := range choices {
		choices[patient] = choose(patient)
	}
	return choices
}

// minima chooses the lowest point of every patient's curve.
func minima(batch Batch, curves Curves) []Choice {
	return ForEach(batch, func(patient int) Choice { return Point(lowest(curves(patient), batch.Grid())) })
}

const (
	// A curve is level if it varies by less than this share of itself, which is rounding error,
	levelByRounding = 1e-13
	// plus this share of how much the shrinkage 1/(1 + t) of a single feature varies over the grid.
	levelByShrinkage = 1e-9
)

// lowest returns the first index of the smallest value of a curve over the grid. A curve that is level but for
// rounding, as when no inner fit depends on t, is one long tie, and gives 0.
func lowest(curve, grid []float64) int {
	level := levelByRounding + levelByShrinkage*(1/(1+grid[0])-1/(1+grid[len(grid)-1]))
	best, highest := 0, curve[0]
	for k, value := range curve {
		if value < curve[best] {
			best = k
		} else if value > highest {
			highest = value
		}
	}
	if curve[best] >= (1-level)*highest {
		return 0
	}
	return best
}
