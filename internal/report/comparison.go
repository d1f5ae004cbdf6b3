package report

import (
	"fmt"
	"math"
	"slices"

	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/simulate"
)

// The rows that have a part of their own in a report.
const (
	PAV      = "pav"
	Blend    = "blend"
	Mean     = "mean"
	Clinical = "clinical"
	Median   = "median"      // a guess that reports work out, and that is no method
	Zero     = simulate.Zero // a simulation's stand-in for Mean
)

// Comparison sets the methods of one evaluation side by side.
type Comparison struct {
	Target
	Evaluation record.Evaluation
	Rows       []Row
	// Constant is the method that uses no data about the patient: Mean, or Zero in a simulation.
	Constant string
	// Guess is Constant's row or, for absolute error, the Median if that does better.
	Guess Row
	// Baseline is what expression must beat: Clinical if the run has covariates, and otherwise the Guess.
	Baseline Row

	run      record.Run
	training []float64 // the outcomes that a prediction learnt from
	leaks    []string  // topics of warnings
}

// Row is one method. What does not apply to it is NaN.
type Row struct {
	record.Comparison
	Predictions   []record.Prediction // by sample
	Measures      []record.Measure
	Loss          outcome.Estimate // by which methods are compared
	RelativeError float64          // its loss over that of the Constant
	RelativeTime  float64          // its seconds over PAV's
	FromPAV       outcome.Estimate // its loss minus PAV's
	FromBaseline  outcome.Estimate // its loss minus the Baseline's
	EdgeShare     float64          // of selections at an end of the grid
}

// newComparison picks one evaluation out of a run's results. Training holds the outcomes that a prediction learnt from.
func newComparison(s Subject, evaluation record.Evaluation, results record.Results, training []float64) Comparison {
	c := Comparison{Target: TargetOf(s.Run), Evaluation: evaluation, Constant: Mean, run: s.Run, training: training}
	c.leaks = leaksAmong(s.Warnings, evaluation)
	if evaluation == record.Simulated {
		c.Constant = Zero
	}
	for _, summary := range results.Comparisons {
		if summary.Evaluation == evaluation {
			c.Rows = append(c.Rows, c.newRow(summary, results))
		}
	}
	pav, constant := c.Row(PAV), c.Row(c.Constant)
	c.Guess = c.betterGuess(constant)
	c.Baseline = c.Guess
	if c.HasCovariates() {
		c.Baseline = c.Row(Clinical)
	}
	for i := range c.Rows {
		row := &c.Rows[i]
		row.RelativeError, row.RelativeTime = ratio(row.Loss.Value, constant.Loss.Value),
			ratio(row.Seconds, pav.Seconds)
		row.FromPAV, row.FromBaseline = c.against(*row, pav), c.against(*row, c.Baseline)
	}
	return c
}

func (c Comparison) newRow(summary record.Comparison, results record.Results) Row {
	row := Row{Comparison: summary}
	row.Predictions = only(results.Predictions, func(p record.Prediction) bool {
		return p.Method == row.Method && p.Evaluation == c.Evaluation
	})
	row.Measures = only(results.Measures, func(m record.Measure) bool {
		return m.Method == row.Method && m.Evaluation == c.Evaluation
	})
	if len(results.Measures) == 0 {
		row.Measures = c.assess(row)
	}
	row.Loss, row.EdgeShare = row.Measure(c.Traits().Loss.Name), edgeShare(row.Predictions)
	return row
}

// assess works out the measures of a run that stored none: a simulation, or one from before they were kept.
func (c Comparison) assess(row Row) []record.Measure {
	y, predicted := c.Known(row.Predictions)
	if len(predicted) == 0 {
		return nil
	}
	var measures []record.Measure
	for _, m := range outcome.Assess(c.Kind, y, row.Method, predicted) {
		measures = append(measures, record.Measure{
			Evaluation: c.Evaluation, Method: row.Method, Name: m.Name, Value: m.Value, Lower: m.Low, Upper: m.High,
		})
	}
	return measures
}

func (c Comparison) against(row, other Row) outcome.Estimate {
	if row.Method == other.Method {
		return noEstimate
	}
	return c.LossDifference(row.Predictions, other.Predictions)
}

// HasCovariates reports whether the run has a clinical model for expression to add to.
func (c Comparison) HasCovariates() bool { return c.Row(Clinical).Method != "" }

// KnowsOutcomes reports whether the methods can be compared, which they cannot for new patients of unknown outcome.
func (c Comparison) KnowsOutcomes() bool { return c.Row(PAV).Samples > 0 }

// Row returns a method's row. If the run lacks the method, the row has no name and no loss.
func (c Comparison) Row(method string) Row {
	for _, row := range c.Rows {
		if row.Method == method {
			return row
		}
	}
	return Row{Loss: noEstimate}
}

// Measure returns the named measure, which is NaN if the row lacks it.
func (r Row) Measure(name string) outcome.Estimate { return findMeasure(r.Measures, r.Method, name) }

func findMeasure(measures []record.Measure, method, name string) outcome.Estimate {
	i := slices.IndexFunc(measures, func(m record.Measure) bool { return m.Method == method && m.Name == name })
	if i < 0 {
		return noEstimate
	}
	return outcome.Estimate{Value: measures[i].Value, Low: measures[i].Lower, High: measures[i].Upper}
}

func ratio(a, b float64) float64 {
	if b == 0 {
		return math.NaN()
	}
	return a / b
}

func edgeShare(predictions []record.Prediction) float64 {
	var atEdge, selections float64
	for _, p := range predictions {
		if HasPenalty(p) {
			selections++
		}
		if p.AtGridEdge {
			atEdge++
		}
	}
	return ratio(atEdge, selections)
}

// Title says what the comparison measures.
func (c Comparison) Title() string {
	switch c.Evaluation {
	case record.InSample:
		return "In-sample: each sample predicted by a model that saw it"
	case record.New:
		return "How each method did on the new samples whose outcome is known"
	case record.Simulated:
		return "Error against the true signal, over all test vectors"
	case record.KFold:
		return fmt.Sprintf("Held out in %d folds: each patient predicted by a model that never saw them",
			c.run.Settings.Folds)
	default:
		return "Leave-one-out: each patient predicted by a model that never saw them"
	}
}

// EvaluationName is an evaluation's name as an adjective, as in "the leave-one-out errors".
func EvaluationName(evaluation record.Evaluation) string {
	switch evaluation {
	case record.LeaveOneOut:
		return "leave-one-out"
	case record.KFold:
		return "held-out"
	default:
		return string(evaluation)
	}
}
