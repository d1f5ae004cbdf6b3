package report

import (
	"fmt"

	"workbench/internal/record"
	"workbench/internal/table"
)

// Runs lists runs for programs.
func Runs(runs []record.Run) table.Document { return table.Only(runsTable(runs)) }

func runsTable(runs []record.Run) table.Table {
	type r = record.Run
	return table.Of("runs", runs,
		table.For("run_id", "run", func(r r) table.Cell { return table.Int(r.ID) }),
		table.For("parent_run_id", "", func(r r) table.Cell { return table.IntOrNull(r.ParentID) }),
		table.For("kind", "kind", func(r r) table.Cell { return table.Text(string(r.Kind)) }),
		table.For("status", "status", statusCell),
		table.For("retracted", "", func(r r) table.Cell { return table.Flag(r.Retracted) }),
		table.For("dataset", "data", func(r r) table.Cell { return table.TextOrNull(r.Dataset).Shown(r.Reference()) }),
		table.For("version", "", func(r r) table.Cell { return table.IntOrNull(r.Version) }),
		table.For("outcome", "outcome", func(r r) table.Cell {
			return table.TextOrNull(r.Outcome).Shown(qualified(r.Outcome, r.Settings))
		}),
		table.For("n_samples", "samples", func(r r) table.Cell { return table.Int(r.Samples) }),
		table.For("settings", "", func(r r) table.Cell { return table.Text(r.Settings.JSON()) }),
		table.For("program_version", "", func(r r) table.Cell { return table.Text(r.ProgramVersion) }),
		table.For("started_at", "started (UTC)", func(r r) table.Cell { return shortTime(r.StartedAt) }),
		table.For("created_by", "by", func(r r) table.Cell { return table.Text(r.Actor) }),
		table.For("outcome_kind", "", kindCell),
		table.For("horizon", "", horizonCell),
		table.For("note", "", func(r r) table.Cell { return table.TextOrNull(r.Note) }),
		table.For("evaluation", "", func(r r) table.Cell { return table.TextOrNull(string(r.MainEvaluation())) }),
		table.For("screen_id", "", func(r r) table.Cell { return table.IntOrNull(r.ScreenID) }),
	)
}

func statusCell(run record.Run) table.Cell {
	status := table.Text(string(run.Status))
	if run.Retracted {
		return status.Shown(fmt.Sprintf("%s, retracted", run.Status))
	}
	return status
}
