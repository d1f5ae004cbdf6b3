package db

import (
	"context"
	"fmt"
	"slices"

	"workbench/internal/phrase"
	"workbench/internal/record"
)

// Excluded returns the samples that are kept out of a dataset's runs, in all its versions, with the reason
// for each. It checks them against the log.
func (s *Store) Excluded(ctx context.Context, dataset string) ([]record.Exclusion, error) {
	kind := recordKinds[slices.IndexFunc(recordKinds, func(k recordKind) bool { return k.name == "sample_exclusions" })]
	err := s.verifySelection(ctx, selection{
		kinds: []recordKind{kind}, key: dataset,
		rows: `dataset = ?`, events: `action IN ('exclude', 'include') AND dataset = ?`,
	})
	if err != nil {
		return nil, s.explain(err)
	}
	return readExcluded(ctx, s.pool, dataset)
}

func readExcluded(ctx context.Context, q querier, dataset string) ([]record.Exclusion, error) {
	return collect(ctx, q, func(e *record.Exclusion) []any { return []any{&e.Sample, &e.Reason} },
		`SELECT sample, reason FROM v_excluded_samples WHERE dataset = ? ORDER BY sample`, dataset)
}

// SetExcluded keeps distinct samples out of a dataset's later runs and predictions, or takes them back.
func (s *Store) SetExcluded(ctx context.Context, dataset string, samples []string, excluded bool, reason string) error {
	return s.write(ctx, func(w *writer) error {
		now, err := readExcluded(ctx, w.tx, dataset)
		if err != nil {
			return err
		}
		unchanged := slices.DeleteFunc(slices.Clone(samples), func(sample string) bool {
			return slices.ContainsFunc(now, func(e record.Exclusion) bool { return e.Sample == sample }) != excluded
		})
		switch {
		case len(unchanged) > 0 && excluded:
			return fmt.Errorf("already excluded from %s: %s; nothing was changed, so name only the others",
				dataset, phrase.Few(unchanged))
		case len(unchanged) > 0:
			return fmt.Errorf("not excluded from %s: %s; nothing was changed, and `workbench describe` lists those that are",
				dataset, phrase.Few(unchanged))
		}
		w.event.Action = record.ActionInclude
		if excluded {
			w.event.Action = record.ActionExclude
		}
		w.event.Subject = fmt.Sprintf("%s: %s", dataset, phrase.Few(samples))
		w.event.Reason, w.event.dataset = reason, orNull(dataset)
		insert := w.into("sample_exclusions", "dataset, sample, excluded")
		for _, sample := range samples {
			insert(dataset, sample, excluded)
		}
		return nil
	})
}

// SampleIDs lists the samples that any version of a dataset has.
func (s *Store) SampleIDs(ctx context.Context, dataset string) ([]string, error) {
	return collect(ctx, s.pool, whole[string], `SELECT DISTINCT sample FROM samples WHERE dataset = ? ORDER BY sample`, dataset)
}

// RunsThatUsed lists the finished, unretracted runs that analysed or predicted any of a dataset's samples.
func (s *Store) RunsThatUsed(ctx context.Context, dataset string, samples []string) ([]int64, error) {
	return collect(ctx, s.pool, whole[int64], `SELECT DISTINCT run_id FROM v_runs r JOIN samples s USING (dataset, version)
		WHERE dataset = ? AND sample IN (SELECT value FROM json_each(?)) AND status = 'done' AND NOT retracted
			AND NOT EXISTS (SELECT 1 FROM exclusions WHERE (run_id, sample) = (r.run_id, s.sample))
		ORDER BY run_id`, dataset, string(encodeIDs(samples)))
}
