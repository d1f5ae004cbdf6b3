package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"workbench/internal/outcome"
	"workbench/internal/record"
)

// FalseDiscoveryRate is the q below which a screen counts an outcome as found.
const FalseDiscoveryRate = 0.05

// Screen is the runs of one command, ranked by the evidence that expression predicts each outcome.
type Screen struct {
	First   record.Run // its runs have the same kind, data and command
	Ranked  []ScreenRow
	Others  []ScreenRow // the runs that cannot be ranked, and then the outcomes that have no run
	Head    record.Head
	Counted int // the outcomes that q allows for
}

// ScreenRow is one outcome of a screen. What it lacks is NaN.
type ScreenRow struct {
	record.Run                  // of a skipped outcome, only the Outcome is set
	Patients   int              // whose outcome is known
	Known      int              // their samples
	Method     string           // the PrimaryMethod
	Baseline   string           // as in the verdict
	Loss       float64          // the method's
	LossBefore float64          // the baseline's
	Gain       outcome.Estimate // 1 − Loss/LossBefore, which outcomes in any unit can be compared by
	P, Q       float64
	Remark     string // why it is not ranked, or is not Found for all its q
	Topics     []string
	Withdrawn  []record.Exclusion // samples that it used, and that have since been excluded
}

// Found reports whether the screen claims that expression predicts the outcome.
func (r ScreenRow) Found() bool { return r.Q < FalseDiscoveryRate && r.Remark == "" }

func unranked(run record.Run, why string) ScreenRow {
	none := math.NaN()
	return ScreenRow{Run: run, Loss: none, LossBefore: none, Gain: noEstimate, P: none, Q: none, Remark: why}
}

// NewScreenRow judges one run as its verdict does. It needs only the results of the run's main evaluation.
func NewScreenRow(s Subject, results record.Results, training []float64) ScreenRow {
	switch {
	case s.Retracted:
		return unranked(s.Run, "retracted: "+s.RetractionReason)
	case s.Message != "":
		return unranked(s.Run, fmt.Sprintf("%s: %s", s.Status, s.Message))
	case s.Status != record.Done:
		return unranked(s.Run, string(s.Status))
	}
	c, row := newComparison(s, s.MainEvaluation(), results, training), unranked(s.Run, "")
	primary := c.Primary()
	row.Method, row.Patients, row.Known, row.Withdrawn = primary.Method, primary.Groups, primary.Samples, s.Withdrawn
	for _, warning := range s.Warnings {
		row.Topics = append(row.Topics, warning.Topic)
	}
	if !c.KnowsOutcomes() {
		row.Remark = "no patient's outcome is known"
		return row
	}
	row.Baseline, row.Loss, row.LossBefore = c.Baseline.Method, primary.Loss.Value, c.Baseline.Loss.Value
	if len(c.leaks) > 0 {
		row.Remark = "its errors cannot be trusted: " + causeOf(c.leaks[0])
		return row
	}
	y, predicted := c.Known(primary.Predictions)
	_, guessed := c.Known(c.Baseline.Predictions)
	row.P = outcome.PValueOfGain(c.Kind, y, predicted, guessed)
	// The interval is that of the paired difference, in units of the baseline's loss. No gain can pass 1.
	share := func(difference float64) float64 { return min(ratio(0-difference, row.LossBefore), 1) }
	row.Gain = outcome.Estimate{
		Value: share(primary.FromBaseline.Value), Low: share(primary.FromBaseline.High),
		High: share(primary.FromBaseline.Low),
	}
	switch {
	case math.IsNaN(row.P):
		row.Remark = "too few patients for a test"
	case level(primary, c.Baseline):
		row.Remark = "level with " + shortNameOf(c.Baseline)
	case beats(primary, c.Baseline) && !beats(primary, c.Guess):
		row.Remark = "does not beat " + shortNameOf(c.Guess)
	}
	return row
}

// shortNameOf tells the median, which is no method, from the methods.
func shortNameOf(row Row) string {
	if row.Method == Median {
		return "the median"
	}
	return row.Method
}

// NewScreen ranks one or more rows, which come in the order of their runs.
func NewScreen(rows []ScreenRow, skipped []record.Skip, head record.Head) Screen {
	s := Screen{First: rows[0].Run, Head: head}
	for _, row := range rows {
		// An analysis counts even if it has no p, so that no q falls because a poor run was retracted or is not in yet.
		if row.Kind == record.KindAnalysis || row.Known > 0 || row.Retracted {
			s.Counted++
		}
		if math.IsNaN(row.P) {
			s.Others = append(s.Others, row)
		} else {
			s.Ranked = append(s.Ranked, row)
		}
	}
	for _, skip := range skipped {
		s.Others = append(s.Others, unranked(record.Run{Outcome: skip.Outcome}, skip.Reason))
	}
	slices.SortStableFunc(s.Ranked, func(a, b ScreenRow) int {
		return cmp.Or(cmp.Compare(a.P, b.P), cmp.Compare(b.Gain.Value, a.Gain.Value))
	})
	// Benjamini and Hochberg's q at rank i, of m tests, is the least m·pⱼ/j over the ranks j ≥ i.
	least := 1.0
	for i, row := range slices.Backward(s.Ranked) {
		least = min(least, float64(s.Counted)*row.P/float64(i+1))
		s.Ranked[i].Q = least
	}
	return s
}

// Rows lists all outcomes, the ranked ones first.
func (s Screen) Rows() []ScreenRow { return slices.Concat(s.Ranked, s.Others) }
