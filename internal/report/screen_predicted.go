package report

import (
	"slices"

	"workbench/internal/record"
	"workbench/internal/table"
)

// Forecast is what one run of a screen of predictions gave by its PrimaryMethod.
type Forecast struct {
	record.Run
	Predictions []record.Prediction
}

// ScreenPredicted gives programs a row for each outcome and patient, and people a line for each outcome.
func ScreenPredicted(forecasts []Forecast) table.Document {
	var d table.Document
	var rows table.Table
	for _, f := range forecasts {
		type p = record.Prediction
		number := func(name string, of func(p) float64) table.Field[p] {
			return table.For(name, "", func(p p) table.Cell { return table.Number(of(p)) })
		}
		rows = rows.Stack(table.Of("predictions", f.Predictions,
			table.For("sample", "", func(p p) table.Cell { return table.Text(p.Sample) }),
			table.For("method", "", func(p p) table.Cell { return table.Text(p.Method) }),
			number("predicted", func(p p) float64 { return p.Predicted }),
			number("lower", func(p p) float64 { return p.Lower }),
			number("upper", func(p p) float64 { return p.Upper }),
			number("level", func(p p) float64 { return p.Level }),
			number("observed", func(p p) float64 { return p.Observed }),
		).With(
			table.Is("run_id", "", table.Int(f.ID)), table.Is("parent_run_id", "", table.Int(f.ParentID)),
			table.Is("outcome", "", table.Text(f.Outcome)),
		))
	}
	d.Heading("Predictions for %s", forecasts[0].Reference())
	d.Add(rows)
	d.Add(forecastSummaries(forecasts))
	return d
}

func forecastSummaries(forecasts []Forecast) table.Table {
	type f = Forecast
	predicted := func(heading string, pick func(sorted []float64) float64) table.Field[f] {
		return table.For("", heading, func(f f) table.Cell {
			values := make([]float64, len(f.Predictions))
			for i, p := range f.Predictions {
				values[i] = p.Predicted
			}
			slices.Sort(values)
			return table.Short(pick(values))
		})
	}
	return table.Of("outcomes", forecasts,
		table.For("", "outcome", func(f f) table.Cell { return table.Text(f.Outcome) }),
		table.For("", "run", func(f f) table.Cell { return table.Int(f.ID) }),
		table.For("", "method", func(f f) table.Cell { return table.Text(f.Predictions[0].Method) }),
		table.For("", "samples", func(f f) table.Cell { return table.Int(f.Samples) }),
		predicted("lowest", slices.Min),
		predicted("median", func(sorted []float64) float64 { return medianWithout(sorted, nil) }),
		predicted("highest", slices.Max),
		table.For("", "interval ±", func(f f) table.Cell {
			return table.Short(f.Predictions[0].Upper - f.Predictions[0].Predicted)
		}),
	)
}
