package db

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"workbench/internal/record"
)

// Verified is a database that passed every check.
type Verified struct {
	Head      record.Head
	Additions []string // the user's own tables, views and indexes, such as "view mine", which no event covers
}

// Verify checks the file, its schema, the chain of events and everything that
// they stored. The error names the first thing that is wrong. If keptHead is not
// empty, some event must have that digest.
//
// Records are only ever added, so no lock is held from one check to the next.
func (s *Store) Verify(ctx context.Context, keptHead string, progress func(done, total int)) (Verified, error) {
	if err := s.verifyFile(ctx); err != nil {
		return Verified{}, s.explain(err)
	}
	additions, err := s.verifySchema(ctx)
	if err != nil {
		return Verified{}, s.explain(err)
	}
	head, err := s.verifyChain(ctx, keptHead, progress)
	if err != nil {
		return Verified{}, s.explain(err)
	}
	for _, check := range []func(context.Context) error{s.verifyAllAccountedFor, s.verifyNamedByDigest, s.verifyVersions} {
		if err := check(ctx); err != nil {
			return Verified{}, s.explain(err)
		}
	}
	return Verified{head, additions}, nil
}

func (s *Store) verifyFile(ctx context.Context) error {
	var verdict string
	if err := s.pool.QueryRowContext(ctx, `PRAGMA integrity_check(1)`).Scan(&verdict); err != nil {
		return err
	}
	if verdict != "ok" {
		return fmt.Errorf("the file fails SQLite's integrity check: %s", verdict)
	}
	return nil
}

func (s *Store) verifyChain(ctx context.Context, keptHead string, progress func(done, total int)) (record.Head, error) {
	events, err := readEvents(ctx, s.pool, "true")
	if err != nil {
		return record.Head{}, err
	}
	head := record.Head{Digest: emptyLogDigest}
	for i, event := range events {
		if err := s.verifyEvent(ctx, event, head); err != nil {
			return record.Head{}, err
		}
		head = record.Head{Events: event.Seq, Digest: event.Digest}
		if progress != nil {
			progress(i+1, len(events))
		}
	}
	isKept := func(event storedEvent) bool { return event.Digest == keptHead }
	if keptHead != "" && keptHead != head.Digest && !slices.ContainsFunc(events, isKept) {
		return record.Head{}, fmt.Errorf("none of the log's %d events has the head digest %s: "+
			"the log was cut off or rebuilt, or this is an older copy or another database", head.Events, keptHead)
	}
	return head, nil
}

func (s *Store) verifyEvent(ctx context.Context, event storedEvent, previous record.Head) error {
	switch {
	case event.Seq != previous.Events+1:
		return fmt.Errorf("the log has event %d where event %d should be: one was removed or inserted", event.Seq, previous.Events+1)
	case event.Recipe != currentRecipe:
		return fmt.Errorf("%s was altered, or hashed by a newer workbench: its recipe is %d", event, event.Recipe)
	case event.digestAfter(previous.Digest) != event.Digest:
		return fmt.Errorf("%s was altered: it no longer matches its digest", event)
	}
	return s.verifyRecords(ctx, event)
}

func (s *Store) verifyRecords(ctx context.Context, event storedEvent) error {
	found, err := listRecords(ctx, s.pool, recordKinds, event.Seq)
	if err != nil || found == event.Records {
		return err
	}
	for _, kind := range recordKinds {
		storedCount, storedDigest := findKind(event.Records, kind.name)
		foundCount, foundDigest := findKind(found, kind.name)
		if storedCount != foundCount {
			return fmt.Errorf("%s stored %s rows in table %s, which now has %s for it", event, storedCount, kind.name, foundCount)
		}
		if storedDigest != foundDigest {
			return fmt.Errorf("a row that %s stored in table %s was altered", event, kind.name)
		}
	}
	return fmt.Errorf("%s lists records of an unknown kind", event)
}

// findKind picks one kind's line out of an event's records.
func findKind(records, kind string) (count, digest string) {
	for line := range strings.Lines(records) {
		if words := strings.Fields(line); len(words) == 3 && words[0] == kind {
			return words[1], words[2]
		}
	}
	return "0", ""
}

func (s *Store) verifyAllAccountedFor(ctx context.Context) error {
	for _, kind := range recordKinds {
		strays, err := collect(ctx, s.pool, whole[int64],
			`SELECT seq FROM `+kind.name+` r WHERE NOT EXISTS (SELECT 1 FROM `+kind.owner+`) LIMIT 1`)
		if err != nil {
			return err
		}
		if len(strays) > 0 {
			return fmt.Errorf("table %s has a row that no event accounts for: it names event %d, which could not have stored it", kind.name, strays[0])
		}
	}
	return nil
}

func (s *Store) verifyNamedByDigest(ctx context.Context) error {
	digests, err := collect(ctx, s.pool, whole[string], `SELECT digest FROM feature_lists`)
	if err != nil {
		return err
	}
	for _, digest := range digests {
		if _, err := s.featureList(ctx, digest); err != nil {
			return fmt.Errorf("table feature_lists, row %s: %w", digest, err)
		}
	}
	type use struct{ digest, by string }
	uses, err := collect(ctx, s.pool, func(u *use) []any { return []any{&u.digest, &u.by} },
		`SELECT values_digest, min(sample || ' of ' || dataset || '@' || version) FROM samples GROUP BY values_digest`)
	if err != nil {
		return err
	}
	for _, u := range uses { // every stored blob has a sample, as both are in one event's records
		if err := s.visitValues(ctx, u.digest, func([]byte) {}); errors.Is(err, errWrongDigest) {
			return fmt.Errorf("the expression values of sample %s were altered, in table sample_values", u.by)
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) verifyVersions(ctx context.Context) error {
	versions, err := s.Versions(ctx, "")
	if err != nil {
		return err
	}
	for _, version := range versions {
		if _, err := s.Content(ctx, version); err != nil {
			return err
		}
	}
	return nil
}
