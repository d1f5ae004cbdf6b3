package outcome

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/covariate"
)

// priorPenalty·‖θ‖² is a normal prior of standard deviation 2.5, which keeps the effect of a rare level finite.
const priorPenalty = 0.08

// Link names the scale on which a model is linear.
type Link string

// The links, named as in R's make.link.
const (
	Identity Link = "identity" // x
	Logit    Link = "logit"    // log(p/(1 − p))
	CLogLog  Link = "cloglog"  // log(−log(1 − p))
)

// Apply maps a prediction to the linear scale.
func (l Link) Apply(predicted float64) float64 {
	switch l {
	case Logit:
		return math.Log(predicted) - math.Log1p(-predicted)
	case CLogLog:
		return math.Log(-math.Log1p(-predicted))
	default:
		return predicted
	}
}

// Inverse maps a value on the linear scale to a prediction.
func (l Link) Inverse(linear float64) float64 {
	switch l {
	case Logit:
		return 1 / (1 + math.Exp(-linear))
	case CLogLog:
		return -math.Expm1(-math.Exp(linear))
	default:
		return linear
	}
}

// Model predicts from a patient's covariate effect η and ridge score:
//
//	Link(prediction) = Intercept + η + Slope·score.
//
// Intercept is infinite if the training samples were all of one class, or had no event by the horizon.
type Model struct {
	Link      Link
	Intercept float64
	Slope     float64
}

// Predict returns a patient's prediction.
func (m Model) Predict(eta, score float64) float64 {
	return m.Link.Inverse(m.Intercept + eta + m.Slope*score)
}

// Baseline is the classical model of the covariates C alone. Its Slope is 0.
type Baseline struct {
	Model
	Coefficients []float64 // θ, one for each column of C
	Eta          []float64 // η = Cθ, by training sample
	Working      []float64 // the residual that ridge is to explain, by training sample
}

// EtaOf returns η for any patient's coded covariates.
func (b Baseline) EtaOf(c []float64) float64 { return floats.Dot(b.Coefficients, c) }

// design is the right-hand side of a regression, offset + columns·θ, with the penalty on ‖θ‖².
type design struct {
	columns [][]float64 // by sample; nil for none
	offset  []float64   // by sample; nil for none
	penalty float64
}

func (d design) width() int {
	if len(d.columns) == 0 {
		return 0
	}
	return len(d.columns[0])
}

func (d design) row(i int) []float64 {
	if d.columns == nil {
		return nil
	}
	return d.columns[i]
}

// linear returns offset + columns·θ for n samples.
func (d design) linear(n int, theta []float64) []float64 {
	eta := make([]float64, n)
	copy(eta, d.offset)
	for i, row := range d.columns {
		eta[i] += floats.Dot(row, theta)
	}
	return eta
}

// standardColumn standardises values into a design's only column.
func standardColumn(values []float64) ([][]float64, covariate.Scaling) {
	scaling := covariate.Standardise(values)
	column, cells := make([][]float64, len(values)), make([]float64, len(values))
	for i, value := range values {
		cells[i] = scaling.Apply(value)
		column[i] = cells[i : i+1]
	}
	return column, scaling
}

// regression fits one kind's classical model.
type regression func(y Observations, d design) (Baseline, error)

// refitWithScore fits the baseline's model again, on the standardised held-out
// scores with η as an offset. A slope γ ≤ 0 means that the scores carry no
// signal, and leaves the baseline as it was.
func refitWithScore(fit regression, y Observations, baseline Baseline, heldOut []float64) (Model, error) {
	column, scaling := standardColumn(heldOut)
	if scaling.Scale == 0 {
		return baseline.Model, nil
	}
	refitted, err := fit(y, design{columns: column, offset: baseline.Eta, penalty: priorPenalty})
	if err != nil {
		return Model{}, err
	}
	slope := refitted.Coefficients[0] / scaling.Scale
	if slope <= 0 {
		return baseline.Model, nil
	}
	return Model{Link: refitted.Link, Intercept: refitted.Intercept - slope*scaling.Centre, Slope: slope}, nil
}
