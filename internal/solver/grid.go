package solver

import "math"

// LogGrid returns count values from low to high, evenly spaced in the
// logarithm, with both ends exact. A grid of one point holds low.
func LogGrid(low, high float64, count int) []float64 {
	if count < 1 {
		return nil
	}
	grid := make([]float64, count)
	from, to := exponent(low), exponent(high)
	grid[0] = low
	for k := 1; k < count; k++ {
		t := math.Pow(10, from+(to-from)*float64(k)/float64(count-1))
		grid[k] = min(max(t, grid[k-1]), high) // Rounding must not disorder close points.
	}
	if count > 1 {
		grid[count-1] = high
	}
	return grid
}

// exponent is log₁₀ x, exact at powers of ten, which math.Log10 is not.
func exponent(x float64) float64 {
	e := math.Log10(x)
	if whole := math.Round(e); math.Pow10(int(whole)) == x {
		return whole
	}
	return e
}
