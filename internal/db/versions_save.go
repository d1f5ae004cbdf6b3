package db

import (
	"context"
	"database/sql"
	"errors"

	"workbench/internal/cohort"
	"workbench/internal/record"
)

// ErrVersionTaken means that another process stored that version first.
var ErrVersionTaken = errors.New("the dataset has gained a version meanwhile")

// SaveVersion stores content as the given version of a dataset, which must be
// the next one. Samples whose values are already stored share them, and so do unchanged columns.
func (s *Store) SaveVersion(ctx context.Context, dataset string, number int, content *Content, reason string) error {
	version, contentDigest := record.Version{Dataset: dataset, Number: number}, content.Digest()
	return s.write(ctx, func(w *writer) error {
		var newest int
		err := w.tx.QueryRowContext(ctx, `SELECT coalesce(max(version), 0) FROM versions WHERE dataset = ?`, dataset).Scan(&newest)
		if err != nil {
			return err
		}
		if number != newest+1 {
			return ErrVersionTaken
		}
		w.event.Action, w.event.Subject, w.event.dataset, w.event.Reason = record.ActionIngest, version.String(), orNull(dataset), reason

		w.saveFeatureList(content.featuresDigest, content.Features)
		w.into("versions", "dataset, version, title, n_samples, n_features, n_missing, features_digest, content_digest")(
			dataset, number, content.Title, len(content.Samples), len(content.Features), content.missing,
			content.featuresDigest, contentDigest)
		w.saveSamples(version, content)
		w.saveAnnotations(version, content)
		w.saveOrigin(version, content)
		return nil
	})
}

// lacks reports whether a table of digest-named rows has yet to store this one.
func (w *writer) lacks(table, digest string) bool {
	var stored bool
	if w.err == nil {
		w.err = w.tx.QueryRowContext(w.ctx, `SELECT count(*) FROM `+table+` WHERE digest = ?`, digest).Scan(&stored)
	}
	return w.err == nil && !stored
}

func (w *writer) saveFeatureList(digest string, ids []string) {
	if w.lacks("feature_lists", digest) {
		w.into("feature_lists", "digest, ids")(digest, string(encodeIDs(ids)))
	}
}

func (w *writer) saveSamples(v record.Version, content *Content) {
	insertValues := w.into("sample_values", "digest, data")
	insertSample := w.into("samples", "dataset, version, sample, values_digest")
	for i, sample := range content.Samples {
		digest := content.valuesDigests[i]
		if content.Values != nil && w.lacks("sample_values", digest) {
			insertValues(digest, blobOf(content.Values[i]))
		}
		insertSample(v.Dataset, v.Number, sample, digest)
	}
}

func (w *writer) saveAnnotations(v record.Version, content *Content) {
	insertColumn := w.into("annotation_columns", "dataset, version, name, position, unit")
	insertKept := w.into("kept_annotations", "dataset, version, name, from_version")
	insertCell := w.intoLater("annotations", "dataset, version, name, sample, text, value")
	for position, annotation := range content.Annotations {
		insertColumn(v.Dataset, v.Number, annotation.Name, position, orNull(annotation.Unit))
		if earlier := w.versionWithSameCells(v, annotation, content.Samples); earlier > 0 {
			insertKept(v.Dataset, v.Number, annotation.Name, earlier)
			continue
		}
		for _, sample := range content.Samples {
			if cell, listed := annotation.Cells[sample]; listed {
				insertCell(v.Dataset, v.Number, annotation.Name, sample, cell.Text, cell.Value)
			}
		}
	}
}

// versionWithSameCells returns the version that last stored a column's cells, if they are the very cells that
// would be stored now, and otherwise 0.
func (w *writer) versionWithSameCells(v record.Version, annotation cohort.Annotation, samples []string) int {
	if v.Number == 1 || w.err != nil {
		return 0
	}
	unmatched := map[string]cohort.Cell{}
	for _, sample := range samples {
		if cell, listed := annotation.Cells[sample]; listed {
			unmatched[sample] = cell
		}
	}
	version, same := 0, true
	w.err = forEach(w.ctx, w.tx, func(rows *sql.Rows) error {
		var sample string
		var stored cohort.Cell
		err := rows.Scan(&version, &sample, &stored.Text, nanIfNull{&stored.Value})
		cell, listed := unmatched[sample]
		same = same && listed && cell.Text == stored.Text && cohort.SameValue(cell.Value, stored.Value)
		delete(unmatched, sample)
		return err
	}, `SELECT version, sample, text, value FROM annotations WHERE dataset = ?1 AND name = ?3 AND version = coalesce(
			(SELECT from_version FROM kept_annotations WHERE (dataset, version, name) = (?1, ?2, ?3)), ?2)`,
		v.Dataset, v.Number-1, annotation.Name)
	if !same || len(unmatched) > 0 {
		return 0
	}
	return version
}

func (w *writer) saveOrigin(v record.Version, content *Content) {
	insertSource := w.into("sources",
		"dataset, version, position, role, name, size, sha256, url, final_url, last_modified, retrieved_at")
	for position, source := range content.Sources {
		insertSource(v.Dataset, v.Number, position, source.Role, source.Name, source.Size, source.SHA256,
			orNull(source.URL), orNull(source.FinalURL), orNull(source.LastModified), orNull(source.RetrievedAt))
	}
	insertNote := w.into("ingest_notes", "dataset, version, position, topic, text, warning")
	for position, note := range content.Notes {
		insertNote(v.Dataset, v.Number, position, note.Topic, note.Text, note.Warning)
	}
}
