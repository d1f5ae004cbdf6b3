package report

import (
	"cmp"
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/record"
	"workbench/internal/table"
)

// addResults compares the evaluation that each run is judged by.
func (p pair) addResults(d *table.Document) {
	if cohort.FoldName(p.a.Outcome) != cohort.FoldName(p.b.Outcome) {
		d.Say("The runs predict different outcomes, so the changes below compare unlike things.")
	}
	for _, s := range []Stored{p.a, p.b} {
		if s.Status != record.Done {
			d.Sayf("Run %d is %s, so there are no results to compare.", s.ID, s.Status)
			return
		}
	}
	a, b := p.a.Judged(), p.b.Judged()
	d.AddTitled("Mean errors", p.errorsTable(a, b))
	if len(cohort.Without(a.samples(), b.samples())) == len(a.samples()) {
		d.Say("The runs predict no sample in common.")
		return
	}
	addList(d, "Selections and predictions", p.selectionsTable(a, b))
}

func (p pair) errorsTable(a, b Comparison) table.Table {
	var methods []string
	for _, row := range slices.Concat(a.Rows, b.Rows) {
		if !slices.Contains(methods, row.Method) {
			methods = append(methods, row.Method)
		}
	}
	errorIn := func(c Comparison, method string) float64 {
		if row := c.Row(method); row.Method != "" {
			return row.MeanAbsError
		}
		return math.NaN()
	}
	headingA, headingB := p.headings()
	return table.Of("errors", methods,
		table.For("method", "method", table.Text),
		table.For("mean_abs_error_a", headingA, func(m string) table.Cell { return table.Number(errorIn(a, m)) }),
		table.For("mean_abs_error_b", headingB, func(m string) table.Cell { return table.Number(errorIn(b, m)) }),
		table.For("change", "change", func(m string) table.Cell { return changeCell(errorIn(b, m) - errorIn(a, m)) }),
	)
}

// equal allows for rounding.
func equal(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b)) }

func changeCell(x float64) table.Cell { return table.Number(x).Shown(signed(x)) }

// selectionsTable lists the samples of both runs whose t or prediction differs, largest change first.
func (p pair) selectionsTable(a, b Comparison) table.Table {
	type move struct{ a, b record.Prediction }
	var moves []move
	for _, row := range a.Rows {
		others := map[string]record.Prediction{}
		for _, prediction := range b.Row(row.Method).Predictions {
			others[prediction.Sample] = prediction
		}
		for _, before := range row.Predictions {
			after, common := others[before.Sample]
			if common && (!cohort.SameValue(before.T, after.T) || !equal(before.Predicted, after.Predicted)) {
				moves = append(moves, move{before, after})
			}
		}
	}
	size := func(m move) float64 { return math.Abs(m.b.Predicted - m.a.Predicted) }
	slices.SortStableFunc(moves, func(x, y move) int { return cmp.Compare(size(y), size(x)) })
	headingA, headingB := p.headings()
	return table.Of("selections", moves,
		table.For("sample", "sample", func(m move) table.Cell { return table.Text(m.a.Sample) }),
		table.For("method", "method", func(m move) table.Cell { return table.Text(m.a.Method) }),
		table.For("t_a", "t in "+headingA, func(m move) table.Cell { return table.Short(m.a.T) }),
		table.For("t_b", "t in "+headingB, func(m move) table.Cell { return table.Short(m.b.T) }),
		table.For("predicted_a", headingA, func(m move) table.Cell { return table.Number(m.a.Predicted) }),
		table.For("predicted_b", headingB, func(m move) table.Cell { return table.Number(m.b.Predicted) }),
		table.For("change", "change", func(m move) table.Cell { return changeCell(m.b.Predicted - m.a.Predicted) }),
	)
}
