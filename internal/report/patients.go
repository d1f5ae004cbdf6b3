package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// Patients reports each sample's selections, by all methods or by the named one.
func Patients(s Subject, c Comparison, method string) (table.Document, error) {
	rows := c.Rows
	if method != "" {
		row, err := c.Find(method)
		if err != nil {
			return table.Document{}, err
		}
		rows = []Row{row}
	}
	var predictions []record.Prediction
	for _, row := range rows {
		predictions = append(predictions, row.Predictions...)
	}
	slices.SortStableFunc(predictions, func(a, b record.Prediction) int { return cmp.Compare(a.Sample, b.Sample) })

	var d table.Document
	long := s.predictionsTable(c.Evaluation, predictions)
	switch {
	case s.Kind == record.KindPrediction:
		d.Add(long)
		if slices.ContainsFunc(predictions, func(p record.Prediction) bool { return !math.IsNaN(p.Lower) }) {
			d.Say(fmt.Sprintf("An interval is the prediction ± a quantile of that method's leave-one-out errors in run %d.", s.ParentID),
				fmt.Sprintf("About %s of such intervals hold the outcome, for patients like the training ones.", levelPercent(s.Settings.Level)))
		}
		if c.Row(PAV).Samples > 0 {
			d.AddTitled(c.Title(), c.Table().ForPeople())
		}
	case method != "":
		d.AddTitled(c.Title(), long)
	default:
		d.Add(long.ForPrograms())
		d.AddTitled(c.Title(), sideBySide(c))
		d.Say("Under each method stands its prediction; t and r are pav's choice. --method NAME shows another's, with its errors.")
	}
	return s.frame(d), nil
}

func levelPercent(level float64) string { return fmt.Sprintf("%.6g%%", 100*level) }

// Find returns a method's row, or an error that lists the run's methods.
func (c Comparison) Find(method string) (Row, error) {
	if row := c.Row(method); row.Method != "" {
		return row, nil
	}
	var methods []string
	for _, row := range c.Rows {
		methods = append(methods, row.Method)
	}
	return Row{}, fmt.Errorf("this run has no method %q; choose from: %s", method, phrase.Nearest(method, methods))
}

// OfSample returns each method's prediction for a sample, or an error that says why the run has none.
func (c Comparison) OfSample(s Subject, sample string) ([]record.Prediction, error) {
	var found []record.Prediction
	for _, row := range c.Rows {
		if i := slices.IndexFunc(row.Predictions, func(p record.Prediction) bool { return p.Sample == sample }); i >= 0 {
			found = append(found, row.Predictions[i])
		}
	}
	if len(found) > 0 {
		return found, nil
	}
	for _, exclusion := range s.Setup.Exclusions {
		if exclusion.Sample == sample {
			return nil, fmt.Errorf("run %d left out sample %q, as %s; `workbench report patients %d` lists those that it has",
				s.ID, sample, exclusion.Reason, s.ID)
		}
	}
	return nil, fmt.Errorf("unknown sample %q in run %d; choose from: %s", sample, s.ID, phrase.Nearest(sample, c.samples()))
}

func (c Comparison) samples() []string {
	var samples []string
	for _, p := range c.Row(PAV).Predictions {
		samples = append(samples, p.Sample)
	}
	return samples
}

// predictionsTable has the columns of v_predictions. People see only those that hold something.
func (s Subject) predictionsTable(evaluation record.Evaluation, predictions []record.Prediction) table.Table {
	type p = record.Prediction
	topics := map[string][]string{}
	for _, warning := range s.Setup.Warnings {
		topics[warning.Sample] = append(topics[warning.Sample], warning.Topic)
	}
	headingIfAny := func(heading string, value func(p) float64) string {
		if slices.ContainsFunc(predictions, func(p p) bool { return !math.IsNaN(value(p)) }) {
			return heading
		}
		return ""
	}
	return table.Of("predictions", predictions,
		table.For("sample", "sample", func(p p) table.Cell { return table.Text(p.Sample) }),
		table.For("group_id", "", func(p p) table.Cell { return table.Text(p.Group) }),
		table.For("method", "method", func(p p) table.Cell { return table.Text(p.Method) }),
		table.For("observed", headingIfAny("observed", p.AbsError), func(p p) table.Cell { return table.Number(p.Observed) }),
		table.For("predicted", "predicted", func(p p) table.Cell { return table.Number(p.Predicted) }),
		table.For("lower", headingIfAny(IntervalName(s.Settings.Level), func(p p) float64 { return p.Lower }),
			func(p p) table.Cell {
				return table.Number(p.Lower).Shown(table.Rounded(p.Lower) + " to " + table.Rounded(p.Upper))
			}),
		table.For("upper", "", func(p p) table.Cell { return table.Number(p.Upper) }),
		table.For("level", "", func(p p) table.Cell { return table.Number(p.Level) }),
		table.For("abs_error", headingIfAny("error", p.AbsError), func(p p) table.Cell { return table.Number(p.AbsError()) }),
		table.For("t", "t", func(p p) table.Cell { return table.Short(p.T) }),
		table.For("r", "r", func(p p) table.Cell { return table.Short(p.R) }),
		table.For("at_grid_edge", "grid edge", edgeCell),
		table.For("warnings", "", func(p p) table.Cell { return table.TextOrNull(strings.Join(topics[p.Sample], "; ")) }),
		table.For("parent_retracted", "", func(p) table.Cell { return table.Flag(s.Parent.Retracted) }),
	).With(s.identity(evaluation)...)
}

func edgeCell(p record.Prediction) table.Cell {
	if math.IsNaN(p.T) {
		return table.Cell{}
	}
	return table.Flag(p.AtGridEdge)
}

// sideBySide shows people one row a sample. Every method predicts the same samples in the same order.
func sideBySide(c Comparison) table.Table {
	pav := c.Row(PAV).Predictions
	fields := []table.Field[int]{
		table.For("", "sample", func(i int) table.Cell { return table.Text(pav[i].Sample) }),
		table.For("", "observed", func(i int) table.Cell { return table.Number(pav[i].Observed) }),
		table.For("", "t", func(i int) table.Cell { return table.Short(pav[i].T) }),
		table.For("", "r", func(i int) table.Cell { return table.Short(pav[i].R) }),
	}
	for _, row := range c.Rows {
		if len(row.Predictions) == len(pav) {
			fields = append(fields, table.For("", row.Method, func(i int) table.Cell { return table.Number(row.Predictions[i].Predicted) }))
		}
	}
	return table.Of("", upTo(len(pav)), fields...)
}
