package report

import (
	"slices"
	"strconv"
	"strings"

	"workbench/internal/record"
	"workbench/internal/table"
)

// Show prints a run's whole provenance.
func Show(s Subject, trail Trail) table.Document {
	var d table.Document
	d.Add(headerOnly(showHeader))
	d.Add(runRecord(s))
	d.AddTitled("Warnings", warningsTable(s.Warnings).ForPeople())
	d.AddTitled("Settings", table.Record("settings", settingsEntries(s.Settings)...))
	d.Append(sourcesPart(trail.Inputs))
	d.AddTitled("Samples left out", listByKey(s.Setup.Exclusions, "reason",
		func(e record.Exclusion) (string, string) { return e.Reason, e.Sample }))
	d.Add(exclusionsTable(s.Setup.Exclusions))
	d.AddTitled("Folds that were held out for testing", outerFolds(s.Setup.Samples))
	d.AddTitled("Folds in which cross-validation chose the penalty", listByKey(s.Setup.Folds, "fold",
		func(f record.Fold) (string, string) { return f.Method + " " + table.Int(f.Fold).String(), f.Sample }))
	d.Add(foldsTable(s.Setup.Folds))
	d.Add(warningsTable(s.Warnings).ForPrograms())
	d.AddTitled("Events", eventsTable(trail.Events))
	d.Add(samplesTable(s.Setup.Samples))
	if s.Setup.Task != nil {
		d.AddTitled("Task", taskRecord(*s.Setup.Task, trail.Worker))
	}
	return s.frame(d)
}

func runRecord(s Subject) table.Table {
	return table.Record("run",
		table.Is("run_id", "", table.Int(s.ID)),
		table.Is("kind", "kind", table.Text(string(s.Kind))),
		table.Is("parent_run_id", "parent run", table.IntOrNull(s.ParentID)),
		table.Is("status", "status", statusCell(s.Run)),
		table.Is("message", "failure", table.TextOrNull(s.Message)),
		table.Is("retracted", "", table.Flag(s.Retracted)),
		table.Is("retraction_reason", "", table.TextOrNull(s.RetractionReason)),
		table.Is("dataset", "data", table.TextOrNull(s.Dataset).Shown(s.Reference())),
		table.Is("version", "", table.IntOrNull(s.Version)),
		table.Is("content_digest", "data digest", table.TextOrNull(s.ContentDigest)),
		table.Is("training_dataset", "trained on", table.TextOrNull(s.Parent.Dataset).Shown(s.Parent.Reference())),
		table.Is("training_version", "", table.IntOrNull(s.Parent.Version)),
		table.Is("training_content_digest", "its digest", table.TextOrNull(s.Parent.ContentDigest)),
		table.Is("parent_retracted", "", table.Flag(s.Parent.Retracted)),
		table.Is("outcome", "outcome", table.TextOrNull(s.Outcome).Shown(s.Label())),
		table.Is("unit", "", table.TextOrNull(s.Unit)),
		table.Is("n_samples", "samples", count(s.Samples)),
		table.Is("n_groups", "groups", count(s.Groups)),
		table.Is("n_features", "features", count(s.Features)),
		table.Is("command", "command", table.Text(s.Command)),
		table.Is("program_version", "program", table.Text(s.ProgramVersion)),
		table.Is("program_commit", "commit", table.Text(s.ProgramCommit)),
		table.Is("created_by", "user", table.Text(s.Actor)),
		table.Is("account", "account", table.Text(s.Account)),
		table.Is("host", "host", table.Text(s.Host)),
		table.Is("started_at", "started", table.Text(s.StartedAt)),
		table.Is("ended_at", "ended", table.TextOrNull(s.EndedAt)),
		table.Is("audit_events", "", table.Int(s.Head.Events)),
		table.Is("audit_head", "", table.Text(s.Head.Digest)),
		table.Is("outcome_kind", "", kindCell(s.Run)),
		table.Is("horizon", "", horizonCell(s.Run)),
		table.Is("note", "", table.TextOrNull(s.Note)),
		table.Is("screen_id", "screen of run", table.IntOrNull(s.ScreenID)),
	)
}

// listByKey shows people one row for each key, with all of its samples.
func listByKey[T any](items []T, heading string, keyAndSample func(T) (string, string)) table.Table {
	var keys []string
	samples := map[string][]string{}
	for _, item := range items {
		key, sample := keyAndSample(item)
		if samples[key] == nil {
			keys = append(keys, key)
		}
		samples[key] = append(samples[key], sample)
	}
	return table.Of("", keys,
		table.For("", heading, table.Text),
		table.For("", "n", func(key string) table.Cell { return table.Int(len(samples[key])) }),
		table.For("", "samples", func(key string) table.Cell { return table.Text(strings.Join(samples[key], ", ")) }),
	)
}

func exclusionsTable(exclusions []record.Exclusion) table.Table {
	return table.Of("exclusions", exclusions,
		table.For("sample", "", func(e record.Exclusion) table.Cell { return table.Text(e.Sample) }),
		table.For("reason", "", func(e record.Exclusion) table.Cell { return table.Text(e.Reason) }),
	)
}

func outerFolds(samples []record.Sample) table.Table {
	dealt := only(samples, func(s record.Sample) bool { return s.Fold != record.NoFold })
	slices.SortStableFunc(dealt, func(a, b record.Sample) int { return a.Fold - b.Fold })
	return listByKey(dealt, "fold", func(s record.Sample) (string, string) { return strconv.Itoa(s.Fold), s.ID })
}

func samplesTable(samples []record.Sample) table.Table {
	return table.Of("samples", samples,
		table.For("sample", "", func(s record.Sample) table.Cell { return table.Text(s.ID) }),
		table.For("fold", "", func(s record.Sample) table.Cell { return foldCell(s.Fold) }),
		table.For("time", "", func(s record.Sample) table.Cell { return table.Number(s.Time) }),
	)
}

func foldsTable(folds []record.Fold) table.Table {
	return table.Of("folds", folds,
		table.For("method", "", func(f record.Fold) table.Cell { return table.Text(f.Method) }),
		table.For("sample", "", func(f record.Fold) table.Cell { return table.Text(f.Sample) }),
		table.For("fold", "", func(f record.Fold) table.Cell { return table.Int(f.Fold) }),
	)
}

func warningsTable(warnings []record.Warning) table.Table {
	return table.Of("warnings", warnings,
		table.For("topic", "topic", func(w record.Warning) table.Cell { return table.Text(w.Topic) }),
		table.For("sample", "", func(w record.Warning) table.Cell { return table.TextOrNull(w.Sample) }),
		table.For("text", "warning", func(w record.Warning) table.Cell { return table.Text(w.Text) }),
	)
}
