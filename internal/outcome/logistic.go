package outcome

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// logistic is the model P(yes) = 1/(1 + exp(−u)), with u = offset + columns·θ + intercept.
// Its parameters are θ and then the intercept, which is not penalised.
type logistic struct {
	y Observations
	design
}

// fitLogistic maximises the penalised log-likelihood. The residual is observed − fitted probability.
func fitLogistic(y Observations, d design) (Baseline, error) {
	n, k := len(y.Observed), d.width()
	parameters := make([]float64, k+1)
	parameters[k] = Logit.Apply(stat.Mean(y.Observed, nil))
	// With a single class the infinite intercept is already the peak.
	if !math.IsInf(parameters[k], 0) {
		var err error
		if parameters, err = maximise(logistic{y, d}.expand, parameters); err != nil {
			return Baseline{}, err
		}
	}
	fit := Baseline{Model: Model{Link: Logit, Intercept: parameters[k]}, Coefficients: parameters[:k:k]}
	fit.Eta, fit.Working = d.linear(n, fit.Coefficients), make([]float64, n)
	for i, eta := range fit.Eta {
		fit.Working[i] = y.Observed[i] - fit.Predict(eta, 0)
	}
	return fit, nil
}

// expand sums, over the samples with x = (columns, 1), the log-likelihood
// −log(1 + exp(∓u)), its gradient (observed − p)·x and its information p(1 − p)·xxᵀ.
func (l logistic) expand(parameters []float64) expansion {
	k := l.width()
	e := newExpansion(k + 1)
	x := slices.Repeat([]float64{1}, k+1)
	vector := mat.NewVecDense(k+1, x)
	for i, eta := range l.linear(len(l.y.Observed), parameters[:k]) {
		copy(x, l.row(i))
		sign := 2*l.y.Observed[i] - 1
		margin := sign * (eta + parameters[k])
		right, wrong := Logit.Inverse(margin), Logit.Inverse(-margin)
		e.value -= logAddExp(0, -margin)
		floats.AddScaled(e.gradient, sign*wrong, x)
		e.information.SymRankOne(e.information, right*wrong, vector)
	}
	e.penalise(l.penalty, parameters[:k])
	return e
}

// logisticSlope fits one column without a penalty. A sample's influence on the
// slope is the slope's entry of information⁻¹·(observed − p)·(x, 1).
func logisticSlope(y Observations, column [][]float64) (slope float64, influence []float64, found bool) {
	if !classesOverlap(y, column) {
		return 0, nil, false
	}
	d := design{columns: column}
	fit, err := fitLogistic(y, d)
	if err != nil {
		return 0, nil, false
	}
	inverse, err := logistic{y, d}.expand([]float64{fit.Coefficients[0], fit.Intercept}).solve([]float64{1, 0})
	if err != nil {
		return 0, nil, false
	}
	influence = make([]float64, len(column))
	for i, residual := range fit.Working {
		influence[i] = residual * (inverse[0]*column[i][0] + inverse[1])
	}
	return fit.Coefficients[0], influence, true
}

// classesOverlap reports whether some yes lies above a no and some below one. Otherwise the best slope is infinite.
func classesOverlap(y Observations, column [][]float64) bool {
	var yes, no []float64
	for i, row := range column {
		if y.isYes(i) {
			yes = append(yes, row[0])
		} else {
			no = append(no, row[0])
		}
	}
	return len(yes) > 0 && len(no) > 0 && slices.Max(yes) > slices.Min(no) && slices.Min(yes) < slices.Max(no)
}
