package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/record"
	"workbench/internal/table"
)

// addResults compares the evaluation that each run is judged by.
func (p pair) addResults(d *table.Document) {
	d.Say(p.unlikeThings()...)
	for _, s := range []Stored{p.a, p.b} {
		if s.Status != record.Done {
			d.Sayf("Run %d is %s, so there are no results to compare.", s.ID, s.Status)
			return
		}
	}
	a, b := p.a.Judged(), p.b.Judged()
	title := Capitalised(a.LossLabel()) + "s"
	if a.LossLabel() != b.LossLabel() {
		title = fmt.Sprintf("%s in run %d, and %s in run %d", Capitalised(a.LossLabel()), p.a.ID, b.LossLabel(), p.b.ID)
	}
	d.AddTitled(title, p.errorsTable(a, b).WithoutBlanks())
	if a.IsRisk() != b.IsRisk() {
		d.Say("One run predicts a probability and the other does not, so their predictions are not compared.")
		return
	}
	if len(cohort.Without(a.samples(), b.samples())) == len(a.samples()) {
		d.Say("The runs predict no sample in common.")
		return
	}
	addList(d, "Penalties and predictions", p.selectionsTable(a, b))
}

// unlikeThings warns of what makes the two runs' errors differ whatever their methods do.
func (p pair) unlikeThings() []string {
	a, b := TargetOf(p.a.Run), TargetOf(p.b.Run)
	var sentences []string
	switch {
	case cohort.FoldName(p.a.Outcome) != cohort.FoldName(p.b.Outcome):
		sentences = append(sentences, "The runs predict different outcomes, "+
			"so the changes below compare unlike things.")
	case cohort.FoldName(a.Predicts()) != cohort.FoldName(b.Predicts()):
		sentences = append(sentences, fmt.Sprintf("Run %d predicts %s, and run %d %s, "+
			"so the changes below compare unlike things.",
			p.a.ID, a.Predicts(), p.b.ID, b.Predicts()))
	}
	if p.a.Kind == record.KindAnalysis && p.b.Kind == record.KindAnalysis && p.a.Settings.Folds != p.b.Settings.Folds {
		sentences = append(sentences, "The runs hold patients out in different ways, "+
			"which by itself moves their errors.")
	}
	return sentences
}

// errorsTable gives the change in the loss, if the runs have the same one. Programs also get every measure of each.
func (p pair) errorsTable(a, b Comparison) table.Table {
	methods := slices.Concat(a.Methods(), cohort.Without(b.Methods(), a.Methods()))
	absoluteErrorIn := func(c Comparison) func(string) table.Cell {
		return func(method string) table.Cell {
			if row := c.Row(method); row.Method != "" {
				return table.Number(row.MeanAbsError)
			}
			return table.Cell{}
		}
	}
	headingA, headingB := p.headings()
	fields := []table.Field[string]{
		table.For("method", "method", table.Text),
		table.For("mean_abs_error_a", "", absoluteErrorIn(a)),
		table.For("mean_abs_error_b", "", absoluteErrorIn(b)),
		table.For("", headingA, func(m string) table.Cell { return table.Number(a.Row(m).Loss.Value) }),
		table.For("", headingB, func(m string) table.Cell { return table.Number(b.Row(m).Loss.Value) }),
		table.For("change", "change", func(m string) table.Cell {
			if a.LossLabel() != b.LossLabel() {
				return table.Cell{}
			}
			return changeCell(b.Row(m).Loss.Value - a.Row(m).Loss.Value)
		}),
	}
	for _, measure := range everyMeasure() {
		valueIn := func(c Comparison) func(string) table.Cell {
			return func(method string) table.Cell { return table.Number(c.Row(method).Measure(measure.Name).Value) }
		}
		if measure.Name != absoluteError {
			fields = append(fields, table.For(measure.Name+"_a", "", valueIn(a)),
				table.For(measure.Name+"_b", "", valueIn(b)))
		}
	}
	return table.Of("errors", methods, fields...)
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
