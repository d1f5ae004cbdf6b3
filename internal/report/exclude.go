package report

import (
	"strconv"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// Excluded says what an exclusion, or its undoing, has changed.
func Excluded(change record.ExclusionChange) table.Document {
	var d table.Document
	d.Add(table.Of("exclusions", change.Samples,
		table.For("dataset", "", func(string) table.Cell { return table.Text(change.Dataset) }),
		table.For("sample", "", table.Text),
		table.For("excluded", "", func(string) table.Cell { return table.Flag(change.Excluded) }),
		table.For("reason", "", func(string) table.Cell { return table.Text(change.Reason) }),
	))
	samples := phrase.Count(len(change.Samples), "sample")
	if !change.Excluded {
		d.Sayf("Later runs and predictions on %s take in %s again: %s.", change.Dataset, samples, phrase.Few(change.Samples))
		return d
	}
	d.Sayf("Later runs and predictions on %s leave out %s: %s.", change.Dataset, samples, phrase.Few(change.Samples))
	if len(change.Runs) > 0 {
		numbers := make([]string, len(change.Runs))
		for i, id := range change.Runs {
			numbers[i] = strconv.FormatInt(id, 10)
		}
		d.Sayf("%s used them (%s). Those results stay as they are and will say so; `workbench retract` withdraws one.",
			phrase.Count(len(numbers), "earlier run"), phrase.Few(numbers))
	}
	return d
}
