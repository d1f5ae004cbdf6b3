package db

import (
	"context"
	"fmt"
	"regexp"
	"strconv"

	"workbench/internal/phrase"
	"workbench/internal/record"
)

// Versions returns a dataset's versions, oldest first, or those of all datasets if the name is empty.
func (s *Store) Versions(ctx context.Context, dataset string) ([]record.Version, error) {
	return collect(ctx, s.pool, func(v *record.Version) []any {
		return []any{
			&v.Dataset, &v.Number, &v.Newest, &v.Title, &v.Samples, &v.Features, &v.Missing,
			&v.ContentDigest, &v.CreatedAt, &v.CreatedBy, &v.Reason,
		}
	}, `SELECT dataset, version, newest_version, title, n_samples, n_features, n_missing,
			content_digest, created_at, created_by, reason
		FROM v_datasets WHERE ? IN ('', dataset) ORDER BY dataset, version`, dataset)
}

// DatasetNames returns the names of all datasets, sorted.
func (s *Store) DatasetNames(ctx context.Context) ([]string, error) {
	return collect(ctx, s.pool, whole[string], `SELECT DISTINCT dataset FROM versions ORDER BY dataset`)
}

var numberedReference = regexp.MustCompile(`^(.*)@(\d{1,9})$`)

// SplitReference parses "NAME" or "NAME@2".
func SplitReference(reference string) (dataset string, number int, numbered bool) {
	parts := numberedReference.FindStringSubmatch(reference)
	if parts == nil {
		return reference, 0, false
	}
	number, _ = strconv.Atoi(parts[2]) // at most nine digits
	return parts[1], number, true
}

// Version finds "NAME@2", or the newest version of "NAME".
func (s *Store) Version(ctx context.Context, reference string) (record.Version, error) {
	dataset, number, numbered := SplitReference(reference)
	versions, err := s.Versions(ctx, dataset)
	if err != nil {
		return record.Version{}, err
	}
	if len(versions) == 0 || dataset == "" {
		return record.Version{}, s.unknownDataset(ctx, dataset)
	}
	if !numbered {
		number = len(versions)
	}
	if number < 1 || number > len(versions) {
		return record.Version{}, fmt.Errorf("dataset %q has no version %d; its newest is %s", dataset, number, versions[len(versions)-1])
	}
	return versions[number-1], nil
}

func (s *Store) unknownDataset(ctx context.Context, dataset string) error {
	names, err := s.DatasetNames(ctx)
	if err != nil {
		return err
	}
	if len(names) == 0 {
		return fmt.Errorf("unknown dataset %q: %s holds none yet; add one with `workbench ingest`", dataset, s.name)
	}
	return fmt.Errorf("unknown dataset %q; choose from: %s", dataset, phrase.Nearest(dataset, names))
}
