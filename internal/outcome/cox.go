package outcome

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// cox is the proportional hazards model with η = offset + columns·θ, and Breslow's treatment of ties.
type cox struct {
	y Observations
	design
	times [][]int // the rows at each distinct time, the earliest first
}

func newCox(y Observations, d design) cox { return cox{y, d, tiedRuns(y.Time)} }

func fitCox(y Observations, d design) (Baseline, error) { return newCox(y, d).fit() }

// fit maximises the penalised log partial likelihood. The intercept is
// log Λ(horizon), and the residual is observed − Λ(time)·exp(η).
func (c cox) fit() (Baseline, error) {
	n, theta := len(c.y.Observed), make([]float64, c.width())
	if len(theta) > 0 {
		var err error
		if theta, err = maximise(c.expand, theta); err != nil {
			return Baseline{}, err
		}
	}
	fit := Baseline{Model: Model{Link: CLogLog, Intercept: math.Inf(-1)}, Coefficients: theta}
	fit.Eta, fit.Working = c.linear(n, theta), make([]float64, n)
	for t, logHazard := range c.logCumulativeHazard(fit.Eta) {
		for _, i := range c.times[t] {
			fit.Working[i] = c.y.Observed[i] - math.Exp(logHazard+fit.Eta[i])
			if c.y.Time[i] <= c.y.Horizon {
				fit.Intercept = logHazard
			}
		}
	}
	return fit, nil
}

// logCumulativeHazard returns log Λ at each distinct time. Breslow's Λ rises
// at each event by 1/Σ exp(η), summed over those at risk.
func (c cox) logCumulativeHazard(eta []float64) []float64 {
	logTotals, logTotal := make([]float64, len(c.times)), math.Inf(-1)
	for t, rows := range slices.Backward(c.times) {
		for _, i := range rows {
			logTotal = logAddExp(logTotal, eta[i])
		}
		logTotals[t] = logTotal
	}
	logHazards, logHazard := make([]float64, len(c.times)), math.Inf(-1)
	for t, rows := range c.times {
		if events := c.y.countYes(rows); events > 0 {
			logHazard = logAddExp(logHazard, math.Log(float64(events))-logTotals[t])
		}
		logHazards[t] = logHazard
	}
	return logHazards
}

// expand walks back in time, so that the risk set only grows. Each event adds
// η − log Σ exp(η) to the log-likelihood, its columns less the risk set's mean to
// the gradient, and the risk set's covariance to the information.
func (c cox) expand(theta []float64) expansion {
	e, atRisk := newExpansion(len(theta)), newRiskSet(len(theta))
	eta := c.linear(len(c.y.Observed), theta)
	for _, rows := range slices.Backward(c.times) {
		for _, i := range rows {
			atRisk.add(eta[i], c.columns[i])
		}
		for _, i := range rows {
			if c.y.isYes(i) {
				e.value += eta[i] - atRisk.logTotal
				floats.Add(e.gradient, c.columns[i])
				floats.Sub(e.gradient, atRisk.mean)
				e.information.AddSym(e.information, atRisk.covariance)
			}
		}
	}
	e.penalise(c.penalty, theta)
	return e
}

// riskSet keeps the moments of the columns under the weights exp(η). It updates
// them by each newcomer's share of the weight, which neither overflows nor cancels.
type riskSet struct {
	logTotal   float64
	mean       []float64
	covariance *mat.SymDense
	deviation  *mat.VecDense // scratch
}

func newRiskSet(width int) *riskSet {
	return &riskSet{math.Inf(-1), make([]float64, width), mat.NewSymDense(width, nil), mat.NewVecDense(width, nil)}
}

func (r *riskSet) add(eta float64, x []float64) {
	logTotal := logAddExp(r.logTotal, eta)
	share, rest := math.Exp(eta-logTotal), math.Exp(r.logTotal-logTotal)
	deviation := floats.SubTo(r.deviation.RawVector().Data, x, r.mean)
	floats.AddScaled(r.mean, share, deviation)
	r.covariance.SymRankOne(r.covariance, share, r.deviation)
	r.covariance.ScaleSym(rest, r.covariance)
	r.logTotal = logTotal
}

// coxSlope fits one column x without a penalty. A sample's influence on the slope
// is its score residual over the information. With x̄(t) the risk set's mean, and
// x̃(t) the mean of x̄ up to t under the weights dΛ, that residual is
//
//	observed·(x − x̄(time)) − Λ(time)·exp(η)·(x − x̃(time)).
func coxSlope(y Observations, column [][]float64) (slope float64, influence []float64, found bool) {
	c := newCox(y, design{columns: column})
	if !c.eventsOverlap() {
		return 0, nil, false
	}
	fit, err := c.fit()
	if err != nil {
		return 0, nil, false
	}
	means, atRisk := make([]float64, len(c.times)), newRiskSet(1)
	for t, rows := range slices.Backward(c.times) {
		for _, i := range rows {
			atRisk.add(fit.Eta[i], column[i])
		}
		means[t] = atRisk.mean[0]
	}
	information := c.expand(fit.Coefficients).information.At(0, 0)
	influence = make([]float64, len(column))
	pastMean, logBefore := 0.0, math.Inf(-1)
	for t, logHazard := range c.logCumulativeHazard(fit.Eta) {
		if logHazard > logBefore {
			pastMean += -math.Expm1(logBefore-logHazard) * (means[t] - pastMean)
			logBefore = logHazard
		}
		for _, i := range c.times[t] {
			x, expected := column[i][0], math.Exp(logHazard+fit.Eta[i])
			influence[i] = (y.Observed[i]*(x-means[t]) - expected*(x-pastMean)) / information
		}
	}
	return fit.Coefficients[0], influence, true
}

// eventsOverlap reports whether, in the only column, some event lies above another
// sample at risk and some event below one. Otherwise the best slope is infinite.
func (c cox) eventsOverlap() bool {
	lowest, highest := math.Inf(1), math.Inf(-1)
	var above, below bool
	for _, rows := range slices.Backward(c.times) {
		for _, i := range rows {
			lowest, highest = min(lowest, c.columns[i][0]), max(highest, c.columns[i][0])
		}
		for _, i := range rows {
			above = above || c.y.isYes(i) && c.columns[i][0] > lowest
			below = below || c.y.isYes(i) && c.columns[i][0] < highest
		}
	}
	return above && below
}
