package report

import (
	"cmp"
	"fmt"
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
	d.Add(s.predictionsTable(c.Evaluation, predictions))
	switch {
	case s.Kind == record.KindPrediction:
		if c.KnowsOutcomes() {
			d.Append(c.summary())
		}
		d.Append(s.patientList(c, c.Row(cmp.Or(method, c.Primary().Method)), method != ""))
	case method != "":
		d.Append(s.patientList(c, rows[0], true))
	default:
		d.AddTitled(c.Title(), sideBySide(c))
		d.Say(said(c.predictionMeaning(), c.eventMeaning(),
			"Under each method stands its prediction. --method NAME adds its penalties.")...)
	}
	return s.frame(d), nil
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

// warningsBySample lists the topics of the warnings about each sample.
func (s Subject) warningsBySample() map[string][]string {
	topics := map[string][]string{}
	for _, warning := range s.Warnings {
		topics[warning.Sample] = append(topics[warning.Sample], warning.Topic)
	}
	return topics
}

// predictionsTable gives programs the columns of v_predictions.
func (s Subject) predictionsTable(evaluation record.Evaluation, predictions []record.Prediction) table.Table {
	type p = record.Prediction
	topics, target := s.warningsBySample(), TargetOf(s.Run)
	return table.Of("predictions", predictions,
		table.For("sample", "", func(p p) table.Cell { return table.Text(p.Sample) }),
		table.For("group_id", "", func(p p) table.Cell { return table.Text(p.Group) }),
		table.For("method", "", func(p p) table.Cell { return table.Text(p.Method) }),
		table.For("observed", "", target.ObservedCell),
		table.For("predicted", "", target.PredictedCell),
		table.For("lower", "", func(p p) table.Cell { return table.Number(p.Lower) }),
		table.For("upper", "", func(p p) table.Cell { return table.Number(p.Upper) }),
		table.For("level", "", func(p p) table.Cell { return table.Number(p.Level) }),
		table.For("abs_error", "", target.errorCell),
		table.For("t", "", func(p p) table.Cell { return table.Number(p.T) }),
		table.For("r", "", func(p p) table.Cell { return table.Number(p.R) }),
		table.For("at_grid_edge", "", edgeCell),
		table.For("warnings", "", func(p p) table.Cell { return table.TextOrNull(strings.Join(topics[p.Sample], "; ")) }),
		table.For("parent_retracted", "", func(p) table.Cell { return table.Flag(s.Parent.Retracted) }),
		table.For("fold", "", func(p p) table.Cell { return foldCell(p.Fold) }),
		table.For("time", "", timeCell),
	).With(s.identity(evaluation)...)
}
