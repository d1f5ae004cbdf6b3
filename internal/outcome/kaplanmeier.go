package outcome

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Step is a Kaplan–Meier curve at one time at which samples leave.
type Step struct {
	Time     float64
	AtRisk   int // just before the time
	Events   int
	Censored int
	Survival float64 // the share without an event just after the time
}

// kaplanMeier multiplies the shares 1 − events/at risk, with a step at every distinct time.
func kaplanMeier(y Observations) []Step {
	var steps []Step
	atRisk, surviving := len(y.Time), 1.0
	for _, rows := range tiedRuns(y.Time) {
		events := y.countYes(rows)
		surviving *= float64(atRisk-events) / float64(atRisk)
		steps = append(steps, Step{y.Time[rows[0]], atRisk, events, len(rows) - events, surviving})
		atRisk -= len(rows)
	}
	return steps
}

// riskByHorizon is 1 − S(horizon), and unknown if follow-up ends sooner with survivors.
// Its interval is Greenwood's on the scale log(−log S), widened as if a patient's
// samples always agreed. That has no width at a risk of 0 or 1, so there it is
// Wilson's, among the patients whose state at the horizon is known.
func riskByHorizon(y Observations) Estimate {
	steps := kaplanMeier(y)
	if last := steps[len(steps)-1]; last.Time < y.Horizon && last.Survival > 0 {
		return noEstimate
	}
	surviving, variance := 1.0, 0.0
	for _, step := range steps {
		if step.Time <= y.Horizon {
			surviving = step.Survival
			variance += float64(step.Events) / float64(step.AtRisk) / float64(step.AtRisk-step.Events)
		}
	}
	if surviving == 0 || surviving == 1 {
		known := y.patientsWith(func(i int) bool { return y.isYes(i) || y.Time[i] >= y.Horizon })
		return wilson(1-surviving, len(known))
	}
	variance *= float64(len(y.Time)) / float64(len(y.byPatient()))
	margin := distuv.UnitNormal.Quantile(upperTail) * math.Sqrt(variance) / -math.Log(surviving)
	centre := CLogLog.Apply(1 - surviving)
	return Estimate{1 - surviving, CLogLog.Inverse(centre - margin), CLogLog.Inverse(centre + margin)}
}
