package outcome

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A calibration plot has a bin for every samplesPerBin samples, within these limits.
const (
	samplesPerBin = 25
	fewestBins    = 3
	mostBins      = 10
)

// Curves show how well predicted risks do. A curve that a kind does not have is nil.
type Curves struct {
	ROC         []ROCPoint  // from (0, 0) to (1, 1); also nil with a single class
	Calibration []Bin       // the lowest risk first
	Decision    []Benefit   // at thresholds of 1% to 99%
	Survival    []RiskGroup // the lowest risk first
}

// ROCPoint is the result of calling yes every prediction at or above a threshold.
type ROCPoint struct {
	Threshold     float64
	FalsePositive float64 // 1 − specificity
	TruePositive  float64 // sensitivity
}

// Bin compares predicted and observed risk among samples with similar predictions.
type Bin struct {
	Samples   int
	Predicted float64  // their mean
	Observed  Estimate // NaN if none of them was followed to the horizon
}

// Benefit is the net benefit, per sample, of treating those whose risk is at or above a threshold t:
//
//	true positives − false positives·t/(1 − t).
//
// That of treating none is 0. It is NaN if none of the treated was followed to the horizon.
type Benefit struct {
	Threshold float64
	Treated   int     // samples whose prediction reaches the threshold
	Model     float64 // of treating by the predictions
	All       float64 // of treating everybody
}

// RiskGroup is a third of the samples by predicted risk. Equal predictions stay
// together, so the groups can be unequal, and an empty one is left out.
type RiskGroup struct {
	Third int    // 0, 1 or 2
	Name  string // "low", "middle" or "high"
	Steps []Step
}

// AtRisk counts the group's samples that are still followed at a time.
func (g RiskGroup) AtRisk(time float64) int {
	if i := slices.IndexFunc(g.Steps, func(step Step) bool { return step.Time >= time }); i >= 0 {
		return g.Steps[i].AtRisk
	}
	return 0
}

// observedRisk estimates the risk among one or more samples.
type observedRisk func(y Observations) Estimate

func roc(y Observations, predicted []float64) []ROCPoint {
	allYes := floats.Sum(y.Observed)
	allNo := float64(len(predicted)) - allYes
	if allYes == 0 || allNo == 0 {
		return nil
	}
	points := []ROCPoint{{Threshold: math.Inf(1)}}
	var yes, called int
	for _, rows := range slices.Backward(tiedRuns(predicted)) {
		yes += y.countYes(rows)
		called += len(rows)
		points = append(points, ROCPoint{predicted[rows[0]], float64(called-yes) / allNo, float64(yes) / allYes})
	}
	return points
}

func calibration(y Observations, predicted []float64, risk observedRisk) []Bin {
	var bins []Bin
	for _, rows := range quantileGroups(predicted, min(max(len(predicted)/samplesPerBin, fewestBins), mostBins)) {
		if len(rows) > 0 {
			bins = append(bins, Bin{len(rows), stat.Mean(pick(predicted, rows), nil), risk(y.Subset(rows))})
		}
	}
	return bins
}

func decision(y Observations, predicted []float64, risk observedRisk) []Benefit {
	if len(predicted) == 0 {
		return nil
	}
	var benefits []Benefit
	overall := risk(y).Value
	for percent := 1; percent < 100; percent++ {
		threshold := float64(percent) / 100
		perTreated := func(risk float64) float64 { return risk - (1-risk)*threshold/(1-threshold) }
		var treated []int
		for i, p := range predicted {
			if p >= threshold {
				treated = append(treated, i)
			}
		}
		benefit := Benefit{Threshold: threshold, Treated: len(treated), All: perTreated(overall)}
		if len(treated) > 0 {
			benefit.Model = float64(len(treated)) / float64(len(predicted)) * perTreated(risk(y.Subset(treated)).Value)
		}
		benefits = append(benefits, benefit)
	}
	return benefits
}

func riskGroups(y Observations, predicted []float64) []RiskGroup {
	names := []string{"low", "middle", "high"}
	var groups []RiskGroup
	for third, rows := range quantileGroups(predicted, len(names)) {
		if len(rows) > 0 {
			groups = append(groups, RiskGroup{third, names[third], kaplanMeier(y.Subset(rows))})
		}
	}
	return groups
}

// quantileGroups divides the rows into groups of like size, by increasing value.
// Tied rows all go where the middle of them falls, which may leave a group empty.
func quantileGroups(values []float64, count int) [][]int {
	groups, before := make([][]int, count), 0
	for _, rows := range tiedRuns(values) {
		g := count * (2*before + len(rows)) / (2 * len(values))
		groups[g] = append(groups[g], rows...)
		before += len(rows)
	}
	return groups
}

// ShareByPatient estimates the share of samples that are marked 1, with an interval that counts patients.
func ShareByPatient(y Observations, marks []float64) Estimate {
	return wilson(stat.Mean(marks, nil), len(y.byPatient()))
}

// wilson gives a share of n independent trials Wilson's score interval.
func wilson(share float64, trials int) Estimate {
	z, n := distuv.UnitNormal.Quantile(upperTail), float64(trials)
	centre := (n*share + z*z/2) / (n + z*z)
	margin := z * math.Sqrt(n*share*(1-share)+z*z/4) / (n + z*z)
	// The limits guard against rounding at a share of 0 or 1.
	return Estimate{share, min(share, max(0, centre-margin)), max(share, min(1, centre+margin))}
}
