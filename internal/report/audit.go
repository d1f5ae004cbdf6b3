package report

import (
	"fmt"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// Log lists events. Programs get every field that an event's digest covers.
func Log(events []record.Event) table.Document { return table.Only(eventsTable(events)) }

func eventsTable(events []record.Event) table.Table {
	type e = record.Event
	return table.Of("events", events,
		table.For("seq", "event", func(e e) table.Cell { return table.Int(e.Seq) }),
		table.For("at", "time (UTC)", func(e e) table.Cell {
			return table.Text(e.At).Shown(strings.Replace(fmt.Sprintf("%.19s", e.At), "T", " ", 1))
		}),
		table.For("actor", "by", func(e e) table.Cell { return table.Text(e.Actor) }),
		table.For("action", "action", func(e e) table.Cell { return table.Text(e.Action) }),
		table.For("subject", "subject", func(e e) table.Cell {
			if e.Retracted {
				return table.Text(e.Subject).Shown(e.Subject + " (retracted)")
			}
			return table.Text(e.Subject)
		}),
		table.For("reason", "reason or note", func(e e) table.Cell { return table.Text(e.Reason) }),
		table.For("digest", "digest", func(e e) table.Cell { return shortDigest(e.Digest) }),
		table.For("dataset", "", func(e e) table.Cell { return table.TextOrNull(e.Dataset) }),
		table.For("run_id", "", func(e e) table.Cell { return table.IntOrNull(e.RunID) }),
		table.For("retracted", "", func(e e) table.Cell { return table.Flag(e.Retracted) }),
		table.For("account", "", func(e e) table.Cell { return table.Text(e.Account) }),
		table.For("host", "", func(e e) table.Cell { return table.Text(e.Host) }),
		table.For("command", "", func(e e) table.Cell { return table.Text(e.Command) }),
		table.For("program_version", "", func(e e) table.Cell { return table.Text(e.ProgramVersion) }),
		table.For("program_commit", "", func(e e) table.Cell { return table.Text(e.ProgramCommit) }),
		table.For("recipe", "", func(e e) table.Cell { return table.Int(e.Recipe) }),
		table.For("records", "", func(e e) table.Cell { return table.Text(e.Records) }),
	).WithoutBlanks().Sparing("digest")
}

// Head shows the audit head after some sentences.
func Head(head record.Head, sentences ...string) table.Document {
	var d table.Document
	d.Say(sentences...)
	d.Add(table.Record("head",
		table.Is("events", "events", table.Int(head.Events)),
		table.Is("digest", "digest", table.Text(head.Digest)),
	))
	return d
}

// Replayed gives the verdict of a replay.
func Replayed(s Subject, replay record.Replay) table.Document {
	verdict := "The replay differs from the stored results by more than the tolerance."
	if replay.Agrees {
		verdict = "The replay agrees with the stored results."
	}
	var d table.Document
	d.Say(verdict)
	d.Add(table.Record("replay",
		table.Is("run_id", "", table.Int(s.ID)),
		table.Is("retracted", "", table.Flag(s.Retracted)),
		table.Is("agrees", "", table.Flag(replay.Agrees)),
		table.Is("n_compared", "numbers compared", count(replay.Compared)),
		table.Is("largest_difference", "largest difference", table.Short(replay.LargestDifference)),
		table.Is("largest_at", "found in", table.TextOrNull(replay.Where)),
		table.Is("tolerance", "tolerance", table.Short(replay.Tolerance)),
		table.Is("n_moved_selections", "selections moved", table.Int(replay.MovedSelection)),
		table.Is("n_near_ties", "", table.Int(replay.NearTies)),
	))
	sentences := []string{"Differences are relative: to the outcome's standard deviation for predictions, to their own size for t and r."}
	if replay.NearTies > 0 {
		sentences = append(sentences, fmt.Sprintf("%s moved to a neighbouring t on a path that agrees: a near tie, "+
			"which rounding on another processor or build can tip.", phrase.Count(replay.NearTies, "selection")))
	}
	d.Say(sentences...)
	return s.frame(d)
}
