package outcome

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"workbench/internal/covariate"
)

// An eigenvalue of the centred covariates' CᵀC is zero up to either of these.
const (
	relativeCutoff = 1e-12 // of the largest
	absoluteCutoff = 1e-16
)

// number is a measured outcome. Its baseline is least squares, and its loss is absolute error.
type number struct{}

func (k number) Traits() Traits {
	loss := meanLoss("mean_abs_error", "mean absolute error", k.Losses)
	rmse := Measure{Name: "rmse", Label: "RMSE", compute: rootMeanSquaredError}
	r2 := Measure{Name: "r2", Label: "r²", HigherIsBetter: true, compute: rSquared}
	return Traits{
		Name: "number", LeaveOneOut: true, UsesCVLoss: true, HasAbsError: true,
		Loss: loss, Skill: r2, Measures: []Measure{loss, rmse, r2, calibrationSlope(Identity, leastSquaresSlope)},
		foldLimit: "in the analysis",
	}
}

func (number) Stratum(float64) int { return 0 }

// FitBaseline minimises ‖y − intercept − Cθ‖², and takes the shortest θ if C is collinear.
func (number) FitBaseline(y Observations, c [][]float64) (Baseline, error) {
	d, n := design{columns: c}, len(y.Observed)
	fit := Baseline{Model: Model{Link: Identity}, Coefficients: make([]float64, d.width())}
	if d.width() > 0 {
		columns := mat.NewDense(n, d.width(), nil)
		for i, row := range c {
			columns.SetRow(i, row)
		}
		for j := range d.width() {
			columns.SetCol(j, centred(mat.Col(nil, j, columns)))
		}
		var svd mat.SVD
		if !svd.Factorize(columns, mat.SVDThin) {
			return Baseline{}, errNoConvergence
		}
		if rank := countAboveCutoff(svd.Values(nil)); rank > 0 {
			svd.SolveVecTo(mat.NewVecDense(d.width(), fit.Coefficients), mat.NewVecDense(n, centred(y.Observed)), rank)
		}
	}
	fit.Eta = d.linear(n, fit.Coefficients)
	rest := floats.SubTo(make([]float64, n), y.Observed, fit.Eta)
	fit.Intercept, fit.Working = covariate.Standardise(rest).Centre, centred(rest)
	return fit, nil
}

func countAboveCutoff(singularValues []float64) int {
	cutoff := max(relativeCutoff*singularValues[0]*singularValues[0], absoluteCutoff)
	return floats.Count(func(value float64) bool { return value*value > cutoff }, singularValues)
}

func centred(values []float64) []float64 {
	mean, deviations := covariate.Standardise(values).Centre, make([]float64, len(values))
	for i, value := range values {
		deviations[i] = value - mean
	}
	return deviations
}

// AddScore adds the score as it is, since it is already in the outcome's unit.
func (number) AddScore(_ Observations, baseline Baseline, _ []float64) (Model, error) {
	return Model{Link: Identity, Intercept: baseline.Intercept, Slope: 1}, nil
}

func (number) DefaultHorizon(Observations) float64 { return math.NaN() }

func (number) Check(y Observations, source Source) ([]string, error) {
	return nil, checkPatients(y, source)
}

func (number) MostFolds(y Observations) int { return len(y.byPatient()) }

func (number) Losses(y Observations, predicted []float64) []float64 {
	losses := make([]float64, len(predicted))
	for i, p := range predicted {
		losses[i] = math.Abs(p - y.Observed[i])
	}
	return losses
}

func (number) Bias(y Observations, predicted []float64) Estimate { return meanExcess(y, predicted) }

func (number) Curves(Observations, []float64) Curves { return Curves{} }

func (number) Meaning(source Source, _ float64) string { return "the value of " + source.Outcome }

func (number) Tally(y Observations, _ Source) string { return y.size() }

func meanExcess(y Observations, predicted []float64) Estimate {
	return MeanByPatient(y, floats.SubTo(make([]float64, len(predicted)), predicted, y.Observed))
}

func squaredErrors(observed, predicted []float64) []float64 {
	errors := floats.SubTo(make([]float64, len(predicted)), predicted, observed)
	floats.Mul(errors, errors)
	return errors
}

// rootMeanSquaredError has the jackknife's interval.
func rootMeanSquaredError(y Observations, predicted []float64) statistic {
	squares, patients := squaredErrors(y.Observed, predicted), y.byPatient()
	total, without := floats.Sum(squares), make([]float64, len(patients))
	for p, rows := range patients {
		without[p] = math.Sqrt(max(0, total-floats.Sum(pick(squares, rows))) / float64(len(squares)-len(rows)))
	}
	return fromJackknife(math.Sqrt(stat.Mean(squares, nil)), without)
}

// rSquared is 1 − Σ error²/Σ d², with d = y − ȳ. Without a patient's samples P, the
// denominator loses Σ_P d², and (Σ_P d)²/(n − |P|) because the mean moves.
func rSquared(y Observations, predicted []float64) statistic {
	const cancelled = 1e-12 // the share of Σ d² that rounding leaves of outcomes that no longer vary
	if covariate.Standardise(y.Observed).Scale == 0 {
		return noStatistic
	}
	squares, deviations, patients := squaredErrors(y.Observed, predicted), centred(y.Observed), y.byPatient()
	unexplained, spread := floats.Sum(squares), floats.Dot(deviations, deviations)
	without := make([]float64, len(patients))
	for p, rows := range patients {
		d := pick(deviations, rows)
		rest := spread - floats.Dot(d, d) - floats.Sum(d)*floats.Sum(d)/float64(len(squares)-len(rows))
		without[p] = math.NaN()
		if rest > cancelled*spread {
			without[p] = 1 - (unexplained-floats.Sum(pick(squares, rows)))/rest
		}
	}
	return fromJackknife(1-unexplained/spread, without)
}

// leastSquaresSlope is Σ xy/Σ x² for a centred x. A sample's influence on it is x·residual/Σ x².
func leastSquaresSlope(y Observations, column [][]float64) (slope float64, influence []float64, found bool) {
	deviations := centred(y.Observed)
	var products, squares float64
	for i, row := range column {
		products += row[0] * deviations[i]
		squares += row[0] * row[0]
	}
	slope, influence = products/squares, make([]float64, len(column))
	for i, row := range column {
		influence[i] = row[0] * (deviations[i] - slope*row[0]) / squares
	}
	return slope, influence, true
}
