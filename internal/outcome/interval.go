package outcome

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// upperTail is the quantile at which a 95% interval ends.
const upperTail = 0.975

// Estimate is a value with an approximate 95% interval, which may reach past
// the value's own range. What is not known is NaN.
type Estimate struct{ Value, Low, High float64 }

var noEstimate = Estimate{math.NaN(), math.NaN(), math.NaN()}

// ExcludesZero reports whether the interval lies wholly on one side of zero.
func (e Estimate) ExcludesZero() bool { return e.Low > 0 || e.High < 0 }

// statistic is a value with the sway of each of m patients over it: terms that
// sum to zero, and whose squares sum to its variance. Patients are the
// independent units, so the sways of a difference are the differences of sways.
type statistic struct {
	value float64
	sways []float64
}

var noStatistic = statistic{value: math.NaN()}

// fromInfluence is the sandwich estimate. With uᵢ the first-order influence of sample i,
//
//	se² = m/(m − 1) · Σ_patients (Σ_{their samples} uᵢ)².
func fromInfluence(y Observations, value float64, influence []float64) statistic {
	patients := y.byPatient()
	m := float64(len(patients))
	s := statistic{value, make([]float64, len(patients))}
	for p, rows := range patients {
		s.sways[p] = math.Sqrt(m/(m-1)) * floats.Sum(pick(influence, rows))
	}
	return s
}

// fromJackknife takes θᵢ, the value without patient i of m:
//
//	se² = (m − 1)/m · Σ (θᵢ − θ̄)².
func fromJackknife(value float64, without []float64) statistic {
	m, mean := float64(len(without)), stat.Mean(without, nil)
	s := statistic{value, make([]float64, len(without))}
	for p, theta := range without {
		s.sways[p] = math.Sqrt((m-1)/m) * (mean - theta)
	}
	return s
}

// meanOf is the mean over the samples. With one sample a patient it has the usual t interval.
func meanOf(y Observations, values []float64) statistic {
	n, mean := float64(len(values)), stat.Mean(values, nil)
	influence := make([]float64, len(values))
	for i, value := range values {
		influence[i] = (value - mean) / n
	}
	return fromInfluence(y, mean, influence)
}

// MeanByPatient estimates the mean of one value a sample, with an interval that counts patients, not samples.
func MeanByPatient(y Observations, values []float64) Estimate { return meanOf(y, values).estimate() }

func (s statistic) minus(other statistic) statistic {
	if math.IsNaN(s.value) || math.IsNaN(other.value) {
		return noStatistic
	}
	return statistic{s.value - other.value, floats.SubTo(make([]float64, len(s.sways)), s.sways, other.sways)}
}

// distribution is Student's t with m − 1 degrees of freedom, scaled by the standard error, if there is one.
func (s statistic) distribution() (t distuv.StudentsT, known bool) {
	se := math.Sqrt(floats.Dot(s.sways, s.sways))
	return distuv.StudentsT{Sigma: se, Nu: float64(len(s.sways) - 1)}, len(s.sways) >= 2 && isFinite(se)
}

func (s statistic) estimate() Estimate {
	if !isFinite(s.value) {
		return noEstimate
	}
	t, known := s.distribution()
	if !known {
		return Estimate{s.value, math.NaN(), math.NaN()}
	}
	margin := t.Quantile(upperTail)
	return Estimate{s.value, s.value - margin, s.value + margin}
}

// pBelowZero is the one-sided p-value for a true value below zero.
func (s statistic) pBelowZero() float64 {
	t, known := s.distribution()
	switch {
	case !known:
		return math.NaN()
	case t.Sigma > 0:
		return t.CDF(s.value)
	case s.value < 0:
		return 0
	}
	return 1
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
