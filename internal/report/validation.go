package report

import (
	"fmt"
	"math"
	"slices"

	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/table"
)

// Validation reports how a model did on new patients whose outcome is known.
func Validation(s Stored) (table.Document, error) {
	c := s.Comparison(record.New)
	if !c.KnowsOutcomes() {
		return table.Document{}, fmt.Errorf("run %d has no known outcome to check its predictions against; ingest the "+
			"outcomes and predict again, naming their column with --outcome if it is not %q", s.ID, s.Outcome)
	}
	var d table.Document
	d.Add(s.comparisonTable(c).Beside(c.fitForPrograms()).ForPrograms())
	d.Append(c.summary())
	d.AddTitled("Bias: how much too high the predictions are on average", c.FitTable())
	d.Append(c.details())
	return s.frame(d), nil
}

func (c Comparison) bias(row Row) outcome.Estimate {
	return c.Bias(c.Known(row.Predictions))
}

// coverage is the share of the known outcomes that lie within their intervals. It is NaN without intervals.
func (c Comparison) coverage(row Row) outcome.Estimate {
	y, _ := c.Known(row.Predictions)
	var covered []float64
	for _, p := range row.Predictions {
		switch {
		case math.IsNaN(p.Lower):
			return noEstimate
		case p.Lower <= p.Observed && p.Observed <= p.Upper:
			covered = append(covered, 1)
		case !math.IsNaN(p.Observed):
			covered = append(covered, 0)
		}
	}
	return outcome.ShareByPatient(y, covered)
}

// FitTable shows people each method's bias and, for a number, how often its intervals held the outcome.
func (c Comparison) FitTable() table.Table {
	coverageHeading := ""
	if !math.IsNaN(c.coverage(c.Primary()).Value) {
		coverageHeading = "outcomes within their " + IntervalName(c.run.Settings.Level)
	}
	return table.Of("", c.primaryFirst(),
		methodField(),
		table.For("", "bias", func(r Row) table.Cell { return c.DifferenceCell(c.bias(r)) }),
		table.For("", coverageHeading, func(r Row) table.Cell {
			covered := c.coverage(r)
			return table.Number(covered.Value).Shown(withInterval(covered, table.Percent))
		}),
	)
}

func (c Comparison) fitForPrograms() table.Table {
	return table.Of("", c.Rows, slices.Concat(estimateFields("bias", c.bias), estimateFields("coverage", c.coverage))...)
}

// fitNotes say if the Primary method is clearly biased on new patients, and how its intervals fared.
func (c Comparison) fitNotes() []string {
	if c.Evaluation != record.New {
		return nil
	}
	var notes []string
	primary := c.Primary()
	if bias := c.bias(primary); bias.ExcludesZero() {
		direction := "high"
		if bias.Value < 0 {
			direction = "low"
		}
		notes = append(notes, fmt.Sprintf("%s's predictions are too %s in this cohort, by %s on average.",
			primary.Method, direction, c.lossDecimals().number(math.Abs(bias.Value))))
	}
	if covered := c.coverage(primary); !math.IsNaN(covered.Value) {
		ending := "."
		if covered.High < c.run.Settings.Level {
			ending = ", so they do not hold for these patients."
		}
		notes = append(notes, fmt.Sprintf("%s's %ss held %s of the outcomes%s",
			primary.Method, IntervalName(c.run.Settings.Level), table.Percent(covered.Value), ending))
	}
	return notes
}
