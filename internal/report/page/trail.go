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
	Facts  []fact
	Files  []fact
	Events grid
	Head   string
	Verify string
}

func (s study) trail() trail {
	r := trail{
		Events: gridOf(s.events,
			table.For("", "event", func(e record.Event) table.Cell { return table.Int(e.Seq) }),
			words("time", func(e record.Event) string { return readableTime(e.At) }),
			words("by", func(e record.Event) string { return e.Actor }),
			words("action", func(e record.Event) string { return e.Action }),
			words("note or reason", func(e record.Event) string { return e.Reason })),
		Head:   report.HeadSentence(s.Head),
		Verify: "workbench audit verify --head " + s.Head.Digest,
	}
	for _, run := range s.runs() {
		r.Facts = append(r.Facts, run.origin()...)
	}
	for _, d := range s.datasets() {
		r.Facts = append(r.Facts, fact{Name: "Data", Text: d.Reference() + ", with the content digest", Code: d.ContentDigest})
		for _, source := range d.data.Sources {
			r.Files = append(r.Files, fact{Name: source.Name, Text: describeSource(d.version, source), Code: source.SHA256})
		}
	}
	return r
}

func (s stored) origin() []fact {
	return []fact{
		{Name: fmt.Sprintf("Run %d", s.ID), Code: s.Command, Text: fmt.Sprintf("From %s to %s, by %s (account %s on %s), with the command",
			readableTime(s.StartedAt), readableTime(s.EndedAt), s.Actor, s.Account, s.Host)},
		{Name: "Its program", Text: fmt.Sprintf("workbench %s, commit %s.", s.ProgramVersion, s.ProgramCommit)},
		{Name: "Its settings", Code: s.Settings.JSON()},
	}
}

func describeSource(v record.Version, source cohort.Source) string {
	text := fmt.Sprintf("%s, %s: %s", v, source.Role, phrase.Count(int(source.Size), "byte"))
	if source.URL != "" {
		text += fmt.Sprintf(", from %s on %s", source.URL, readableTime(source.RetrievedAt))
	}
	return text + ". SHA-256:"
}

// readableTime shows a stored time to the second.
func readableTime(stored string) string {
	at, err := time.Parse(time.RFC3339, stored)
	if err != nil {
		return stored
	}
	return at.UTC().Format("2006-01-02 15:04:05 UTC")
}
