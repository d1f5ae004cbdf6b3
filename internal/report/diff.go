package report

import (
	"fmt"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// mostChangesShown is how many rows of a long list people see. Programs get all.
const mostChangesShown = 20

// change is one thing that differs between two runs.
type change struct {
	what, sample string
	a, b         table.Cell
}

// pair is the two runs of a diff.
type pair struct{ a, b Stored }

func (p pair) headings() (a, b string) {
	return fmt.Sprintf("run %d", p.a.ID), fmt.Sprintf("run %d", p.b.ID)
}

// Diff shows what differs between two runs: in data, settings and program, and then in results.
// The cohorts are the runs' data, or nil if either run has none.
func Diff(a, b Stored, cohortA, cohortB *cohort.Cohort) table.Document {
	p := pair{a, b}
	var d table.Document
	d.Say(a.Title(), b.Title())
	d.Add(headerOnly(diffHeader))
	d.Add(runsTable([]record.Run{a.Run, b.Run}).ForPrograms())
	p.addChanges(&d, "data", "Data", p.dataChanges(cohortA, cohortB))
	p.addChanges(&d, "settings", "Settings", entryChanges(settingsEntries(a.Settings), settingsEntries(b.Settings)))
	p.addChanges(&d, "program", "Program", entryChanges(programEntries(a.Run), programEntries(b.Run)))
	p.addResults(&d)
	for _, s := range []Stored{a, b} {
		if s.Retracted {
			d.Sayf("Run %d was retracted: %s", s.ID, s.RetractionReason)
		}
	}
	return d
}

func programEntries(run record.Run) []table.Entry {
	return []table.Entry{
		table.Is("program_version", "", table.Text(run.ProgramVersion)),
		table.Is("program_commit", "", table.Text(run.ProgramCommit)),
	}
}

// entryChanges compares two lists of the same entries.
func entryChanges(a, b []table.Entry) []change {
	var changes []change
	for i := range a {
		if a[i].Cell != b[i].Cell {
			changes = append(changes, change{what: a[i].Name, a: a[i].Cell, b: b[i].Cell})
		}
	}
	return changes
}

func (p pair) addChanges(d *table.Document, section, title string, changes []change) {
	headingA, headingB := p.headings()
	sampleHeading := ""
	if section == "data" {
		sampleHeading = "sample"
	}
	addList(d, title, table.Of(section, changes,
		table.For("name", "what", func(c change) table.Cell { return table.Text(c.what) }),
		table.For("sample", sampleHeading, func(c change) table.Cell { return table.TextOrNull(c.sample) }),
		table.For("a", headingA, func(c change) table.Cell { return c.a }),
		table.For("b", headingB, func(c change) table.Cell { return c.b }),
	))
}

// addList adds a list of differences, which people see cut short.
func addList(d *table.Document, title string, all table.Table) {
	d.Add(all.ForPrograms())
	shown := all.ForPeople()
	shown.Rows = shown.Rows[:min(len(all.Rows), mostChangesShown)]
	d.AddTitled(title, shown)
	if len(all.Rows) == 0 {
		d.Sayf("%s: no difference.", title)
	} else if hidden := len(all.Rows) - len(shown.Rows); hidden > 0 {
		d.Sayf("%s: %s in all; --format csv lists every one.", title, phrase.Count(len(all.Rows), "difference"))
	}
}
