package report

import (
	"workbench/internal/record"
	"workbench/internal/table"
)

// Compared reports evaluations of a run, each with its verdict and all of its measures.
func Compared(s Stored, evaluations ...record.Evaluation) table.Document {
	var body table.Document
	for _, evaluation := range evaluations {
		c := s.Comparison(evaluation)
		body.Add(s.comparisonTable(c).ForPrograms())
		body.Append(c.summary())
		body.Append(c.details())
		if evaluation.IsHeldOut() {
			body.Say(s.carryingViews()...)
		}
	}
	return s.frame(body)
}

// Answered is Compared for programs, but gives people only the run's answer and the table that it rests on.
func Answered(s Stored, evaluations ...record.Evaluation) table.Document {
	var body table.Document
	for _, evaluation := range evaluations {
		body.Add(s.comparisonTable(s.Comparison(evaluation)).ForPrograms())
	}
	body.Append(s.Judged().summary())
	return s.frame(body)
}

// Tallied counts, in a sentence, the samples whose outcome is known and their events.
func (c Comparison) Tallied() string {
	y, _ := c.Known(c.Row(PAV).Predictions)
	return "Known outcomes: " + c.Tally(y, c.Source) + "."
}

const (
	relativeTimeHeading = "time ÷ pav's"
	edgeHeading         = "penalty at grid edge"
)

// ErrorsTable is the comparison as the method's paper makes it: each method's error and time beside PAV's.
// The difference and the relative error are of the loss.
func (c Comparison) ErrorsTable() table.Table {
	ofAbsoluteError := func(heading string) string {
		if c.ByAbsoluteError() {
			return heading
		}
		return ""
	}
	relativeError := "error ÷ " + c.Constant + "'s"
	return table.Of(string(c.Evaluation), c.Rows,
		table.For("method", "method", func(r Row) table.Cell { return table.Text(r.Method) }),
		table.For("n_samples", "", func(r Row) table.Cell { return table.Int(r.Samples) }),
		table.For("n_groups", "", func(r Row) table.Cell { return table.Int(r.Groups) }),
		table.For("mean_abs_error", ofAbsoluteError("average error (sd)"), func(r Row) table.Cell {
			return meanAndSD(r.MeanAbsError, r.SDAbsError)
		}),
		table.For("sd_abs_error", "", func(r Row) table.Cell { return table.Number(r.SDAbsError) }),
		table.For("seconds", "", func(r Row) table.Cell { return table.Number(r.Seconds) }),
		table.For("relative_time", relativeTimeHeading, func(r Row) table.Cell { return twoDecimals(r.RelativeTime) }),
		table.For("rmse", ofAbsoluteError("RMSE"), func(r Row) table.Cell { return table.Number(r.RMSE) }),
		table.For("relative_error", relativeError, func(r Row) table.Cell {
			return twoDecimals(r.RelativeError)
		}),
		table.For("difference", differenceFrom(PAV)+" (95% interval)", func(r Row) table.Cell {
			if !c.ByAbsoluteError() {
				return c.DifferenceCell(r.FromPAV)
			}
			return table.Number(r.FromPAV.Value).Shown(withInterval(r.FromPAV, signed))
		}),
		table.For("difference_lower", "", func(r Row) table.Cell { return table.Number(r.FromPAV.Low) }),
		table.For("difference_upper", "", func(r Row) table.Cell { return table.Number(r.FromPAV.High) }),
		table.For("grid_edge_share", edgeHeading, func(r Row) table.Cell { return shareCell(r.EdgeShare) }),
	).Sparing(relativeError, "RMSE")
}

// comparisonTable gives programs all of a comparison, tied to its run. A simulation has no measures but its error.
func (s Subject) comparisonTable(c Comparison) table.Table {
	t := c.ErrorsTable()
	if c.Evaluation != record.Simulated {
		t = t.Beside(c.measuresForPrograms())
	}
	return t.With(append(s.identity(c.Evaluation),
		table.Is("dataset", "", table.TextOrNull(s.Dataset)),
		table.Is("version", "", table.IntOrNull(s.Version)),
		table.Is("outcome", "", table.TextOrNull(s.Outcome)),
		table.Is("superseded", "", table.Flag(s.Superseded())),
		table.Is("n_runs_on_outcome", "", table.IntOrNull(s.Attempts)),
		table.Is("audit_events", "", table.Int(s.Head.Events)),
		table.Is("audit_head", "", table.Text(s.Head.Digest)),
	)...)
}
