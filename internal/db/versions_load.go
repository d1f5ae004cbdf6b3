package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"workbench/internal/cohort"
	"workbench/internal/record"
)

// Content reads all of a version but its expression values, and checks it
// against the version's digest.
func (s *Store) Content(ctx context.Context, v record.Version) (*Content, error) {
	content := &Content{Cohort: cohort.Cohort{Title: v.Title}, missing: v.Missing}
	var readers errgroup.Group
	readers.SetLimit(idleConnections)
	for _, read := range []func(context.Context, record.Version, *Content) error{s.readIDs, s.readAnnotations, s.readOrigin} {
		readers.Go(func() error { return read(ctx, v, content) })
	}
	if err := readers.Wait(); err != nil {
		return nil, s.explain(err)
	}
	if content.Digest() != v.ContentDigest {
		return nil, altered("dataset " + v.String())
	}
	return content, nil
}

// ContentOf is Content for "NAME" or "NAME@2".
func (s *Store) ContentOf(ctx context.Context, reference string) (*Content, error) {
	version, err := s.Version(ctx, reference)
	if err != nil {
		return nil, err
	}
	return s.Content(ctx, version)
}

// LoadValues reads the expression values of stored content, and checks them
// against their digests. Each sample is a query of its own, so no lock is held for long.
func (s *Store) LoadValues(ctx context.Context, content *Content) error {
	values := make([][]float64, len(content.Samples))
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(runtime.GOMAXPROCS(0), 4) {
		group.Go(func() error {
			for i := int(next.Add(1)) - 1; i < len(values); i = int(next.Add(1)) - 1 {
				err := s.visitValues(ctx, content.valuesDigests[i], func(blob []byte) { values[i] = valuesOf(blob) })
				if errors.Is(err, errWrongDigest) {
					return altered(fmt.Sprintf("the expression of sample %q", content.Samples[i]))
				} else if err != nil {
					return err
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return s.explain(err)
	}
	content.Values = values
	return nil
}

var errWrongDigest = errors.New("the content is absent or does not match its digest")

func (s *Store) visitValues(ctx context.Context, digest string, visit func(blob []byte)) error {
	intact := false
	err := forEach(ctx, s.pool, func(rows *sql.Rows) error {
		var blob sql.RawBytes // this driver allocates each blob anew, so it outlives the row
		if err := rows.Scan(&blob); err != nil {
			return err
		}
		if intact = digestOf(blob) == digest; intact {
			visit(blob)
		}
		return nil
	}, `SELECT data FROM sample_values WHERE digest = ?`, digest)
	if err == nil && !intact {
		return errWrongDigest
	}
	return err
}

func (s *Store) featureList(ctx context.Context, digest string) ([]string, error) {
	var encoded []byte
	err := s.pool.QueryRowContext(ctx, `SELECT ids FROM feature_lists WHERE digest = ?`, digest).Scan(&encoded)
	if err != nil && !errors.Is(err, sql.ErrNoRows) {
		return nil, err
	}
	if digestOf(encoded) != digest {
		return nil, altered("a list of features")
	}
	return decodeIDs(encoded)
}

func (s *Store) readIDs(ctx context.Context, v record.Version, content *Content) error {
	err := s.pool.QueryRowContext(ctx, `SELECT features_digest FROM versions WHERE dataset = ? AND version = ?`,
		v.Dataset, v.Number).Scan(&content.featuresDigest)
	if err != nil {
		return err
	}
	if content.Features, err = s.featureList(ctx, content.featuresDigest); err != nil {
		return err
	}
	return forEach(ctx, s.pool, func(rows *sql.Rows) error {
		var sample, digest string
		err := rows.Scan(&sample, &digest)
		content.Samples, content.valuesDigests = append(content.Samples, sample), append(content.valuesDigests, digest)
		return err
	}, `SELECT sample, values_digest FROM samples WHERE dataset = ? AND version = ? ORDER BY sample`, v.Dataset, v.Number)
}

func (s *Store) readAnnotations(ctx context.Context, v record.Version, content *Content) (err error) {
	content.Annotations, err = collect(ctx, s.pool, func(a *cohort.Annotation) []any {
		a.Cells = map[string]cohort.Cell{}
		return []any{&a.Name, &a.Unit}
	}, `SELECT name, coalesce(unit, '') FROM annotation_columns WHERE dataset = ? AND version = ? ORDER BY position`,
		v.Dataset, v.Number)
	if err != nil {
		return err
	}
	byName := map[string]cohort.Annotation{}
	for _, annotation := range content.Annotations {
		byName[annotation.Name] = annotation
	}
	return forEach(ctx, s.pool, func(rows *sql.Rows) error {
		var name, sample string
		var cell cohort.Cell
		if err := rows.Scan(&name, &sample, &cell.Text, nanIfNull{&cell.Value}); err != nil {
			return err
		}
		annotation, declared := byName[name]
		if !declared {
			return altered("dataset " + v.String())
		}
		annotation.Cells[sample] = cell
		return nil
	}, `SELECT name, sample, text, value FROM annotations WHERE dataset = ?1 AND version = ?2
		UNION ALL
		SELECT a.name, sample, text, value FROM kept_annotations k
		CROSS JOIN annotations a ON (a.dataset, a.version, a.name) = (k.dataset, k.from_version, k.name)
		WHERE k.dataset = ?1 AND k.version = ?2`, v.Dataset, v.Number)
}

func (s *Store) readOrigin(ctx context.Context, v record.Version, content *Content) (err error) {
	if content.Sources, err = s.Sources(ctx, v); err != nil {
		return err
	}
	content.Notes, err = collect(ctx, s.pool, func(n *cohort.Note) []any { return []any{&n.Topic, &n.Text, &n.Warning} },
		`SELECT topic, text, warning FROM ingest_notes WHERE dataset = ? AND version = ? ORDER BY position`, v.Dataset, v.Number)
	return err
}

// Sources returns the files that a version came from.
func (s *Store) Sources(ctx context.Context, v record.Version) ([]cohort.Source, error) {
	return collect(ctx, s.pool, func(f *cohort.Source) []any {
		return []any{&f.Role, &f.Name, &f.Size, &f.SHA256, &f.URL, &f.FinalURL, &f.LastModified, &f.RetrievedAt}
	}, `SELECT role, name, size, sha256, coalesce(url, ''), coalesce(final_url, ''),
			coalesce(last_modified, ''), coalesce(retrieved_at, '')
		FROM sources WHERE dataset = ? AND version = ? ORDER BY position`, v.Dataset, v.Number)
}
