package page

import (
	"fmt"
	"time"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/table"
)

// trail says where the run came from.
type trail struct {
	Origins []origin
	Files   []fact
	Events  result
	Head    string
	Verify  string
}

// origin is who made one run, and how.
type origin struct {
	Title, Cohort string
	Facts         []fact
	Settings      []setting
}

func (s study) trail() trail {
	r := trail{
		Events: result{Title: fmt.Sprintf("Run %d in the audit log", s.ID), Long: true, Table: gridOf(s.events,
			table.For("", "event", func(e record.Event) table.Cell { return table.Int(e.Seq) }),
			words("time", func(e record.Event) string { return readableTime(e.At) }),
			words("by", func(e record.Event) string { return e.Actor }),
			words("action", func(e record.Event) string { return e.Action }),
			words("note or reason", func(e record.Event) string { return e.Reason }))},
		Head:   report.HeadSentence(s.Head),
		Verify: "workbench audit verify --head " + s.Head.Digest,
	}
	for _, run := range s.runs() {
		r.Origins = append(r.Origins, origin{
			Title: fmt.Sprintf("Run %d", run.ID), Cohort: s.cohortOf(run),
			Facts: run.originFacts(), Settings: settingsOf(run.Settings),
		})
	}
	for _, d := range s.datasets() {
		for _, source := range d.data.Sources {
			r.Files = append(r.Files, fact{Name: source.Name, Text: describeSource(d.version, source), Code: source.SHA256})
		}
	}
	return r
}

func (s stored) originFacts() []fact {
	facts := []fact{
		{Name: "Made by", Text: fmt.Sprintf("%s (account %s on %s), from %s to %s.",
			s.Actor, s.Account, s.Host, readableTime(s.StartedAt), readableTime(s.EndedAt))},
		{Name: "Command", Code: s.Command},
		{Name: "Program", Text: fmt.Sprintf("workbench %s, commit %s.", s.ProgramVersion, s.ProgramCommit)},
	}
	if s.Dataset == "" {
		return facts
	}
	return append(facts, dataFact(s.Run))
}

func dataFact(run record.Run) fact {
	return fact{Name: "Data", Text: run.Reference() + ", whose content has the digest", Code: run.ContentDigest}
}

func describeSource(v record.Version, source cohort.Source) string {
	text := fmt.Sprintf("%s, %s: %s", v, source.Role, phrase.Count(int(source.Size), "byte"))
	if source.URL != "" {
		text += fmt.Sprintf(", from %s on %s", source.URL, readableTime(source.RetrievedAt))
	}
	return text + ". Its SHA-256 digest:"
}

// readableTime shows a stored time to the second.
func readableTime(stored string) string {
	at, err := time.Parse(time.RFC3339, stored)
	if err != nil {
		return stored
	}
	return at.UTC().Format("2006-01-02 15:04:05 UTC")
}
