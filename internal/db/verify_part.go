package db

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"workbench/internal/record"
)

// Part is a share of a run's records, so that a reader can check what it reads and no more.
type Part int

// The parts of a run. Each of its tables is in exactly one.
const (
	Listing     Part = iota // what the run is and belongs to, how it ended, and whether it was retracted
	Summaries               // each method's errors and measures
	Predictions             // the other results, but for the paths
	Paths                   // by far the largest part
	Details                 // all the rest, such as folds, exclusions and warnings
)

func partOf(table string) Part {
	switch table {
	case "runs", "run_endings", "retractions", "screen_runs", "run_tasks":
		return Listing
	case "comparisons", "measures":
		return Summaries
	case "predictions", "blend_weights", "guarantee_checks":
		return Predictions
	case "paths", "shared_r":
		return Paths
	}
	return Details
}

// VerifyParts checks the events of some runs, and the given parts of those runs, against their digests.
// It makes one query a table, however many runs there are.
func (s *Store) VerifyParts(ctx context.Context, ids []int64, parts ...Part) error {
	var kinds []recordKind
	for _, kind := range recordKinds {
		if strings.HasPrefix(kind.fields, "run_id") && slices.Contains(parts, partOf(kind.name)) {
			kinds = append(kinds, kind)
		}
	}
	return s.explain(s.verifySelection(ctx, selection{kinds: kinds, rows: ofRuns, events: ofRuns, key: runList(ids)}))
}

// VerifyOrigin checks a version's description, source files and notes against the event that stored them.
// Content checks the rest of a version.
func (s *Store) VerifyOrigin(ctx context.Context, v record.Version) error {
	kinds := slices.DeleteFunc(slices.Clone(recordKinds), func(kind recordKind) bool {
		return !slices.Contains([]string{"versions", "sources", "ingest_notes"}, kind.name)
	})
	return s.explain(s.verifySelection(ctx, selection{
		kinds: kinds, rows: `dataset || '@' || version = ?`, events: `action = 'ingest' AND subject = ?`, key: v.String(),
	}))
}

// selection picks some records, and the events that should account for them.
type selection struct {
	kinds        []recordKind
	rows, events string // conditions in SQL, each with key as its one parameter
	key          string
}

// verifySelection finds rows as a reader does, by what they describe, and so it also
// notices a row that was slipped in under the number of some other event.
func (s *Store) verifySelection(ctx context.Context, picked selection) error {
	// Another program may append meanwhile, so the check ends at the event that is the last one now.
	head, err := s.Head(ctx)
	if err != nil {
		return err
	}
	events, err := readEvents(ctx, s.pool, picked.events+` AND seq <= ?`, picked.key, head.Events)
	if err != nil {
		return err
	}
	if err := s.verifyDigests(ctx, events); err != nil {
		return err
	}
	// The first fault in the order of the kinds is reported, whichever is found first.
	faults := make([]error, len(picked.kinds))
	var checks errgroup.Group
	checks.SetLimit(idleConnections)
	for i, kind := range picked.kinds {
		checks.Go(func() error {
			faults[i] = s.verifyKind(ctx, head, events, kind, picked)
			return nil
		})
	}
	return cmp.Or(checks.Wait(), cmp.Or(faults...))
}

// verifyKind checks the picked rows of one kind against the picked events.
func (s *Store) verifyKind(
	ctx context.Context, head record.Head, events []storedEvent, kind recordKind, picked selection,
) error {
	found, err := s.hashByEvent(ctx, kind, picked)
	if err != nil {
		return err
	}
	for _, event := range events {
		if !found[event.Seq].matches(findKind(event.Records, kind.name)) {
			return fmt.Errorf("%w (what %s stored in table %s was altered)", altered(event.Subject), event, kind.name)
		}
		delete(found, event.Seq)
	}
	return s.verifyAddedSince(ctx, head, kind, picked, found)
}

// verifyDigests checks each event against its own digest, which covers that of the event before it.
func (s *Store) verifyDigests(ctx context.Context, events []storedEvent) error {
	if len(events) == 0 {
		return nil
	}
	digests := map[int64]string{0: emptyLogDigest}
	err := forEach(ctx, s.pool, func(rows *sql.Rows) error {
		var seq int64
		var digest string
		err := rows.Scan(&seq, &digest)
		digests[seq] = digest
		return err
	}, `SELECT seq, digest FROM events WHERE seq >= ? AND seq < ?`, events[0].Seq-1, events[len(events)-1].Seq)
	if err != nil {
		return err
	}
	for _, event := range events {
		if event.digestAfter(digests[event.Seq-1]) != event.Digest {
			return fmt.Errorf("%w (%s no longer matches its digest)", altered(event.Subject), event)
		}
	}
	return nil
}

// verifyAddedSince accepts the rows that no checked event stored only if an event after head did.
func (s *Store) verifyAddedSince(
	ctx context.Context, head record.Head, kind recordKind, picked selection, left map[int64]*rowsHash,
) error {
	for seq, rows := range left {
		later, err := readEvents(ctx, s.pool, picked.events+` AND seq = ? AND seq > ?`, picked.key, seq, head.Events)
		if err != nil {
			return err
		}
		if len(later) == 0 || !rows.matches(findKind(later[0].Records, kind.name)) {
			return fmt.Errorf("%w (it has a row that no event accounts for)", altered("table "+kind.name))
		}
	}
	return nil
}

// rowsHash covers the rows of one kind that name one event. It is nil if there are none.
type rowsHash struct {
	*fieldHash
	count int
}

func (h *rowsHash) matches(count, digest string) bool {
	if h == nil {
		return count == "0"
	}
	return count == strconv.Itoa(h.count) && digest == h.sum()
}

// hashSorter sends each field of a row to the hash of the event that the row's first column names.
type hashSorter struct {
	byEvent map[int64]*rowsHash
	current *rowsHash // nil at the start of a row
}

func (s *hashSorter) Scan(value any) error {
	if s.current != nil {
		return s.current.Scan(value)
	}
	seq, _ := value.(int64)
	if s.byEvent[seq] == nil {
		s.byEvent[seq] = &rowsHash{fieldHash: newFieldHash()}
	}
	s.current = s.byEvent[seq]
	s.current.count++
	return nil
}

func (s *Store) hashByEvent(ctx context.Context, kind recordKind, picked selection) (map[int64]*rowsHash, error) {
	sorter := &hashSorter{byEvent: map[int64]*rowsHash{}}
	query := fmt.Sprintf(`SELECT seq, %s FROM %s WHERE %s ORDER BY %s`, kind.fields, kind.name, picked.rows, kind.order)
	intoSorter := slices.Repeat([]any{sorter}, strings.Count(kind.fields, ",")+2)
	err := forEach(ctx, s.pool, func(rows *sql.Rows) error {
		sorter.current = nil
		return rows.Scan(intoSorter...)
	}, query, picked.key)
	return sorter.byEvent, err
}
