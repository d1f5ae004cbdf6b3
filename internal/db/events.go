package db

import (
	"context"
	"database/sql"
	"errors"
	"strings"
	"time"

	"workbench/internal/record"
)

// TimeLayout is fixed-width UTC, so that times sort as text.
const TimeLayout = "2006-01-02T15:04:05.000Z"

// storedEvent is an event as its digest covers it, where NULL differs from an empty text and from 0.
type storedEvent struct {
	record.Event
	dataset sql.Null[string]
	runID   sql.Null[int64]
}

// emptyLogDigest stands before the first event.
var emptyLogDigest = strings.Repeat("0", 64)

// Head returns the number of events and the digest of the last.
func (s *Store) Head(ctx context.Context) (record.Head, error) { return readHead(ctx, s.pool) }

func readHead(ctx context.Context, q querier) (record.Head, error) {
	var head record.Head
	err := q.QueryRowContext(ctx, `SELECT seq, digest FROM events ORDER BY seq DESC LIMIT 1`).Scan(&head.Events, &head.Digest)
	if errors.Is(err, sql.ErrNoRows) {
		return record.Head{Digest: emptyLogDigest}, nil
	}
	return head, err
}

// Period is a span of time, from Since up to but not including Before. A zero end is open.
type Period struct{ Since, Before time.Time }

func (p Period) bounds() (since, before string) {
	since, before = p.Since.UTC().Format(TimeLayout), "~" // sorts after every digit
	if !p.Before.IsZero() {
		before = p.Before.UTC().Format(TimeLayout)
	}
	return since, before
}

// EventFilter selects events. A zero field selects all.
type EventFilter struct {
	RunID   int64
	Dataset string
	Person  string // the actor or the account, or some words of either
	Period
}

// Events returns the matching events in order.
func (s *Store) Events(ctx context.Context, filter EventFilter) ([]record.Event, error) {
	stored, err := s.storedEvents(ctx, filter)
	events := make([]record.Event, len(stored))
	for i, event := range stored {
		events[i] = event.Event
		events[i].Dataset, events[i].RunID = event.dataset.V, event.runID.V
	}
	return events, err
}

func (s *Store) storedEvents(ctx context.Context, filter EventFilter) ([]storedEvent, error) {
	since, before := filter.bounds()
	names, err := s.namesOf(ctx, filter.Person)
	if err != nil {
		return nil, err
	}
	ofRun := "?1 = 0"
	if filter.RunID != 0 {
		ofRun = "run_id = ?1" // apart from the other case, so that the index serves
	}
	return readEvents(ctx, s.pool, ofRun+` AND (?2 IN ('', dataset) OR run_id IN (
			SELECT r.run_id FROM runs r JOIN runs parent ON parent.run_id = r.parent_run_id WHERE parent.dataset = ?2))
		AND (?3 = '' OR actor IN (SELECT value FROM json_each(?6)) OR account IN (SELECT value FROM json_each(?6)))
		AND at >= ?4 AND at < ?5`,
		filter.RunID, filter.Dataset, filter.Person, since, before, names)
}

func readEvents(ctx context.Context, q querier, condition string, args ...any) ([]storedEvent, error) {
	return collect(ctx, q, func(e *storedEvent) []any {
		return []any{
			&e.Seq, &e.At, &e.Actor, &e.Account, &e.Host, &e.Command, &e.ProgramVersion, &e.ProgramCommit,
			&e.Action, &e.Subject, &e.dataset, &e.runID, &e.Reason, &e.Recipe, &e.Records, &e.Digest, &e.Retracted,
		}
	}, `SELECT seq, at, actor, account, host, command, program_version, program_commit,
			action, subject, dataset, run_id, reason, recipe, records, digest, retracted
		FROM v_audit WHERE `+condition+` ORDER BY seq`, args...)
}
