package report

import (
	"fmt"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/record"
	"workbench/internal/table"
)

func (p pair) dataChanges(a, b *cohort.Cohort) []change {
	changes := entryChanges(dataEntries(p.a.Run), dataEntries(p.b.Run))
	if a == nil || b == nil {
		return changes
	}
	return slices.Concat(changes, contentChanges(cohort.Compare(a, b)), p.useChanges(a, b), p.featureListChanges())
}

func dataEntries(run record.Run) []table.Entry {
	return []table.Entry{
		table.Is("kind", "", table.Text(string(run.Kind))),
		table.Is("parent_run_id", "", table.IntOrNull(run.ParentID)),
		table.Is("dataset", "", table.TextOrNull(run.Reference())),
		table.Is("content_digest", "", shortDigest(run.ContentDigest)),
		table.Is("outcome", "", table.TextOrNull(run.Outcome)),
		table.Is("n_samples", "", table.Int(run.Samples)),
		table.Is("n_features", "", table.Int(run.Features)),
	}
}

// contentChanges lists changed values first, as they are what a reader looks for.
func contentChanges(c cohort.Changes) []change {
	var changes []change
	for _, cell := range c.Cells {
		changes = append(changes, change{cell.Column, cell.Sample, table.TextOrNull(cell.Before.Text), table.TextOrNull(cell.After.Text)})
	}
	for _, unit := range c.Units {
		changes = append(changes, change{"unit of " + unit.Column, "", table.TextOrNull(unit.Before), table.TextOrNull(unit.After)})
	}
	for _, e := range c.Expression {
		what := "expression of " + e.Feature
		if e.Count > 1 {
			what += fmt.Sprintf(" and %d more", e.Count-1)
		}
		changes = append(changes, change{what, e.Sample, exact(e.Before), exact(e.After)})
	}
	present, absent := table.Text("present"), table.Text("absent")
	for _, sample := range c.RemovedSamples {
		changes = append(changes, change{"sample", sample, present, absent})
	}
	for _, sample := range c.AddedSamples {
		changes = append(changes, change{"sample", sample, absent, present})
	}
	list := func(noun string, names []string, a, b table.Cell) {
		for _, name := range names {
			changes = append(changes, change{noun + " " + name, "", a, b})
		}
	}
	list("column", c.RemovedColumns, present, absent)
	list("column", c.AddedColumns, absent, present)
	list("feature", c.RemovedFeatures, present, absent)
	list("feature", c.AddedFeatures, absent, present)
	return changes
}

// useChanges lists the samples that both datasets have but only one run used.
func (p pair) useChanges(a, b *cohort.Cohort) []change {
	inB, leftOutOfA, leftOutOfB := cohort.Positions(b.Samples), leftOut(p.a), leftOut(p.b)
	var changes []change
	for _, sample := range a.Samples {
		if _, common := inB[sample]; common && leftOutOfA[sample] != leftOutOfB[sample] {
			changes = append(changes, change{"use", sample, useCell(leftOutOfA[sample]), useCell(leftOutOfB[sample])})
		}
	}
	return changes
}

// featureListChanges compares the features of two runs that each kept a list of them.
func (p pair) featureListChanges() []change {
	a, b := p.a.Setup.Features, p.b.Setup.Features
	if a == nil || b == nil {
		return nil
	}
	var changes []change
	for _, feature := range cohort.Without(a, b) {
		changes = append(changes, change{"feature " + feature, "", useCell(false), useCell(true)})
	}
	for _, feature := range cohort.Without(b, a) {
		changes = append(changes, change{"feature " + feature, "", useCell(true), useCell(false)})
	}
	return changes
}

func useCell(leftOut bool) table.Cell {
	if leftOut {
		return table.Text("left out")
	}
	return table.Text("used")
}

func leftOut(s Stored) map[string]bool {
	samples := map[string]bool{}
	for _, exclusion := range s.Setup.Exclusions {
		samples[exclusion.Sample] = true
	}
	return samples
}
