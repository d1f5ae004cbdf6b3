package analysis

import (
	"context"
	"fmt"
	"slices"

	"workbench/internal/db"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// Exclude keeps samples out of a dataset's later runs and predictions, or takes them back.
func (e Engine) Exclude(
	ctx context.Context, dataset string, samples []string, excluded bool, reason string,
) (record.ExclusionChange, error) {
	change := record.ExclusionChange{Excluded: excluded, Reason: reason}
	change.Samples = slices.Compact(slices.Sorted(slices.Values(samples)))
	if name, _, numbered := db.SplitReference(dataset); numbered {
		return change, fmt.Errorf("an exclusion holds for every version of a dataset; name it as %s", name)
	}
	newest, err := e.Store.Version(ctx, dataset)
	if err != nil {
		return change, err
	}
	change.Dataset = newest.Dataset
	known, err := e.Store.SampleIDs(ctx, dataset)
	if err != nil {
		return change, err
	}
	for _, sample := range change.Samples {
		if !slices.Contains(known, sample) {
			return change, fmt.Errorf("unknown sample %q in %s, so nothing was changed; choose from: %s",
				sample, dataset, phrase.Nearest(sample, known))
		}
	}
	if err := e.Store.SetExcluded(ctx, dataset, change.Samples, excluded, reason); err != nil {
		return change, err
	}
	change.Runs, err = e.Store.RunsThatUsed(ctx, dataset, change.Samples)
	return change, err
}
