package report

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/phrase"
	"workbench/internal/quality"
	"workbench/internal/quality/inspect"
	"workbench/internal/record"
	"workbench/internal/table"
)

// QC words and tabulates an inspection, for the terminal and for the page.
type QC struct{ *inspect.Inspection }

// Document has every sample and column for programs, and for people the first of a long list.
func (q QC) Document() (d table.Document) {
	const mostRows, firstRows = 15, 8
	isCut := false
	addFirst := func(title string, t table.Table) {
		if rows := len(t.Rows); rows > mostRows {
			t.Rows, isCut = t.Rows[:firstRows], true
			title += fmt.Sprintf(" (the first %d of %s)", firstRows, phrase.Thousands(rows))
		}
		d.AddTitled(title, t.ForPeople().WithoutBlanks())
	}
	d.Heading("Quality of %s", q.Dataset)
	d.Say(q.Lead())
	for _, finding := range q.Findings {
		d.Sayf("%s: %s.", Capitalised(finding.Topic), finding.Text)
	}
	d.Say(append(q.Scope(), q.Remarks()...)...)
	addFirst("Samples, the most unusual first", q.SamplesTable())
	d.Say("Distance is from the average sample, and 1 is typical. The other numbers sum up a sample's own values.")
	d.AddTitled("The main patterns in the expression data (principal components)", q.ComponentsTable().WithoutBlanks())
	addFirst("How much of each pattern a column explains", q.ColumnsTable())
	if len(q.Columns) > 0 {
		d.Say(QCSharesNote)
	}
	if isCut {
		d.Say("--format csv and --out FILE give the whole lists.")
	}
	forPrograms := []table.Table{q.findingsTable(), q.samplesForPrograms(), q.associationsTable(), q.excludedTable()}
	for _, t := range forPrograms {
		d.Add(t.ForPrograms())
	}
	return d
}

// QCSharesNote explains the table of columns.
const QCSharesNote = "A star marks a share that is beyond chance. A batch, site or date that goes with both " +
	"a pattern and the outcome can pass for biology. Shares allow for a column's number of levels."

// Scope says what was inspected.
func (q QC) Scope() []string {
	scope := phrase.Count(len(q.Samples), "sample") + " × " + phrase.Count(q.Features, "feature")
	if q.Transform != "none" {
		scope += ", after " + q.Transform
	}
	if q.Group != "" {
		scope += ", grouped by " + q.Group
	}
	if q.Outcome != "" {
		scope += "; the outcome is " + q.Outcome
	}
	sentences := []string{scope + "."}
	if len(q.Excluded) > 0 {
		var named []string
		for _, e := range q.Excluded {
			named = append(named, fmt.Sprintf("%s (%s)", e.Sample, e.Reason))
		}
		sentences = append(sentences,
			fmt.Sprintf("Left out %s: %s.", phrase.Count(len(named), "excluded sample"), phrase.Few(named)))
	}
	return sentences
}

// Lead says in one sentence how the dataset fared.
func (q QC) Lead() string {
	if len(q.Findings) == 0 {
		return "The checks found nothing to look into."
	}
	lead := "The checks found " + phrase.Count(len(q.Findings), "thing") + " to look into"
	if slices.ContainsFunc(q.Findings, func(f quality.Finding) bool { return quality.IsLeak(f.Topic) }) {
		return lead + ". As it stands, a run's errors would be too good."
	}
	return lead + "."
}

// Flags lists the topics of the findings that name each sample. Repeat visits are left out, as they are no flaw of one.
func (q QC) Flags() map[string][]string {
	flags := map[string][]string{}
	for _, finding := range q.Findings {
		for _, id := range finding.Samples {
			if finding.Topic != quality.TopicRepeats && !slices.Contains(flags[id], finding.Topic) {
				flags[id] = append(flags[id], finding.Topic)
			}
		}
	}
	return flags
}

func (q QC) sampleTable(samples []inspect.Sample) table.Table {
	type sample = inspect.Sample
	flags := q.Flags()
	spreads := make([]float64, len(samples))
	for i, s := range samples {
		spreads[i] = s.SD
	}
	digits := decimalsFor(stat.Mean(spreads, nil))
	return table.Of("samples", samples,
		table.For("sample", "sample", func(s sample) table.Cell { return table.Text(s.ID) }),
		table.For("distance", "distance", func(s sample) table.Cell {
			return table.Number(s.Distance).Shown(fmt.Sprintf("%.2f", s.Distance))
		}),
		table.For("mean", "mean", func(s sample) table.Cell { return digits.cell(s.Mean) }),
		table.For("sd", "spread (sd)", func(s sample) table.Cell { return digits.cell(s.SD) }),
		table.For("min", "lowest", func(s sample) table.Cell { return digits.cell(s.Min) }),
		table.For("max", "highest", func(s sample) table.Cell { return digits.cell(s.Max) }),
		table.For("missing_share", "missing", func(s sample) table.Cell { return shareCell(s.Missing) }),
		table.For("flags", "flags", func(s sample) table.Cell {
			return table.TextOrNull(strings.Join(flags[s.ID], ", "))
		}),
	)
}

