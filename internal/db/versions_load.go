package db

import (
	"context"
	"database/sql"
	"errors"

	"workbench/internal/cohort"
	"workbench/internal/record"
)

// Content reads all of a version but its expression values, and checks it
// against the version's digest.
func (s *Store) Content(ctx context.Context, v record.Version) (*Content, error) {
	return s.readContent(ctx, v, s.readSamples, s.readFeatures, s.readAnnotations, s.readOrigin)
}

// ContentAhead is Content for a caller that will go on to LoadValues, or else cancel ctx.
// It begins to read the values on another thread.
func (s *Store) ContentAhead(ctx context.Context, v record.Version) (*Content, error) {
	beginValues := func(ctx context.Context, _ record.Version, content *Content) error {
		content.begun = s.newValuesLoader(ctx, content)
		s.addReader(content.begun)
		return nil
	}
	return s.readContent(ctx, v, s.readSamples, beginValues, s.readFeatures, s.readAnnotations, s.readOrigin)
}

func (s *Store) readContent(
	ctx context.Context, v record.Version, steps ...func(context.Context, record.Version, *Content) error,
) (*Content, error) {
	content := &Content{Cohort: cohort.Cohort{Title: v.Title}, missing: v.Missing}
	for _, step := range steps {
		if err := step(ctx, v, content); err != nil {
			return nil, s.explain(err)
		}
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

func (s *Store) readFeatures(ctx context.Context, v record.Version, content *Content) error {
	err := s.pool.QueryRowContext(ctx, `SELECT features_digest FROM versions WHERE dataset = ? AND version = ?`,
		v.Dataset, v.Number).Scan(&content.featuresDigest)
	if err != nil {
		return err
	}
	content.Features, err = s.featureList(ctx, content.featuresDigest)
	return err
}

func (s *Store) readSamples(ctx context.Context, v record.Version, content *Content) error {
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
