package page

import (
	"fmt"
	"math"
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

func (s study) results() []result {
	judged := comparisonResult(s.model.judged)
	judged.Notes = nil // its verdict heads the page
	switch {
	case s.Kind == record.KindAnalysis:
		return []result{judged, comparisonResult(s.inSample)}
	case s.guarantee != nil:
		return []result{s.guaranteeResult(*s.guarantee), judged}
	case s.Kind == record.KindSimulation:
		return []result{judged}
	}
	judged.Title = fmt.Sprintf("Run %d. %s", s.ParentID, judged.Title)
	if s.pav().Samples == 0 {
		return []result{judged}
	}
	return []result{judged, comparisonResult(s.judged)}
}

// comparisonResult is the terminal's table, with an interval for each mean error.
func comparisonResult(c report.Comparison) result {
	t := c.Table()
	after := 1 + slices.IndexFunc(t.Columns, func(column table.Column) bool { return column.Name == "mean_abs_error" })
	t.Columns = slices.Insert(t.Columns, after, table.Column{Heading: "95% interval"})
	for i, row := range c.Rows {
		t.Rows[i] = slices.Insert(t.Rows[i], after, errorInterval(row.Predictions))
	}
	return result{Title: c.Title(), Table: newGrid(t), Notes: c.Verdict()}
}

func errorInterval(predictions []record.Prediction) table.Cell {
	e := report.MeanError(predictions)
	if math.IsNaN(e.Low) {
		return table.Cell{}
	}
	return table.Text(table.Brief(max(0, e.Low)) + " to " + table.Brief(e.High))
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
