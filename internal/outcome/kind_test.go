package outcome

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

var testSource = Source{Outcome: "months", Event: "status", Positive: "dead"}

// sequential has the times 0, 1, …, and the first of them are events.
func sequential(samples, events int, horizon float64) Observations {
	y := Observations{Observed: make([]float64, samples), Horizon: horizon}
	for i := range samples {
		y.Time = append(y.Time, float64(i))
		if i < events {
			y.Observed[i] = 1
		}
	}
	return y
}

func labelled(y Observations, patient func(row int) int) Observations {
	for row := range y.Observed {
		y.Patients = append(y.Patients, fmt.Sprint("P", patient(row)))
	}
	return y
}

func inPairs(y Observations) Observations { return labelled(y, func(row int) int { return row / 2 }) }

func TestCheck(t *testing.T) {
	negative, atTheEnd := inPairs(sequential(30, 10, 3)), sequential(6, 5, 0)
	negative.Time[4], atTheEnd.Time = -1, make([]float64, 6)
	for _, test := range []struct {
		name             string
		kind             Kind
		y                Observations
		refusal, warning string
	}{
		{"five numbers", Number, sequential(5, 2, 0), "", ""},
		{"four patients", Number, inPairs(sequential(8, 2, 0)), "only 4 patients", ""},
		{"five of each", YesNo, sequential(10, 5, 0), "", ""},
		{"four yes", YesNo, sequential(20, 4, 0), `"dead" for 4 patients and something else for 16`, ""},
		{"four no", YesNo, sequential(20, 16, 0), "--positive", ""},
		{"yes in four patients", YesNo, inPairs(sequential(20, 8, 0)), "for 4 patients", ""},
		{"each patient in both", YesNo, labelled(sequential(10, 5, 0), func(i int) int { return i % 5 }), "", ""},
		{"horizon at the first event", Survival, sequential(11, 5, 0), "", ""},
		{"none censored", Survival, sequential(20, 20, 3), "", ""},
		{"events in four patients", Survival, inPairs(sequential(30, 8, 3)), "an event, for 4 patients", ""},
		{"no event, so no horizon", Survival, sequential(30, 0, math.NaN()), "--event", ""},
		{"negative time", Survival, negative, "negative for 1 patient (P2)", ""},
		{"early horizon", Survival, sequential(30, 5, -1), "--horizon a time of at least 0 and below 29", ""},
		{"horizon at the last time", Survival, sequential(30, 5, 29), "nobody is followed past the horizon of 29", ""},
		{"no horizon is possible", Survival, atTheEnd, "--outcome status --positive dead", ""},
		{"nine followed", Survival, sequential(30, 5, 20), "", "only 9 patients"},
		{"nine patients followed", Survival, inPairs(sequential(30, 10, 11)), "", "only 9 patients"},
	} {
		warnings, err := test.kind.Check(test.y, testSource)
		checkMessage(t, test.name, errorText(err), test.refusal)
		checkMessage(t, test.name, strings.Join(warnings, "\n"), test.warning)
	}
}

func errorText(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

func checkMessage(t *testing.T, name, got, want string) {
	t.Helper()
	if (got == "") != (want == "") || !strings.Contains(got, want) {
		t.Errorf("%s: got %q, want %q", name, got, want)
	}
}

func TestFolds(t *testing.T) {
	for _, test := range []struct {
		kind        Kind
		y           Observations
		asked, want int
		refusal     string
	}{
		{Number, sequential(30, 5, 0), 0, 0, ""},
		{Number, sequential(30, 5, 0), 30, 30, ""},
		{Number, inPairs(sequential(30, 5, 0)), 16, 0, "15 patients"},
		{Number, sequential(30, 5, 0), 1, 0, "from 2 to 30"},
		{YesNo, sequential(30, 15, 0), 0, 10, ""},
		{YesNo, sequential(30, 23, 0), 0, 7, ""},
		{YesNo, sequential(30, 23, 0), 10, 0, "7 patients in the rarer class"},
		{Survival, sequential(30, 28, 0), 28, 28, ""},
		{Survival, inPairs(sequential(30, 12, 0)), 0, 6, ""},
		{Survival, sequential(30, 6, 0), 7, 0, "--folds 6 or fewer"},
	} {
		name := fmt.Sprint(test.kind.Traits().Name, " --folds ", test.asked)
		got, err := Folds(test.kind, test.y, test.asked)
		checkMessage(t, name, errorText(err), test.refusal)
		if got != test.want {
			t.Errorf("%s: got %d folds, want %d", name, got, test.want)
		}
	}
	for kind, refusal := range map[Kind]string{Number: "", YesNo: "--folds", Survival: "--folds"} {
		checkMessage(t, "leave-one-out", errorText(CheckLeaveOneOut(kind)), refusal)
	}
}

func TestStrataAndDefaultHorizon(t *testing.T) {
	for kind, want := range map[Kind]int{Number: 0, YesNo: 1, Survival: 1} {
		if kind.Stratum(0) != 0 || kind.Stratum(1) != want {
			t.Errorf("%s has the strata %d and %d", kind.Traits().Name, kind.Stratum(0), kind.Stratum(1))
		}
	}
	got := []float64{Survival.DefaultHorizon(sequential(30, 5, 0)), Survival.DefaultHorizon(sequential(30, 6, 0))}
	checkClose(t, "horizon", got, []float64{2, 2.5}, 0)
}

func TestNamed(t *testing.T) {
	for name, want := range map[string]Kind{"": Number, "number": Number, "yes/no": YesNo, "survival": Survival} {
		if got, err := Named(name); got != want || err != nil {
			t.Errorf("Named(%q) = %v, %v", name, got, err)
		}
	}
	_, err := Named("count")
	checkMessage(t, "unknown kind", errorText(err), "number, yes/no or survival")
}

func TestWords(t *testing.T) {
	y, response := inPairs(sequential(30, 12, 2.5)), Source{Outcome: "response", Positive: "good"}
	for _, test := range [][2]string{
		{Number.Meaning(testSource, 0), "the value of months"},
		{YesNo.Meaning(response, 0), "the probability that response is good"},
		{Survival.Meaning(testSource, 2.5), "the probability of an event (status is dead) by time 2.5 (months)"},
		{Number.Tally(sequential(30, 12, 0), testSource), "30 samples"},
		{YesNo.Tally(y, response), "30 samples of 15 patients; response is good in 12 samples"},
		{Survival.Tally(y, testSource),
			"30 samples of 15 patients; 12 samples with an event, 3 of them by the horizon of 2.5"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}
