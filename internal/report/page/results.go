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
	Title string
	Table grid
	Notes []string
}

// results are the tables that the summary rests on, a prediction's own before its parent's.
func (s study) results() []result {
	switch {
	case s.guarantee != nil:
		return []result{s.guaranteeResult(*s.guarantee), simulatedResult(s.judged)}
	case s.Kind == record.KindSimulation:
		return []result{simulatedResult(s.judged)}
	}
	var results []result
	for _, run := range slices.Backward(s.runs()) {
		if run.judged.KnowsOutcomes() {
			results = append(results, result{
				Title: s.titleFor(run), Table: newGrid(run.judged.AccuracyTable()),
				Notes: []string{"Each figure has its 95% interval in brackets."},
			})
		}
		if run.judged.KnowsOutcomes() && run.Kind == record.KindPrediction {
			results = append(results, result{
				Title: "Bias on the new samples", Table: newGrid(run.judged.FitTable()),
				Notes: []string{"Bias is how much too high the predictions are on average."},
			})
		}
	}
	return results
}

// titleFor says which run a table is about, if it is not the page's own.
func (s study) titleFor(run stored) string {
	if run.ID == s.ID {
		return run.judged.Title()
	}
	return fmt.Sprintf("Run %d, on the training data. %s", run.ID, run.judged.Title())
}

// tuningResults set the methods beside PAV, as its paper does, and then show blend's views and the in-sample fits.
func (s study) tuningResults() []result {
	var results []result
	for _, run := range slices.Backward(s.runs()) {
		if run.judged.KnowsOutcomes() && s.Kind != record.KindSimulation {
			results = append(results, result{Title: "Beside PAV. " + s.titleFor(run), Table: newGrid(run.judged.ErrorsTable())})
		}
	}
	if len(s.views) > 0 {
		results = append(results, viewsResult(s.views))
	}
	if s.Kind != record.KindAnalysis {
		return results
	}
	inSample := s.inSample.AccuracyTable()
	if s.inSample.ByAbsoluteError() {
		inSample = s.inSample.ErrorsTable()
	}
	return append(results, result{Title: s.inSample.Title(), Table: newGrid(inSample), Notes: s.inSample.Verdict()})
}

// simulatedResult is the terminal's table, with an interval for each mean error.
func simulatedResult(c report.Comparison) result {
	t := c.ErrorsTable()
	after := 1 + slices.IndexFunc(t.Columns, func(column table.Column) bool { return column.Name == "mean_abs_error" })
	t.Columns = slices.Insert(t.Columns, after, table.Column{Heading: "95% interval"})
	for i, row := range c.Rows {
		interval := table.Number(row.Loss.Low).Shown(table.Brief(max(0,
			row.Loss.Low)) + " to " + table.Brief(row.Loss.High))
		t.Rows[i] = slices.Insert(t.Rows[i], after, interval)
	}
	return result{Title: c.Title(), Table: newGrid(t)}
}

func viewsResult(views []record.BlendWeight) result {
	type view = record.BlendWeight
	return result{
		Title: "What blend is made of",
		Table: gridOf(views,
			words("view", func(v view) string { return v.View }),
			table.For("", "weight", func(v view) table.Cell {
				return table.Number(v.Weight).Shown(table.Percent(v.Weight))
			}),
			words("ridge on", func(v view) string { return report.DescribeView(v.View) })),
		Notes: []string{"These are the weights of the fit on all samples. Each held-out fit learnt its own."},
	}
}

func (s study) guaranteeResult(g record.Guarantee) result {
	type check struct {
		name      string
		count, of int
	}
	checks := []check{
		{"Factor 3: the error is at most 3 times the bound at the oracle point", g.Factor3Held, g.Tests - g.NoOracle},
		{fmt.Sprintf("Gaussian bound, which may fail with probability %g", s.Settings.Delta), g.GaussianHeld, g.Tests},
		{"No point of the grid is an oracle point", g.NoOracle, g.Tests},
		{"PAV selected the smallest t", g.AtSmallestT, g.Tests},
	}
	notes := []string{"The guarantees need an orthonormal design. Expression data is far from one, so they do not carry over to it."}
	if g.AtSmallestT == g.Tests {
		notes = append(notes, "On this design PAV always selected the smallest t, so they were met by plain least squares, not by tuning.")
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
