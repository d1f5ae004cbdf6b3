package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/table"
)

// PastRun is an analysis with the summaries of its held-out evaluation, if it finished.
type PastRun struct {
	record.Run
	Errors   []record.Comparison
	Measures []record.Measure
}

// MeasuresFromErrors gives a run that stored no measures those that follow from its summaries, with no intervals.
// In-sample, mean predicts ȳ for everyone, so r² = 1 − (a method's RMSE ÷ the in-sample RMSE of mean)².
func MeasuresFromErrors(heldOut, inSample []record.Comparison) []record.Measure {
	spread := math.NaN()
	for _, c := range inSample {
		if c.Method == Mean {
			spread = c.RMSE
		}
	}
	var measures []record.Measure
	for _, c := range heldOut {
		measure := func(name string, value float64) record.Measure {
			return record.Measure{
				Evaluation: c.Evaluation, Method: c.Method, Name: name, Value: value, Lower: math.NaN(),
				Upper: math.NaN(),
			}
		}
		measures = append(measures, measure(absoluteError, c.MeanAbsError),
			measure(outcome.Number.Traits().Skill.Name, 1-math.Pow(ratio(c.RMSE, spread), 2)))
	}
	return measures
}

// Loss is a method's held-out loss, or NaN if the run has none.
func (r PastRun) Loss(method string) float64 {
	return findMeasure(r.Measures, method, TargetOf(r.Run).Traits().Loss.Name).Value
}

// primaryLoss is that of the method by which the run answered, unless that is pav, which has a column of its own.
func (r PastRun) primaryLoss() table.Cell {
	method := PrimaryMethod(r.Settings.Methods)
	if method == PAV {
		return table.Cell{}
	}
	return table.Number(r.Loss(method)).Shown(fmt.Sprintf("%s (%s)", table.Rounded(r.Loss(method)), method))
}

// History shows the held-out errors of a dataset's analyses by date and version.
func History(dataset string, past []PastRun, head record.Head) table.Document {
	title := "Leave-one-out average errors"
	if slices.ContainsFunc(past, func(r PastRun) bool { return r.MainEvaluation() != record.LeaveOneOut }) {
		title = "Held-out errors"
	}
	var d table.Document
	d.Heading("%s in %s", title, dataset)
	d.Add(historyByMethod(past))
	d.Add(table.Of("", past,
		table.For("", "run", func(r PastRun) table.Cell { return table.Int(r.ID) }),
		table.For("", "date", func(r PastRun) table.Cell { return table.Text(fmt.Sprintf("%.10s", r.StartedAt)) }),
		table.For("", "version", func(r PastRun) table.Cell { return table.Int(r.Version) }),
		table.For("", "outcome", func(r PastRun) table.Cell { return table.Text(qualified(r.Outcome, r.Settings)) }),
		table.For("", "samples", func(r PastRun) table.Cell { return table.Int(r.Samples) }),
		table.For("", "main method", PastRun.primaryLoss),
		table.For("", PAV, func(r PastRun) table.Cell { return table.Number(r.Loss(PAV)) }),
		table.For("", Clinical, func(r PastRun) table.Cell { return table.Number(r.Loss(Clinical)) }),
		table.For("", Mean, func(r PastRun) table.Cell { return table.Number(r.Loss(Mean)) }),
	).WithoutBlanks().Sparing("samples", "date"))
	d.AddTitled("What sets a run apart", table.Of("", only(past, func(r PastRun) bool { return remarks(r.Run) != "" }),
		table.For("", "run", func(r PastRun) table.Cell { return table.Int(r.ID) }),
		table.For("", "remarks", func(r PastRun) table.Cell { return table.Text(remarks(r.Run)) }),
	))
	d.Say("Errors are comparable only between runs on the same outcome and samples; `workbench diff RUN RUN` shows what differs.",
		HeadSentence(head))
	return d
}

// remarks name a run's standing, its loss if that is not the average error, and the settings that bear on its size.
func remarks(run record.Run) string {
	var words []string
	add := func(applies bool, word string) {
		if applies {
			words = append(words, word)
		}
	}
	target := TargetOf(run)
	add(run.Status != record.Done, string(run.Status))
	add(run.Retracted, "retracted")
	add(run.Superseded(), "superseded")
	add(!target.ByAbsoluteError(), target.LossLabel())
	add(target.Traits().Timed, "horizon "+table.Brief(target.Horizon))
	add(run.Settings.Folds > 0, fmt.Sprintf("%d folds", run.Settings.Folds))
	add(run.Settings.Group != "", "grouped")
	add(run.Settings.Scaling == "once", "scaled once")
	add(run.Settings.FeaturesFile != "", "feature list")
	return strings.Join(words, ", ")
}

// historyByMethod gives programs one row a run and method, and one with no method for a run that did not finish.
func historyByMethod(past []PastRun) table.Table {
	type row struct {
		run PastRun
		record.Comparison
	}
	var rows []row
	for _, r := range past {
		for _, c := range r.Errors {
			rows = append(rows, row{r, c})
		}
		if len(r.Errors) == 0 {
			none := math.NaN()
			rows = append(rows, row{r, record.Comparison{MeanAbsError: none, SDAbsError: none, RMSE: none}})
		}
	}
	fields := []table.Field[row]{
		table.For("run_id", "", func(r row) table.Cell { return table.Int(r.run.ID) }),
		table.For("started_at", "", func(r row) table.Cell { return table.Text(r.run.StartedAt) }),
		table.For("created_by", "", func(r row) table.Cell { return table.Text(r.run.Actor) }),
		table.For("dataset", "", func(r row) table.Cell { return table.Text(r.run.Dataset) }),
		table.For("version", "", func(r row) table.Cell { return table.Int(r.run.Version) }),
		table.For("outcome", "", func(r row) table.Cell { return table.Text(r.run.Outcome) }),
		table.For("status", "", func(r row) table.Cell { return statusCell(r.run.Run) }),
		table.For("retracted", "", func(r row) table.Cell { return table.Flag(r.run.Retracted) }),
		table.For("superseded", "", func(r row) table.Cell { return table.Flag(r.run.Superseded()) }),
		table.For("evaluation", "", func(r row) table.Cell { return table.TextOrNull(string(r.Evaluation)) }),
		table.For("method", "", func(r row) table.Cell { return table.TextOrNull(r.Method) }),
		table.For("n_samples", "", func(r row) table.Cell { return table.Int(r.run.Samples) }),
		table.For("mean_abs_error", "", func(r row) table.Cell { return table.Number(r.MeanAbsError) }),
		table.For("sd_abs_error", "", func(r row) table.Cell { return table.Number(r.SDAbsError) }),
		table.For("rmse", "", func(r row) table.Cell { return table.Number(r.RMSE) }),
		table.For("outcome_kind", "", func(r row) table.Cell { return kindCell(r.run.Run) }),
		table.For("horizon", "", func(r row) table.Cell { return horizonCell(r.run.Run) }),
	}
	return table.Of("history", rows, append(fields, measureFields(func(r row, name string) outcome.Estimate {
		return findMeasure(r.run.Measures, r.Method, name)
	})...)...)
}

func kindCell(run record.Run) table.Cell {
	return table.Text(cmp.Or(run.Settings.OutcomeKind, outcome.Number.Traits().Name))
}

func horizonCell(run record.Run) table.Cell { return table.Short(TargetOf(run).horizonOrNaN()) }
