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
		if c.KnowsOutcomes() {
			d.Append(c.validationForPeople())
		}
		d.Add(long)
		d.Say(s.meaningOf(predictions)...)
	case method != "":
		d.AddTitled(c.Title(), long)
		d.Say(s.meaningOf(predictions)...)
	default:
		d.Add(long.ForPrograms())
		d.AddTitled(c.Title(), sideBySide(c))
		d.Say(append(s.meaningOf(predictions),
			"Under each method stands its prediction; t and r are pav's choice. --method NAME shows another's.")...)
	}
	return s.frame(d), nil
}

// meaningOf says what predictions and their intervals are, where that is not plain.
func (s Subject) meaningOf(predictions []record.Prediction) []string {
	var sentences []string
	if target := TargetOf(s.Run); target.IsRisk() {
		sentences = append(sentences, fmt.Sprintf("A prediction is %s.", target.Predicts()))
	}
	if slices.ContainsFunc(predictions, func(p record.Prediction) bool { return !math.IsNaN(p.Lower) }) {
		sentences = append(sentences,
			fmt.Sprintf("An interval is the prediction ± a quantile of that method's %s errors in run %d.",
				EvaluationName(s.Parent.MainEvaluation()), s.ParentID),
			fmt.Sprintf("About %s of such intervals hold the outcome, for patients like the training ones.",
				levelPercent(s.Settings.Level)))
	}
	return sentences
}

// Find returns a method's row, or an error that lists the run's methods.
func (c Comparison) Find(method string) (Row, error) {
	if row := c.Row(method); row.Method != "" {
		return row, nil
	}
	return Row{}, fmt.Errorf("this run has no method %q; choose from: %s", method, phrase.Nearest(method, c.Methods()))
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
	for _, warning := range s.Warnings {
		topics[warning.Sample] = append(topics[warning.Sample], warning.Topic)
	}
	headingIfAny := func(heading string, value func(p) float64) string {
		if slices.ContainsFunc(predictions, func(p p) bool { return !math.IsNaN(value(p)) }) {
			return heading
		}
		return ""
	}
	target := TargetOf(s.Run)
	errorHeading := headingIfAny("error", p.AbsError)
	if !target.ByAbsoluteError() {
		errorHeading = ""
	}
	penalty := func(p p) float64 { return p.T }
	timeHeading := headingIfAny("time", func(p p) float64 { return p.Time })
	return table.Of("predictions", predictions,
		table.For("sample", "sample", func(p p) table.Cell { return table.Text(p.Sample) }),
		table.For("group_id", "", func(p p) table.Cell { return table.Text(p.Group) }),
		table.For("method", "method", func(p p) table.Cell { return table.Text(p.Method) }),
		table.For("", timeHeading, TimeCell),
		table.For("observed", headingIfAny(target.ObservedHeading(), p.AbsError), target.ObservedCell),
		table.For("predicted", "predicted", target.PredictedCell),
		table.For("lower", headingIfAny(IntervalName(s.Settings.Level), func(p p) float64 { return p.Lower }),
			func(p p) table.Cell {
				return table.Number(p.Lower).Shown(table.Rounded(p.Lower) + " to " + table.Rounded(p.Upper))
			}),
		table.For("upper", "", func(p p) table.Cell { return table.Number(p.Upper) }),
		table.For("level", "", func(p p) table.Cell { return table.Number(p.Level) }),
		table.For("abs_error", errorHeading, target.errorCell),
		table.For("t", headingIfAny("t", penalty), func(p p) table.Cell { return table.Short(p.T) }),
		table.For("r", headingIfAny("r", penalty), func(p p) table.Cell { return table.Short(p.R) }),
		table.For("at_grid_edge", headingIfAny("grid edge", penalty), edgeCell),
		table.For("warnings", "", func(p p) table.Cell { return table.TextOrNull(strings.Join(topics[p.Sample], "; ")) }),
		table.For("parent_retracted", "", func(p) table.Cell { return table.Flag(s.Parent.Retracted) }),
		table.For("fold", "", func(p p) table.Cell { return foldCell(p.Fold) }),
		table.For("time", "", TimeCell),
	).With(s.identity(evaluation)...)
}

// sideBySide shows people one row a sample. Every method predicts the same samples in the same order.
func sideBySide(c Comparison) table.Table {
	pav := c.Row(PAV).Predictions
	timeHeading := ""
	if c.Traits().Timed {
		timeHeading = "time"
	}
	fields := []table.Field[int]{
		table.For("", "sample", func(i int) table.Cell { return table.Text(pav[i].Sample) }),
		table.For("", timeHeading, func(i int) table.Cell { return TimeCell(pav[i]) }),
		table.For("", c.ObservedHeading(), func(i int) table.Cell { return c.ObservedCell(pav[i]) }),
		table.For("", "t", func(i int) table.Cell { return table.Short(pav[i].T) }),
		table.For("", "r", func(i int) table.Cell { return table.Short(pav[i].R) }),
	}
	for _, row := range c.Rows {
		if len(row.Predictions) == len(pav) {
			fields = append(fields, table.For("", row.Method, func(i int) table.Cell {
				return c.PredictedCell(row.Predictions[i])
			}))
		}
	}
	return table.Of("", upTo(len(pav)), fields...)
}