// SamplesTable has a row for each sample, the farthest from the average first.
func (q QC) SamplesTable() table.Table { return q.sampleTable(q.Farthest()) }

func (q QC) samplesForPrograms() table.Table {
	t := q.sampleTable(q.Samples)
	for _, component := range q.Components {
		t = t.Beside(table.Of("", component.Scores, table.For(strings.ToLower(component.Name), "", table.Number)))
	}
	return t
}

// ComponentsTable has each component's share of the variance, and the column that explains most of it beyond chance.
func (q QC) ComponentsTable() table.Table {
	strongest := map[string]string{}
	for k, component := range q.Components {
		best := 0.0
		for _, column := range q.Columns {
			if a := column.Components[k]; a.Clear && a.Share > best {
				best, strongest[component.Name] = a.Share, fmt.Sprintf("%s (%s)", column.Name, table.Percent(a.Share))
			}
		}
	}
	return table.Of("components", q.Components,
		table.For("component", "component", func(c inspect.Component) table.Cell { return table.Text(c.Name) }),
		table.For("share", "share of variance", func(c inspect.Component) table.Cell { return shareCell(c.Share) }),
		table.For("", "goes most with", func(c inspect.Component) table.Cell {
			return table.TextOrNull(strongest[c.Name])
		}),
	)
}

// ColumnsTable is for people. It has a row for each column, and a share for each component and for the outcome.
func (q QC) ColumnsTable() table.Table {
	type column = inspect.Column
	starred := func(a inspect.Association) table.Cell {
		if a.Clear {
			return table.Number(a.Share).Shown("* " + table.Percent(a.Share))
		}
		return shareCell(a.Share)
	}
	fields := []table.Field[column]{
		table.For("", "column", func(c column) table.Cell { return table.Text(c.Name) }),
		table.For("", "read as", func(c column) table.Cell {
			if c.Levels == nil {
				return table.Text("numbers")
			}
			return table.Text(phrase.Count(len(c.Levels), "level"))
		}),
	}
	for k, component := range q.Components {
		fields = append(fields,
			table.For("", component.Name, func(c column) table.Cell { return starred(c.Components[k]) }))
	}
	if q.Outcome != "" {
		fields = append(fields, table.For("", "outcome", func(c column) table.Cell { return starred(c.Outcome) }))
	}
	return table.Of("columns", q.Columns, fields...)
}

func (q QC) associationsTable() table.Table {
	type pair struct {
		inspect.Association
		column inspect.Column
		with   string
	}
	var pairs []pair
	for _, column := range q.Columns {
		for k, a := range column.Components {
			pairs = append(pairs, pair{a, column, q.Components[k].Name})
		}
		if q.Outcome != "" && column.Name != q.Outcome {
			pairs = append(pairs, pair{column.Outcome, column, "outcome"})
		}
	}
	return table.Of("associations", pairs,
		table.For("column", "", func(p pair) table.Cell { return table.Text(p.column.Name) }),
		table.For("levels", "", func(p pair) table.Cell { return table.IntOrNull(len(p.column.Levels)) }),
		table.For("explains", "", func(p pair) table.Cell { return table.Text(p.with) }),
		table.For("share", "", func(p pair) table.Cell { return table.Number(p.Share) }),
		table.For("p", "", func(p pair) table.Cell { return table.Number(p.P) }),
		table.For("beyond_chance", "", func(p pair) table.Cell { return table.Flag(p.Clear) }),
	)
}

func (q QC) findingsTable() table.Table {
	return table.Of("findings", q.Findings,
		table.For("topic", "", func(f quality.Finding) table.Cell { return table.Text(f.Topic) }),
		table.For("leak", "", func(f quality.Finding) table.Cell { return table.Flag(quality.IsLeak(f.Topic)) }),
		table.For("samples", "", func(f quality.Finding) table.Cell {
			return table.TextOrNull(strings.Join(f.Samples, ", "))
		}),
		table.For("text", "", func(f quality.Finding) table.Cell { return table.Text(f.Text) }),
	)
}

func (q QC) excludedTable() table.Table {
	return table.Of("excluded", q.Excluded,
		table.For("sample", "", func(e record.Exclusion) table.Cell { return table.Text(e.Sample) }),
		table.For("reason", "", func(e record.Exclusion) table.Cell { return table.Text(e.Reason) }),
	)
}
