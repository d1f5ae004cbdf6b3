package outcome

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/phrase"
)

// fewFollowed is the number of patients followed past the horizon below which the Brier score is unsteady.
const fewFollowed = 10

// survival is a time to an event that may be censored. Its baseline is Cox's
// model, and its loss is the Brier score at the horizon, weighted for censoring.
type survival struct{}

func (k survival) Traits() Traits {
	loss := meanLoss("brier", "Brier score", k.Losses)
	cIndex := Measure{Name: "c_index", Label: "C-index", HigherIsBetter: true, ranks: true, compute: concordance}
	return Traits{
		Name: "survival", Binary: true, Timed: true, NeedsHeldOutScores: true,
		Loss: loss, Skill: cIndex, Measures: []Measure{loss, cIndex, calibrationSlope(CLogLog, coxSlope)},
		foldLimit: "with an event",
	}
}

func (survival) Stratum(observed float64) int { return int(observed) }

func (survival) FitBaseline(y Observations, c [][]float64) (Baseline, error) {
	return fitCox(y, design{columns: c, penalty: priorPenalty})
}

func (survival) AddScore(y Observations, baseline Baseline, heldOut []float64) (Model, error) {
	return refitWithScore(fitCox, y, baseline, heldOut)
}

// DefaultHorizon is the median time of the samples that had an event, or NaN if none had.
func (survival) DefaultHorizon(y Observations) float64 {
	times := eventTimes(y)
	if len(times) == 0 {
		return math.NaN()
	}
	return (times[(len(times)-1)/2] + times[len(times)/2]) / 2
}

// eventTimes returns the times of the events, the earliest first.
func eventTimes(y Observations) []float64 {
	var times []float64
	for i, time := range y.Time {
		if y.isYes(i) {
			times = append(times, time)
		}
	}
	slices.Sort(times)
	return times
}

func (k survival) Check(y Observations, source Source) ([]string, error) {
	if negative := y.patientsWith(func(i int) bool { return y.Time[i] < 0 }); len(negative) > 0 {
		return nil, fmt.Errorf("the time %s is negative for %s (%s); --outcome must count from the start of "+
			"follow-up, so correct those times or leave them blank",
			source.Outcome, phrase.Count(len(negative), "patient"), phrase.Few(negative))
	}
	if err := checkPatients(y, source); err != nil {
		return nil, err
	}
	if events := k.MostFolds(y); events < fewestPatients {
		return nil, fmt.Errorf("%s is %q, an event, for %s, and a run needs at least %d; check that --event names "+
			"the column of events and --positive the value that marks one",
			source.Event, source.Positive, phrase.Count(events, "patient"), fewestPatients)
	}
	if err := checkHorizon(y, source); err != nil {
		return nil, err
	}
	if followed := len(y.patientsWith(func(i int) bool { return y.Time[i] > y.Horizon })); followed < fewFollowed {
		return []string{fmt.Sprintf("follow-up goes past the horizon of %s for only %s, so the risks and their "+
			"Brier score are unsteady; choose an earlier --horizon",
			formatTime(y.Horizon), phrase.Count(followed, "patient"))}, nil
	}
	return nil, nil
}

func checkHorizon(y Observations, source Source) error {
	first, last := eventTimes(y)[0], slices.Max(y.Time)
	remedy := fmt.Sprintf("give --horizon a time of at least %s and below %s, in the unit of %s",
		formatTime(first), formatTime(last), source.Outcome)
	switch {
	case first == last:
		return fmt.Errorf("every event is at the last time, %s, so no horizon has both an event before it and "+
			"a patient followed past it; analyse --outcome %s --positive %s instead",
			formatTime(last), phrase.ShellWord(source.Event), phrase.ShellWord(source.Positive))
	case y.Horizon >= last:
		return fmt.Errorf("nobody is followed past the horizon of %s; %s", formatTime(y.Horizon), remedy)
	case y.Horizon < first || math.IsNaN(y.Horizon):
		return fmt.Errorf("no event comes by the horizon of %s; %s", formatTime(y.Horizon), remedy)
	}
	return nil
}

func (survival) MostFolds(y Observations) int { return len(y.patientsWith(y.isYes)) }

// Losses returns v·(predicted − had an event by the horizon)². With G the chance of
// staying uncensored, v is 1/G(horizon) for a time beyond the horizon, 1/G(just
// before the time) for an event by then, and 0 for the rest. If follow-up ends by
// the horizon, nobody can stand in for the censored, and every loss is NaN.
func (survival) Losses(y Observations, predicted []float64) []float64 {
	losses := make([]float64, len(predicted))
	uncensored, remaining := 1.0, len(predicted)
	for _, rows := range tiedRuns(y.Time) {
		if y.Time[rows[0]] > y.Horizon {
			for _, i := range rows {
				losses[i] = predicted[i] * predicted[i] / uncensored
			}
			continue
		}
		for _, i := range rows {
			losses[i] = y.Observed[i] * (1 - predicted[i]) * (1 - predicted[i]) / uncensored
		}
		// At a tied time the events leave first.
		if events := y.countYes(rows); events < len(rows) {
			uncensored *= float64(remaining-len(rows)) / float64(remaining-events)
		}
		remaining -= len(rows)
	}
	if uncensored == 0 {
		return slices.Repeat([]float64{math.NaN()}, len(losses))
	}
	return losses
}

// Bias sets the mean predicted risk against Kaplan and Meier's estimate, whose interval it takes.
func (survival) Bias(y Observations, predicted []float64) Estimate {
	mean, observed := floats.Sum(predicted)/float64(len(predicted)), riskByHorizon(y)
	return Estimate{mean - observed.Value, mean - observed.High, mean - observed.Low}
}

func (survival) Curves(y Observations, predicted []float64) Curves {
	return Curves{
		Calibration: calibration(y, predicted, riskByHorizon),
		Decision:    decision(y, predicted, riskByHorizon),
		Survival:    riskGroups(y, predicted),
	}
}

func (survival) Meaning(source Source, horizon float64) string {
	return fmt.Sprintf("the probability of an event (%s is %s) by time %s (%s)",
		source.Event, source.Positive, formatTime(horizon), source.Outcome)
}

func (survival) Tally(y Observations, _ Source) string {
	byHorizon := floats.Count(func(time float64) bool { return time <= y.Horizon }, eventTimes(y))
	return fmt.Sprintf("%s; %s with an event, %s of them by the horizon of %s", y.size(),
		phrase.Count(int(floats.Sum(y.Observed)), "sample"), phrase.Thousands(byHorizon), formatTime(y.Horizon))
}

// formatTime keeps the digits that a file would hold, and hides the rounding in a median.
func formatTime(time float64) string { return strconv.FormatFloat(time, 'g', 12, 64) }
