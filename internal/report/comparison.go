package report

import (
	"fmt"
	"math"
	"slices"

	"workbench/internal/record"
	"workbench/internal/simulate"
	"workbench/internal/table"
)

// The rows that others are measured against.
const (
	PAV  = "pav"
	Mean = "mean"
	Zero = simulate.Zero // a simulation's stand-in for Mean
)

// Comparison sets the methods of one evaluation side by side.
type Comparison struct {
	Evaluation record.Evaluation
	Baseline   string // Mean, or Zero in a simulation
	Rows       []Row
	wide       bool // there are enough features to fit any outcome exactly
}

// Row is one method. What does not apply to it is NaN.
type Row struct {
	record.Comparison
	Predictions   []record.Prediction // by sample
	RelativeError float64             // mean error over the baseline's
	RelativeTime  float64             // seconds over PAV's
	FromPAV       Estimate            // its error minus PAV's
	EdgeShare     float64             // of selections at an end of the grid
}

func newComparison(run record.Run, evaluation record.Evaluation, stored []record.Comparison, predictions []record.Prediction) Comparison {
	c := Comparison{Evaluation: evaluation, Baseline: Mean, wide: run.Features >= run.Samples-1}
	if evaluation == record.Simulated {
		c.Baseline = Zero
	}
	byMethod := map[string][]record.Prediction{}
	for _, p := range predictions {
		byMethod[p.Method] = append(byMethod[p.Method], p)
	}
	for _, summary := range stored {
		c.Rows = append(c.Rows, Row{Comparison: summary, Predictions: byMethod[summary.Method]})
	}
	pav, baseline := c.Row(PAV), c.Row(c.Baseline)
	for i := range c.Rows {
		row := &c.Rows[i]
		row.RelativeError, row.RelativeTime = ratio(row.MeanAbsError, baseline.MeanAbsError), ratio(row.Seconds, pav.Seconds)
		row.EdgeShare, row.FromPAV = edgeShare(row.Predictions), noEstimate
		if row.Method != PAV {
			row.FromPAV = PairedDifference(row.Predictions, pav.Predictions)
		}
	}
	return c
}

// Row returns a method's row, or the zero Row if the run lacks it.
func (c Comparison) Row(method string) Row {
	if i := slices.IndexFunc(c.Rows, func(row Row) bool { return row.Method == method }); i >= 0 {
		return c.Rows[i]
	}
	return Row{}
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
		if !math.IsNaN(p.T) {
			selections++
		}
		if p.AtGridEdge {
			atEdge++
		}
	}
	return ratio(atEdge, selections)
}

// Table lays the comparison out, one row a method.
func (c Comparison) Table() table.Table {
	return table.Of(string(c.Evaluation), c.Rows,
		table.For("method", "method", func(r Row) table.Cell { return table.Text(r.Method) }),
		table.For("n_samples", "", func(r Row) table.Cell { return table.Int(r.Samples) }),
		table.For("n_groups", "", func(r Row) table.Cell { return table.Int(r.Groups) }),
		table.For("mean_abs_error", "mean error (sd)", func(r Row) table.Cell { return meanAndSD(r.MeanAbsError, r.SDAbsError) }),
		table.For("sd_abs_error", "", func(r Row) table.Cell { return table.Number(r.SDAbsError) }),
		table.For("seconds", "", func(r Row) table.Cell { return table.Number(r.Seconds) }),
		table.For("relative_time", "time/pav", func(r Row) table.Cell { return twoDecimals(r.RelativeTime) }),
		table.For("rmse", "RMSE", func(r Row) table.Cell { return table.Number(r.RMSE) }),
		table.For("relative_error", "error/"+c.Baseline, func(r Row) table.Cell { return twoDecimals(r.RelativeError) }),
		table.For("difference", "minus pav (95% interval)", func(r Row) table.Cell {
			return table.Number(r.FromPAV.Mean).Shown(r.FromPAV.String())
		}),
		table.For("difference_lower", "", func(r Row) table.Cell { return table.Number(r.FromPAV.Low) }),
		table.For("difference_upper", "", func(r Row) table.Cell { return table.Number(r.FromPAV.High) }),
		table.For("grid_edge_share", "grid edge", func(r Row) table.Cell {
			return table.Number(r.EdgeShare).Shown(table.Percent(r.EdgeShare))
		}),
	)
}

// String writes a difference with its interval, such as "+0.12 (-0.3, +0.54)".
func (e Estimate) String() string {
	if math.IsNaN(e.Low) {
		return signed(e.Mean)
	}
	return fmt.Sprintf("%s (%s, %s)", signed(e.Mean), signed(e.Low), signed(e.High))
}

func signed(x float64) string {
	if x > 0 {
		return "+" + table.Brief(x)
	}
	return table.Brief(x)
}

func meanAndSD(mean, sd float64) table.Cell {
	if math.IsNaN(sd) {
		return table.Number(mean)
	}
	return table.Number(mean).Shown(fmt.Sprintf("%s (%s)", table.Rounded(mean), table.Rounded(sd)))
}

func twoDecimals(x float64) table.Cell {
	if x > 0 && x < 0.005 {
		return table.Number(x).Shown("<0.01")
	}
	return table.Number(x).Shown(fmt.Sprintf("%.2f", x))
}

// Title says what the comparison measures.
func (c Comparison) Title() string {
	switch c.Evaluation {
	case record.InSample:
		return "In-sample: each sample predicted by a fit that saw it"
	case record.New:
		return "New samples whose outcome is known"
	case record.Simulated:
		return "Error against the true signal, over all test vectors"
	default:
		return "Leave-one-out: each patient predicted by a fit that never saw them"
	}
}

// Compared reports evaluations of a run, each with its verdict.
func Compared(s Stored, evaluations ...record.Evaluation) table.Document {
	var body table.Document
	for _, evaluation := range evaluations {
		c := s.Comparison(evaluation)
		body.AddTitled(c.Title(), s.comparisonTable(c))
		body.Say(c.Verdict()...)
	}
	return s.frame(body)
}

func (s Subject) comparisonTable(c Comparison) table.Table {
	return c.Table().With(append(s.identity(c.Evaluation),
		table.Is("dataset", "", table.TextOrNull(s.Dataset)),
		table.Is("version", "", table.IntOrNull(s.Version)),
		table.Is("outcome", "", table.TextOrNull(s.Outcome)),
		table.Is("superseded", "", table.Flag(s.Superseded())),
		table.Is("n_runs_on_outcome", "", table.IntOrNull(s.Attempts)),
		table.Is("audit_events", "", table.Int(s.Head.Events)),
		table.Is("audit_head", "", table.Text(s.Head.Digest)),
	)...)
}
