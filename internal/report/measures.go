package report

import (
	"slices"

	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/table"
)

// everyMeasure lists the measures of all kinds of outcome once each, so that programs get the same fields from any run.
func everyMeasure() []outcome.Measure {
	var all []outcome.Measure
	for _, kind := range outcome.Kinds() {
		for _, measure := range kind.Traits().Measures {
			if !slices.ContainsFunc(all, func(m outcome.Measure) bool { return m.Name == measure.Name }) {
				all = append(all, measure)
			}
		}
	}
	return all
}

// estimateFields gives programs an estimate as NAME, NAME_lower and NAME_upper.
func estimateFields[R any](name string, estimate func(R) outcome.Estimate) []table.Field[R] {
	return []table.Field[R]{
		table.For(name, "", func(r R) table.Cell { return table.Number(estimate(r).Value) }),
		table.For(name+"_lower", "", func(r R) table.Cell { return table.Number(estimate(r).Low) }),
		table.For(name+"_upper", "", func(r R) table.Cell { return table.Number(estimate(r).High) }),
	}
}

// measureFields gives programs every measure with its interval, to follow the fields of a record.Comparison.
func measureFields[R any](measure func(r R, name string) outcome.Estimate) []table.Field[R] {
	var fields []table.Field[R]
	for _, m := range everyMeasure() {
		three := estimateFields(m.Name, func(r R) outcome.Estimate { return measure(r, m.Name) })
		if m.Name == absoluteError || m.Name == "rmse" {
			three = three[1:] // the value is among the fields before
		}
		fields = append(fields, three...)
	}
	return fields
}

// skillGain is a method's r², AUC or C-index less that of the covariates alone.
func (c Comparison) skillGain(row Row) outcome.Estimate {
	if !c.HasCovariates() || !UsesExpression(row.Method) {
		return noEstimate
	}
	return c.Difference(c.Traits().Skill, row.Predictions, c.Baseline.Predictions)
}

// lossDecimals gives three digits to the Guess's loss and, within reason, two to a much smaller one of the Primary.
func (c Comparison) lossDecimals() decimals {
	ofGuess := decimalsFor(c.Guess.Loss.Value)
	return min(max(ofGuess, decimalsFor(c.Primary().Loss.Value)-1), ofGuess+2)
}

// LossCell shows a loss with its interval, which is cut off at 0, in the digits that suit the comparison.
func (c Comparison) LossCell(loss outcome.Estimate) table.Cell {
	loss.Low = max(0, loss.Low)
	return table.Number(loss.Value).Shown(c.lossDecimals().estimate(loss))
}

// DifferenceCell is LossCell for a difference of losses.
func (c Comparison) DifferenceCell(difference outcome.Estimate) table.Cell {
	return table.Number(difference.Value).Shown(c.lossDecimals().difference(difference))
}

// shownMeasure cuts the interval of an AUC or a C-index off at 0 and 1, and that of r² at 1.
func (c Comparison) shownMeasure(row Row, name string) outcome.Estimate {
	e := row.Measure(name)
	if name == c.Traits().Skill.Name {
		e.High = min(1, e.High)
		if c.IsRisk() {
			e.Low = max(0, e.Low)
		}
	}
	return e
}

func (c Comparison) measureCell(row Row, name string) table.Cell {
	e := c.shownMeasure(row, name)
	return table.Number(e.Value).Shown(unitless.estimate(e))
}

func differenceFrom(method string) string { return "difference from " + method }

// AccuracyTable shows people each method's measures with their 95% intervals.
func (c Comparison) AccuracyTable() table.Table {
	fields := []table.Field[Row]{
		table.For("", "method", func(r Row) table.Cell { return table.Text(r.Method) }),
		table.For("", c.LossLabel(), func(r Row) table.Cell { return c.LossCell(r.Loss) }),
		table.For("", differenceFrom(c.Baseline.Method), func(r Row) table.Cell { return c.DifferenceCell(r.FromBaseline) }),
	}
	for _, m := range c.Traits().Measures {
		if m.Name != c.Traits().Loss.Name && m.Name != "rmse" { // RMSE is in the ErrorsTable
			fields = append(fields, table.For("", m.Label, func(r Row) table.Cell { return c.measureCell(r, m.Name) }))
		}
	}
	return table.Of("", c.Rows, fields...)
}

// measuresForPrograms holds the fields that follow those of the ErrorsTable.
func (c Comparison) measuresForPrograms() table.Table {
	primary, claimed := c.Primary().Method, c.ClaimsGain()
	same := func(name string, cell table.Cell) table.Field[Row] {
		return table.For(name, "", func(Row) table.Cell { return cell })
	}
	return table.Of("", c.Rows, slices.Concat(
		[]table.Field[Row]{
			same("outcome_kind", table.Text(c.Traits().Name)), same("horizon", table.Number(c.horizonOrNaN())),
		},
		measureFields(Row.Measure),
		[]table.Field[Row]{
			same("baseline", table.Text(c.Baseline.Method)), same("baseline_loss", table.Number(c.Baseline.Loss.Value)),
		},
		estimateFields("baseline_difference", func(r Row) outcome.Estimate { return r.FromBaseline }),
		estimateFields("skill_difference", c.skillGain),
		[]table.Field[Row]{
			table.For("primary", "", func(r Row) table.Cell { return table.Flag(r.Method == primary) }),
			table.For("gain_claimed", "", func(r Row) table.Cell { return table.Flag(r.Method == primary && claimed) }),
		},
	)...)
}

// measuresTable has the columns of v_measures.
func (s Subject) measuresTable(evaluation record.Evaluation, measures []record.Measure) table.Table {
	type m = record.Measure
	return table.Of("measures", measures,
		table.For("method", "", func(m m) table.Cell { return table.Text(m.Method) }),
		table.For("measure", "", func(m m) table.Cell { return table.Text(m.Name) }),
		table.For("value", "", func(m m) table.Cell { return table.Number(m.Value) }),
		table.For("lower", "", func(m m) table.Cell { return table.Number(m.Lower) }),
		table.For("upper", "", func(m m) table.Cell { return table.Number(m.Upper) }),
	).With(s.identity(evaluation)...)
}
