package report

import (
	"fmt"
	"math"
	"strings"

	"workbench/internal/record"
	"workbench/internal/table"
)

// PastRun is a run with its leave-one-out errors, if it finished.
type PastRun struct {
	record.Run
	Errors []record.Comparison
}

func (r PastRun) errorOf(method string) float64 {
	for _, c := range r.Errors {
		if c.Method == method {
			return c.MeanAbsError
		}
	}
	return math.NaN()
}

// bestOther is the method with the least error, pav and mean aside.
func (r PastRun) bestOther() table.Cell {
	var best table.Cell
	least := math.Inf(1)
	for _, c := range r.Errors {
		if c.Method != PAV && c.Method != Mean && c.MeanAbsError < least {
			least, best = c.MeanAbsError, table.Text(table.Rounded(c.MeanAbsError)+" "+c.Method)
		}
	}
	return best
}

// History shows the leave-one-out errors of a dataset's analyses by date and version.
func History(dataset string, past []PastRun, head record.Head) table.Document {
	var d table.Document
	d.Heading("Leave-one-out mean errors in %s", dataset)
	d.Add(historyByMethod(past))
	d.Add(table.Of("", past,
		table.For("", "run", func(r PastRun) table.Cell { return table.Int(r.ID) }),
		table.For("", "date", func(r PastRun) table.Cell { return table.Text(fmt.Sprintf("%.10s", r.StartedAt)) }),
		table.For("", "version", func(r PastRun) table.Cell { return table.Int(r.Version) }),
		table.For("", "outcome", func(r PastRun) table.Cell { return table.Text(r.Outcome) }),
		table.For("", "n", func(r PastRun) table.Cell { return table.Int(r.Samples) }),
		table.For("", PAV, func(r PastRun) table.Cell { return table.Number(r.errorOf(PAV)) }),
		table.For("", "best other", PastRun.bestOther),
		table.For("", Mean, func(r PastRun) table.Cell { return table.Number(r.errorOf(Mean)) }),
		table.For("", "remarks", func(r PastRun) table.Cell { return table.Text(remarks(r.Run)) }),
	))
	d.Say("Errors are comparable only between runs on the same outcome and samples; `workbench diff RUN RUN` shows what differs.",
		HeadSentence(head))
	return d
}

// remarks name a run's standing, and the settings that make its errors look better or worse.
func remarks(run record.Run) string {
	var words []string
	add := func(applies bool, word string) {
		if applies {
			words = append(words, word)
		}
	}
	add(run.Status != record.Done, string(run.Status))
	add(run.Retracted, "retracted")
	add(run.Superseded(), "superseded")
	add(run.Settings.Group != "", "grouped")
	add(run.Settings.Scaling == "once", "scaled once")
	add(run.Settings.FeaturesFile != "", "feature list")
	return strings.Join(words, ", ")
}

// historyByMethod gives programs one row a run and method, and one with no method for a run that did not finish.
func historyByMethod(past []PastRun) table.Table {
	type row struct {
		run record.Run
		record.Comparison
	}
	var rows []row
	for _, r := range past {
		for _, c := range r.Errors {
			rows = append(rows, row{r.Run, c})
		}
		if len(r.Errors) == 0 {
			rows = append(rows, row{r.Run, record.Comparison{MeanAbsError: math.NaN(), SDAbsError: math.NaN(), RMSE: math.NaN()}})
		}
	}
	return table.Of("history", rows,
		table.For("run_id", "", func(r row) table.Cell { return table.Int(r.run.ID) }),
		table.For("started_at", "", func(r row) table.Cell { return table.Text(r.run.StartedAt) }),
		table.For("created_by", "", func(r row) table.Cell { return table.Text(r.run.Actor) }),
		table.For("dataset", "", func(r row) table.Cell { return table.Text(r.run.Dataset) }),
		table.For("version", "", func(r row) table.Cell { return table.Int(r.run.Version) }),
		table.For("outcome", "", func(r row) table.Cell { return table.Text(r.run.Outcome) }),
		table.For("status", "", func(r row) table.Cell { return statusCell(r.run) }),
		table.For("retracted", "", func(r row) table.Cell { return table.Flag(r.run.Retracted) }),
		table.For("superseded", "", func(r row) table.Cell { return table.Flag(r.run.Superseded()) }),
		table.For("evaluation", "", func(r row) table.Cell { return table.TextOrNull(string(r.Evaluation)) }),
		table.For("method", "", func(r row) table.Cell { return table.TextOrNull(r.Method) }),
		table.For("n_samples", "", func(r row) table.Cell { return table.Int(r.run.Samples) }),
		table.For("mean_abs_error", "", func(r row) table.Cell { return table.Number(r.MeanAbsError) }),
		table.For("sd_abs_error", "", func(r row) table.Cell { return table.Number(r.SDAbsError) }),
		table.For("rmse", "", func(r row) table.Cell { return table.Number(r.RMSE) }),
	)
}
