package report

import (
	"fmt"
	"math"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/simulate"
	"workbench/internal/table"
)

func (s Stored) simulationTable() table.Table {
	return s.comparisonTable(s.Judged()).With(
		table.Is("n", "", table.Int(s.Samples)),
		table.Is("p", "", table.Int(s.Features)),
		table.Is("recipe", "", table.TextOrNull(s.Settings.Recipe)),
	)
}

// Simulated reports one simulation.
func Simulated(s Stored) table.Document {
	var d table.Document
	d.Say(s.Judged().Verdict()...)
	d.AddTitled(s.Judged().Title(), s.simulationTable())
	design := fmt.Sprintf("%s of %s", phrase.Count(s.Settings.Replicates, "replicate"), phrase.Count(s.Settings.Tests, "test vector"))
	if s.Settings.Recipe != "" {
		design += fmt.Sprintf(", recipe %s", s.Settings.Recipe)
	}
	d.Say(design + ". oracle and optimal know the truth, so no user could apply them.")
	if s.Guarantee != nil {
		d.Append(guarantee(s.Run, *s.Guarantee))
	}
	return s.frame(d)
}

func guarantee(run record.Run, g record.Guarantee) table.Document {
	outOf := func(part, whole int) table.Cell {
		return table.Int(part).Shown(fmt.Sprintf("%s of %s", phrase.Thousands(part), phrase.Thousands(whole)))
	}
	var d table.Document
	d.AddTitled("The guarantees, which hold for an orthonormal design only", table.Record("guarantee",
		table.Is("run_id", "", table.Int(run.ID)),
		table.Is("n_tests", "test vectors", count(g.Tests)),
		table.Is("n_no_oracle", "with no oracle point", outOf(g.NoOracle, g.Tests)),
		table.Is("n_factor3_held", "error within 3 × the oracle's bound", outOf(g.Factor3Held, g.Tests-g.NoOracle)),
		table.Is("n_gaussian_held", "error within the Gaussian bound", outOf(g.GaussianHeld, g.Tests)),
		table.Is("delta", "which may fail with probability", exact(run.Settings.Delta)),
		table.Is("n_at_smallest_t", "pav at the smallest t", outOf(g.AtSmallestT, g.Tests)),
	))
	if g.AtSmallestT == g.Tests {
		d.Say("On this design PAV always selected the smallest t, so the guarantees were met by plain least squares, not by tuning.")
	}
	return d
}

// BesidePaper sets simulations of the paper's sizes beside the figures that it reports.
func BesidePaper(simulations []Stored) table.Document {
	var d table.Document
	var all table.Table
	for _, s := range simulations {
		paper := func(r Row) simulate.Figure { return paperFigure(s.Run, r.Method) }
		figures := table.Of("", s.Judged().Rows,
			table.For("", "method", func(r Row) table.Cell { return table.Text(r.Method) }),
			table.For("", "average error (sd)", func(r Row) table.Cell { return meanAndSD(r.MeanAbsError, r.SDAbsError) }),
			table.For("paper_mean_abs_error", "in the paper", func(r Row) table.Cell {
				return table.Number(paper(r).Mean).Shown(fmt.Sprintf("%.2f (%.2f)", paper(r).Mean, paper(r).SD))
			}),
			table.For("paper_sd_abs_error", "", func(r Row) table.Cell { return table.Number(paper(r).SD) }),
			table.For("", relativeTimeHeading, func(r Row) table.Cell { return twoDecimals(r.RelativeTime) }),
			table.For("paper_relative_time", "in the paper", func(r Row) table.Cell { return twoDecimals(paper(r).RelativeTime) }),
		)
		all = all.Stack(s.simulationTable().Beside(figures))
		d.AddTitled(s.Title(), figures.ForPeople())
		d.Say(s.Judged().Verdict()...)
	}
	d.Add(all.ForPrograms())
	last := simulations[len(simulations)-1]
	d.Say(fmt.Sprintf("These runs use the recipe %s. The paper's table appears only under published, which draws y before scaling X; "+
		"its text reads as described.", last.Settings.Recipe), HeadSentence(last.Head))
	return d
}

func paperFigure(run record.Run, method string) simulate.Figure {
	for _, setting := range simulate.PaperSettings() {
		for _, figure := range setting.Figures {
			if setting.N == run.Samples && setting.P == run.Features && figure.Method == method {
				return figure
			}
		}
	}
	return simulate.Figure{Mean: math.NaN(), SD: math.NaN(), RelativeTime: math.NaN()}
}

// Timing shows each method's time over PAV's as the size grows.
func Timing(simulations []Stored) table.Document {
	fields := []table.Field[Stored]{
		table.For("", "run", func(s Stored) table.Cell { return table.Int(s.ID) }),
		table.For("", "n", func(s Stored) table.Cell { return table.Int(s.Samples) }),
		table.For("", "p", func(s Stored) table.Cell { return table.Int(s.Features) }),
		table.For("", "pav, ms a replicate", func(s Stored) table.Cell {
			return table.Short(1000 * s.Judged().Row(PAV).Seconds / float64(s.Settings.Replicates))
		}),
	}
	last := simulations[len(simulations)-1]
	for _, method := range last.Settings.Methods[1:] { // pav is first
		fields = append(fields, table.For("", method+" ÷ pav", func(s Stored) table.Cell {
			return twoDecimals(s.Judged().Row(method).RelativeTime)
		}))
	}
	var all table.Table
	for _, s := range simulations {
		all = all.Stack(s.simulationTable())
	}
	var d table.Document
	d.AddTitled("Run time over PAV's, as n and p grow", table.Of("", simulations, fields...))
	d.Add(all.ForPrograms())
	d.Say("A method's time is what it would take alone, its Gram matrix included. Other work on the machine adds noise.", HeadSentence(last.Head))
	return d
}
