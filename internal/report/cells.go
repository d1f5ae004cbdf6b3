package report

import (
	"fmt"
	"math"

	"workbench/internal/record"
	"workbench/internal/table"
)

// ObservedHeading heads a column of ObservedCell.
func (t Target) ObservedHeading() string {
	if t.Traits().Timed {
		return "event"
	}
	return "observed"
}

// ObservedCell gives programs a yes or an event as 1, and its absence as 0.
func (t Target) ObservedCell(p record.Prediction) table.Cell { return t.observed(p.Observed) }

func (t Target) observed(value float64) table.Cell {
	switch {
	case !t.IsRisk():
		return asMeasured(value)
	case value == 1:
		return table.Number(value).Shown("yes")
	}
	return table.Number(value).Shown("no")
}

// PredictedCell shows a probability to three decimals, and never as a certainty that it is not.
func (t Target) PredictedCell(p record.Prediction) table.Cell {
	cell := table.Number(p.Predicted)
	switch {
	case !t.IsRisk():
		return cell
	case p.Predicted > 0 && p.Predicted < 0.0005:
		return cell.Shown("<0.001")
	case p.Predicted < 1 && p.Predicted >= 0.9995:
		return cell.Shown(">0.999")
	}
	return cell.Shown(fmt.Sprintf("%.3f", p.Predicted))
}

func (t Target) errorCell(p record.Prediction) table.Cell {
	if !t.Traits().HasAbsError {
		return table.Cell{}
	}
	return table.Number(p.AbsError())
}

// timeCell shows the time to an event or to censoring.
func timeCell(p record.Prediction) table.Cell {
	return table.Number(p.Time).Shown(fmt.Sprintf("%.6g", p.Time))
}

func shareCell(share float64) table.Cell { return table.Number(share).Shown(table.Percent(share)) }

func edgeCell(p record.Prediction) table.Cell {
	if math.IsNaN(p.T) {
		return table.Cell{}
	}
	return table.Flag(p.AtGridEdge)
}
