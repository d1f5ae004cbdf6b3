package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

type patientField = table.Field[record.Prediction]

// PatientCells write one patient's numbers for people, in the digits that the outcome supports.
// A cell is blank where its number is not known.
type PatientCells struct {
	Predicted, Interval, Observed, FollowUp, OffBy func(record.Prediction) table.Cell

	// RangeNote says how a prediction, or else its interval, leaves the range of the training outcomes.
	RangeNote func(record.Prediction) string
}

// PatientCells suit all of the comparison's methods.
func (c Comparison) PatientCells() PatientCells {
	type p = record.Prediction
	y, _ := c.Known(c.Row(PAV).Predictions)
	digits := c.outcomeDecimals()
	ofObserved, ofTimes := digits.needed(y.Observed), decimalsOf(y.Time).needed(y.Time)
	cells := PatientCells{
		Predicted: func(p p) table.Cell { return digits.cell(p.Predicted) },
		Interval: func(p p) table.Cell {
			return table.Number(p.Lower).Shown(fmt.Sprintf("%s to %s", digits.cell(p.Lower), digits.cell(p.Upper)))
		},
		Observed:  func(p p) table.Cell { return ofObserved.cell(p.Observed) },
		FollowUp:  func(p p) table.Cell { return ofTimes.cell(p.Time) },
		OffBy:     func(p p) table.Cell { return digits.cell(p.AbsError()) },
		RangeNote: c.trainingRange().note,
	}
	if c.IsRisk() {
		cells.Predicted, cells.Observed, cells.OffBy = c.PredictedCell, c.ObservedCell, c.errorCell
	}
	return cells
}

// patientList gives people one line for each sample that a method predicted, and says how to read it.
func (s Subject) patientList(c Comparison, row Row, withPenalties bool) (d table.Document) {
	cells, topics := c.PatientCells(), s.warningsBySample()
	fields := slices.Concat([]patientField{
		sampleField(), table.For("", c.predictedHeading(), cells.Predicted),
		table.For("", IntervalName(s.Settings.Level), cells.Interval),
	}, c.observedFields(cells))
	if withPenalties {
		fields = append(fields, penaltyFields()...)
	}
	fields = append(fields, table.For("", "note", func(p record.Prediction) table.Cell {
		return table.Text(strings.Join(append(said(cells.RangeNote(p)), topics[p.Sample]...), "; "))
	}))
	title := fmt.Sprintf("Predictions of the %s model", row.Method)
	if s.Kind != record.KindPrediction {
		title = fmt.Sprintf("%s (%s)", c.Title(), row.Method)
	}
	d.AddTitled(title, table.Of("", row.Predictions, fields...).WithoutBlanks())
	d.Say(said(c.predictionMeaning(), c.eventMeaning(), s.intervalMeaning(row), s.RangeSentence(c, row))...)
	return d
}

// sideBySide shows people one row a sample. Every method predicts the same samples in the same order.
func sideBySide(c Comparison) table.Table {
	cells, samples := c.PatientCells(), c.Row(PAV).Predictions
	t := table.Of("", samples, append([]patientField{sampleField()}, c.observedFields(cells)...)...)
	for _, row := range c.primaryFirst() {
		if len(row.Predictions) == len(samples) {
			t = t.Beside(table.Of("", row.Predictions, table.For("", row.Method, cells.Predicted)))
		}
	}
	return t.WithoutBlanks()
}

func sampleField() patientField {
	return table.For("", "sample", func(p record.Prediction) table.Cell { return table.Text(p.Sample) })
}

func penaltyFields() []patientField {
	return []patientField{
		table.For("", "penalty t", func(p record.Prediction) table.Cell { return table.Short(p.T) }),
		table.For("", "r", func(p record.Prediction) table.Cell { return table.Short(p.R) }),
		table.For("", "at grid edge", edgeCell),
	}
}

// outcomeDecimals suits the outcomes that the model learnt from.
func (c Comparison) outcomeDecimals() decimals {
	if len(c.training) > 0 {
		return decimalsOf(c.training)
	}
	y, _ := c.Known(c.Row(PAV).Predictions)
	return decimalsOf(y.Observed)
}

func (t Target) predictedHeading() string {
	if t.IsRisk() {
		return "probability"
	}
	return "predicted"
}

func (t Target) observedFields(cells PatientCells) []patientField {
	return []patientField{table.For("", t.ObservedHeading(), cells.Observed), table.For("", "follow-up", cells.FollowUp)}
}

func (t Target) predictionMeaning() string {
	if !t.IsRisk() {
		return ""
	}
	return fmt.Sprintf("A prediction is %s.", t.Predicts())
}

// eventMeaning keeps a late event from being read as one that the prediction missed.
func (c Comparison) eventMeaning() string {
	if !c.Traits().Timed || !c.KnowsOutcomes() {
		return ""
	}
	return "Follow-up is the time until the event or, without one, until the patient was last seen."
}

func (s Subject) intervalMeaning(row Row) string {
	if !slices.ContainsFunc(row.Predictions, func(p record.Prediction) bool { return !math.IsNaN(p.Lower) }) {
		return ""
	}
	return fmt.Sprintf("About %s of such intervals hold the true value, for patients like the training ones. "+
		"Their width comes from the %s errors of run %d.",
		levelPercent(s.Settings.Level), EvaluationName(s.Parent.MainEvaluation()), s.ParentID)
}

// outcomeRange is the span of the outcomes that a model learnt from. If it is NaN, nothing lies outside it.
type outcomeRange struct{ low, high float64 }

func (c Comparison) trainingRange() outcomeRange {
	if c.IsRisk() || len(c.training) == 0 {
		return outcomeRange{math.NaN(), math.NaN()}
	}
	return outcomeRange{slices.Min(c.training), slices.Max(c.training)}
}

// note says how a prediction, or else its interval, leaves the range.
func (r outcomeRange) note(p record.Prediction) string {
	switch {
	case p.Predicted < r.low:
		return "prediction below range"
	case p.Predicted > r.high:
		return "prediction above range"
	case p.Lower < r.low && p.Upper > r.high:
		return "interval wider than range"
	case p.Lower < r.low:
		return "interval goes below range"
	case p.Upper > r.high:
		return "interval goes above range"
	}
	return ""
}

// RangeSentence explains each RangeNote of a method's predictions, if there are any.
func (s Subject) RangeSentence(c Comparison, row Row) string {
	r := c.trainingRange()
	outside := only(row.Predictions, func(p record.Prediction) bool { return r.note(p) != "" })
	if len(outside) == 0 {
		return ""
	}
	digits := c.outcomeDecimals().needed([]float64{r.low, r.high})
	return fmt.Sprintf("The range of %s in the training patients was %s to %s. The interval or the prediction "+
		"leaves it for %s of %s, and values out there may not be possible.", OutcomeLabel(s.Parent),
		digits.cell(r.low), digits.cell(r.high), phrase.Thousands(len(outside)), phrase.Count(len(row.Predictions), "sample"))
}
