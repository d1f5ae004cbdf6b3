package report

import (
	"cmp"
	"fmt"
	"strings"

	"workbench/internal/record"
	"workbench/internal/table"
)

// Runs lists runs.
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
		table.For("outcome", "outcome", func(r r) table.Cell { return table.TextOrNull(r.Outcome) }),
		table.For("n_samples", "samples", func(r r) table.Cell { return table.Int(r.Samples) }),
		table.For("settings", "", func(r r) table.Cell { return table.Text(r.Settings.JSON()) }),
		table.For("program_version", "", func(r r) table.Cell { return table.Text(r.ProgramVersion) }),
		table.For("started_at", "started (UTC)", func(r r) table.Cell { return shortTime(r.StartedAt) }),
		table.For("created_by", "by", func(r r) table.Cell { return table.Text(r.Actor) }),
	)
}

func statusCell(run record.Run) table.Cell {
	status := table.Text(string(run.Status))
	if run.Retracted {
		return status.Shown(fmt.Sprintf("%s, retracted", run.Status))
	}
	return status
}

// settingsEntries lists every setting, null where the run has none.
func settingsEntries(s record.Settings) []table.Entry {
	simulation := cmp.Or(s.Simulation, &record.Simulation{})
	setting := func(name string, value table.Cell) table.Entry { return table.Is(name, name, value) }
	number := func(x float64) table.Cell {
		if x == 0 {
			return table.Cell{}
		}
		return exact(x)
	}
	return []table.Entry{
		setting("methods", table.Text(strings.Join(s.Methods, ","))),
		setting("preprocess", table.Text(s.Preprocess)),
		setting("scaling", table.TextOrNull(s.Scaling)),
		setting("group", table.TextOrNull(s.Group)),
		setting("transform", table.TextOrNull(s.Transform)),
		setting("features", table.TextOrNull(s.FeaturesFile)),
		setting("features_sha256", table.TextOrNull(s.FeaturesSHA256)),
		setting("grid", table.Text(s.Grid)),
		setting("cv_loss", table.Text(s.CVLoss)),
		setting("seed", table.Int(s.Seed)),
		setting("threads", table.Int(s.Threads)),
		setting("level", number(s.Level)),
		setting("n", table.IntOrNull(simulation.N)),
		setting("p", table.IntOrNull(simulation.P)),
		setting("recipe", table.TextOrNull(simulation.Recipe)),
		setting("replicates", table.IntOrNull(simulation.Replicates)),
		setting("tests", table.IntOrNull(simulation.Tests)),
		setting("snr", number(simulation.SNR)),
		setting("orthonormal", table.Flag(simulation.Orthonormal)),
		setting("delta", number(simulation.Delta)),
	}
}
