package page

import (
	"fmt"
	"slices"

	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/table"
)

// result is one table of the run's findings, with what to make of it.
type result struct {
	Title  string
	Cohort string // whom it is about, on a page that has two cohorts
	Table  grid
	Long   bool // a phone packs its rows closely, and a printer may break it between pages
	Notes  []string
}

// results are the tables of the run's own accuracy.
func (s study) results() []result {
	switch {
	case s.guarantee != nil:
		return []result{s.guaranteeResult(*s.guarantee), simulatedResult(s.judged)}
	case s.Kind == record.KindSimulation:
		return []result{simulatedResult(s.judged)}
	case s.isValidation():
		return []result{s.accuracyResult(s.stored), {
			Title: "Are the predictions too high or too low?", Cohort: s.cohortOf(s.stored), Table: newGrid(s.judged.FitTable()),
			Notes: []string{"A bias above 0 means that the predictions are too high on average, and below 0 too low."},
		}}
	case s.Kind == record.KindPrediction:
		return nil
	}
	return []result{s.accuracyResult(s.stored)}
}

// trainingResult is nil unless the run is a prediction.
func (s study) trainingResult() *result {
	if s.Kind != record.KindPrediction {
		return nil
	}
	training := s.accuracyResult(s.model)
	return &training
}

func (s study) accuracyResult(run stored) result {
	c := run.judged
	return result{Title: c.Title(), Cohort: s.cohortOf(run), Table: newGrid(c.AccuracyTable()), Notes: []string{
		"Each number has its 95% interval in brackets.",
		fmt.Sprintf("The difference is the method's %s minus that of %s, the baseline, which uses no expression. "+
			"Below 0 the method does better; if the interval includes 0, that could be chance.",
			c.LossLabel(), c.Baseline.Method),
	}}
}

// tuningResults set the methods beside PAV, as its paper does, and then show blend's views.
func (s study) tuningResults() []result {
	var results []result
	for _, run := range slices.Backward(s.runs()) {
		if run.judged.KnowsOutcomes() && s.Kind != record.KindSimulation {
			results = append(results, result{
				Title: "Each method compared with pav", Cohort: s.cohortOf(run), Table: newGrid(run.judged.ErrorsTable()),
			})
		}
	}
	if len(results) > 0 {
		results[len(results)-1].Notes = besidePAVNotes(s.judged)
	}
	if len(s.views) > 0 {
		results = append(results, s.viewsResult())
	}
	return results
}

// besidePAVNotes explain the columns of a comparison's ErrorsTable.
func besidePAVNotes(c report.Comparison) []string {
	return []string{
		fmt.Sprintf("The difference is the method's %s minus that of pav; below 0 it does better than pav.", c.LossLabel()),
		"In the columns with ÷, less than 1 means faster, or more accurate.",
		"A penalty at the grid edge is the smallest or the largest that was tried.",
	}
}

// inSampleResult is nil unless the run is an analysis.
func (s study) inSampleResult() *result {
	if s.Kind != record.KindAnalysis {
		return nil
	}
	return &result{Title: s.inSample.Title(), Table: newGrid(s.inSample.AccuracyTable()), Notes: s.inSample.Verdict()}
}

// simulatedResult is the terminal's table, with an interval for each average error.
func simulatedResult(c report.Comparison) result {
	t := c.ErrorsTable()
	after := 1 + slices.IndexFunc(t.Columns, func(column table.Column) bool { return column.Name == "mean_abs_error" })
	t.Columns = slices.Insert(t.Columns, after, table.Column{Heading: "95% interval"})
	for i, row := range c.Rows {
		interval := table.Number(row.Loss.Low).Shown(table.Brief(max(0,
			row.Loss.Low)) + " to " + table.Brief(row.Loss.High))
		t.Rows[i] = slices.Insert(t.Rows[i], after, interval)
	}
	return result{Title: c.Title(), Table: newGrid(t), Notes: besidePAVNotes(c)}
}

func (s study) viewsResult() result {
	type view = record.BlendWeight
	return result{
		Title: "What blend is made of", Cohort: s.cohortOf(s.model), Long: true,
		Table: gridOf(s.views,
			words("view", func(v view) string { return v.View }),
			table.For("", "share", func(v view) table.Cell {
				return table.Number(v.Weight).Shown(table.Percent(v.Weight))
			}),
			words("what it looks at", func(v view) string { return report.DescribeView(v.View) })),
		Notes: []string{"blend averages one model for each view, and gives a larger share to those that predict " +
			"better. These are the shares when it is trained on all patients."},
	}
}

func (s study) guaranteeResult(g record.Guarantee) result {
	type check struct {
		name      string
		count, of int
	}
	checks := []check{
		{"First guarantee: PAV's error is at most 3 times the bound at the oracle's penalty", g.Factor3Held, g.Tests - g.NoOracle},
		{fmt.Sprintf("Second guarantee: its error is within the limit for normal noise, which may fail in %s of cases",
			table.Percent(s.Settings.Delta)), g.GaussianHeld, g.Tests},
		{"The oracle finds no penalty on the grid, so the first guarantee does not apply", g.NoOracle, g.Tests},
		{"PAV chose the smallest penalty", g.AtSmallestT, g.Tests},
	}
	notes := []string{"The guarantees need an orthonormal design. Expression data is far from one, so they do not carry over to it."}
	if g.AtSmallestT == g.Tests {
		notes = append(notes, "Here PAV always chose the smallest penalty, so regression with no tuning would have met them too.")
	}
	return result{
		Title: "The guarantees, under an orthonormal design",
		Table: gridOf(checks,
			words("statement", func(c check) string { return c.name }),
			counts("true for", func(c check) int { return c.count }),
			counts("of test vectors", func(c check) int { return c.of }),
			table.For("", "share", func(c check) table.Cell {
				share := float64(c.count) / float64(c.of)
				return table.Number(share).Shown(table.Percent(share))
			})),
		Notes: notes,
	}
}
