package outcome

import (
	"math"
	"slices"
)

// meanMethod names the method that predicts without covariates or expression.
const meanMethod = "mean"

// Measure is one way to judge pooled predictions.
type Measure struct {
	Name           string // as stored
	Label          string // as it stands within a sentence
	HigherIsBetter bool

	// ranks marks a measure of how predictions vary between patients. Those of the
	// mean vary only with the fold that was left out, which ranks them backwards.
	ranks   bool
	compute func(y Observations, predicted []float64) statistic
}

// Measured is a measure's estimate for one method.
type Measured struct {
	Measure
	Estimate
}

// Of estimates the measure. It is NaN if the data do not determine it.
func (m Measure) Of(y Observations, predicted []float64) Estimate {
	return m.compute(y, predicted).estimate()
}

// Difference estimates the measure of a less that of b, paired by patient.
func (m Measure) Difference(y Observations, a, b []float64) Estimate {
	return m.compute(y, a).minus(m.compute(y, b)).estimate()
}

// AppliesTo reports whether the measure has a meaning for a method.
func (m Measure) AppliesTo(method string) bool { return !m.ranks || method != meanMethod }

// Assess returns the kind's measures that apply to a method and that the data determine.
func Assess(kind Kind, y Observations, method string, predicted []float64) []Measured {
	var all []Measured
	for _, measure := range kind.Traits().Measures {
		if measure.AppliesTo(method) {
			all = append(all, Measured{measure, measure.Of(y, predicted)})
		}
	}
	return slices.DeleteFunc(all, func(m Measured) bool { return math.IsNaN(m.Value) })
}

// PValueOfGain tests whether a has less loss than b. It is one-sided, and below
// 0.025 exactly when the interval of their difference lies below zero.
func PValueOfGain(kind Kind, y Observations, a, b []float64) float64 {
	loss := kind.Traits().Loss
	return loss.compute(y, a).minus(loss.compute(y, b)).pBelowZero()
}

// meanLoss is the measure that averages a kind's losses.
func meanLoss(name, label string, losses func(Observations, []float64) []float64) Measure {
	return Measure{Name: name, Label: label, compute: func(y Observations, predicted []float64) statistic {
		return meanOf(y, losses(y, predicted))
	}}
}

// slopeFit regresses the outcome on one centred column, and gives each sample's influence on the slope.
type slopeFit func(y Observations, column [][]float64) (slope float64, influence []float64, found bool)

// calibrationSlope is the coefficient of the prediction, on the link's scale, in an
// unpenalised fit of the kind's model. It is 1 for calibrated predictions, and
// less if they are too extreme. Constant or certain predictions have none.
func calibrationSlope(link Link, fit slopeFit) Measure {
	compute := func(y Observations, predicted []float64) statistic {
		linear := make([]float64, len(predicted))
		for i, p := range predicted {
			linear[i] = link.Apply(p)
			if !isFinite(linear[i]) {
				return noStatistic
			}
		}
		// Two points always lie on a line, which would leave no residual for the interval.
		if len(linear) < 3 {
			return noStatistic
		}
		column, scaling := standardColumn(linear)
		if scaling.Scale == 0 {
			return noStatistic
		}
		slope, influence, found := fit(y, column)
		if !found {
			return noStatistic
		}
		for i := range influence {
			influence[i] /= scaling.Scale
		}
		return fromInfluence(y, slope/scaling.Scale, influence)
	}
	return Measure{Name: "calibration_slope", Label: "calibration slope", ranks: true, compute: compute}
}
