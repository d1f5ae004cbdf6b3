package kernel

// Root is a number held as Origin + Offset, with Origin the pole nearest to
// it. Its distance to any pole can then be computed without cancellation.
type Root struct{ Origin, Offset float64 }

// gap returns pole − r.
func (r Root) gap(pole float64) float64 { return (pole - r.Origin) - r.Offset }

// PoleSums holds Σ weight/gap and its derivative Σ weight/gap², with
// gap = pole − root, apart for the poles below and above a root.
type PoleSums struct{ Below, Above, BelowSlope, AboveSlope float64 }

// SumPoles evaluates the sums of a secular equation at r. The poles may be in any order.
func SumPoles(poles, weights []float64, r Root) PoleSums {
	var sums PoleSums
	for j := sumPoleQuads(poles, weights[:len(poles)], r, &sums); j < len(poles); j++ {
		inverse := 1 / r.gap(poles[j])
		term := weights[j] * inverse
		if inverse < 0 {
			sums.Below += term
			sums.BelowSlope += term * inverse
		} else {
			sums.Above += term
			sums.AboveSlope += term * inverse
		}
	}
	return sums
}

// MulGapRatios multiplies dst[j] by (poles[j] − r)/(poles[j] − pole).
func MulGapRatios(poles []float64, r Root, pole float64, dst []float64) {
	for j := mulGapRatioQuads(poles, r, pole, dst[:len(poles)]); j < len(poles); j++ {
		dst[j] *= r.gap(poles[j]) / (poles[j] - pole)
	}
}

// DivideByGaps sets dst[j] = x[j]/(poles[j] − r).
func DivideByGaps(poles, x []float64, r Root, dst []float64) {
	for j := divideByGapQuads(poles, x[:len(poles)], r, dst[:len(poles)]); j < len(poles); j++ {
		dst[j] = x[j] / r.gap(poles[j])
	}
}
