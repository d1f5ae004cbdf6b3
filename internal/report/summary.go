package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/record"
	"workbench/internal/table"
)

// summary gives people the answer, then the one table that it rests on, and then how to read that.
func (c Comparison) summary() (d table.Document) {
	rows, skill := c.withMedian(c.primaryFirst()), c.Traits().Skill
	d.Say(c.findings()...)
	measures := table.Of("", rows, methodField(), c.lossField(),
		table.For("", differenceFrom(c.Baseline.Method), func(r Row) table.Cell { return c.DifferenceCell(r.FromBaseline) }),
		table.For("", skill.Label, func(r Row) table.Cell { return c.measureCell(r, skill.Name) }),
	)
	if primary := rows[0]; !math.IsNaN(primary.Loss.Value) || !math.IsNaN(primary.Measure(skill.Name).Value) {
		d.AddTitled(c.Title(), measures.WithoutBlanks())
		d.Add(c.legend(rows))
	}
	var notes []string
	if c.IsRisk() {
		notes = append(notes, fmt.Sprintf("Each method predicts %s.", c.Predicts()))
	}
	if c.IsRisk() || c.Evaluation == record.New {
		notes = append(notes, c.Tallied())
	}
	if c.isAnswered() {
		notes = append(notes, c.howPAVCompares(), c.intervalNote())
	}
	d.Say(said(notes...)...)
	return d
}

// details has the measures that the summary leaves out.
func (c Comparison) details() (d table.Document) {
	rows := c.primaryFirst()
	fields := []table.Field[Row]{
		methodField(), table.For("", c.LossLabel(), func(r Row) table.Cell { return c.LossCell(r.Loss) }),
	}
	if c.ByAbsoluteError() {
		fields = append(fields,
			table.For("", "sd of errors", func(r Row) table.Cell { return c.lossDecimals().cell(r.SDAbsError) }),
			table.For("", "RMSE", func(r Row) table.Cell { return c.lossDecimals().cell(r.RMSE) }))
	}
	for _, m := range c.Traits().Measures {
		if !slices.Contains([]string{c.Traits().Loss.Name, c.Traits().Skill.Name, "rmse"}, m.Name) {
			fields = append(fields, table.For("", m.Label, func(r Row) table.Cell { return c.measureCell(r, m.Name) }))
		}
	}
	d.AddTitled("More measures", table.Of("", rows, fields...).WithoutBlanks())
	d.Say("A calibration slope of 1 is ideal; below 1, the predictions are too extreme.")
	d.AddTitled("Each method beside pav", table.Of("", rows, methodField(),
		table.For("", differenceFrom(PAV), func(r Row) table.Cell { return c.DifferenceCell(r.FromPAV) }),
		table.For("", relativeTimeHeading, func(r Row) table.Cell { return twoDecimals(r.RelativeTime) }),
		table.For("", edgeHeading, func(r Row) table.Cell { return shareCell(r.EdgeShare) }),
	).WithoutBlanks())
	return d
}

// primaryFirst orders the rows for a reader.
func (c Comparison) primaryFirst() []Row {
	primary := c.Primary()
	return append([]Row{primary}, only(c.Rows, func(r Row) bool { return r.Method != primary.Method })...)
}

// withMedian adds a row for the median, if that is the guess to beat.
func (c Comparison) withMedian(rows []Row) []Row {
	if median := c.Guess; median.Method == Median {
		median.FromBaseline = c.against(median, c.Baseline)
		rows = append(rows, median)
	}
	return rows
}

func methodField() table.Field[Row] {
	return table.For("", "method", func(r Row) table.Cell { return table.Text(r.Method) })
}

func (c Comparison) lossField() table.Field[Row] {
	digits := c.lossDecimals()
	return table.For("", c.LossLabel(), func(r Row) table.Cell { return digits.cell(r.Loss.Value) })
}

// legend says in a line what each method is. Those that do the same share one.
func (c Comparison) legend(rows []Row) table.Table {
	var meanings []string
	methods := map[string][]string{}
	for _, row := range rows {
		meaning := inShort(row.Method)
		if methods[meaning] == nil {
			meanings = append(meanings, meaning)
		}
		methods[meaning] = append(methods[meaning], row.Method)
	}
	var entries []table.Entry
	for _, meaning := range meanings {
		entries = append(entries, table.Is("", strings.Join(methods[meaning], ", "), table.Text(meaning)))
	}
	if c.IsRisk() {
		entries = append(entries, table.Is("", c.LossLabel(), table.Text("the probabilities' average squared error; lower is better")))
	}
	entries = append(entries, table.Is("", "difference", table.Text("below 0 is better; brackets hold a 95% interval")))
	return table.Record("", entries...)
}
