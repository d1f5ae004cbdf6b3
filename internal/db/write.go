package db

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
	"time"

	"workbench/internal/provenance"
	"workbench/internal/record"
)

// writer is a transaction that will end with one event.
type writer struct {
	ctx   context.Context
	tx    *sql.Tx
	event storedEvent // the caller fills in what happened
	err   error       // the first failure; later inserts do nothing
}

// write runs store and appends its event, all or nothing.
func (s *Store) write(ctx context.Context, store func(*writer) error) error {
	return s.writeWithin(ctx, lockWait, store)
}

// writeWithin is write with its own limit on the wait for other programs.
func (s *Store) writeWithin(ctx context.Context, patience time.Duration, store func(*writer) error) (err error) {
	defer func() {
		if err != nil && ctx.Err() != nil {
			err = ctx.Err()
		}
		err = s.explain(err)
	}()
	if !s.writable { // as when a replay finds that the file cannot be upgraded
		return fmt.Errorf("%w %s, which could be opened only for reading", ErrCannotWrite, s.name)
	}
	tx, release, err := s.lockFile(ctx, patience)
	if err != nil {
		return err
	}
	defer release()
	if err := s.checkContinuity(ctx, tx); err != nil {
		return err
	}

	head, err := readHead(ctx, tx)
	if err != nil {
		return err
	}
	w := &writer{ctx: ctx, tx: tx, event: storedEvent{Event: record.Event{
		Seq:    head.Events + 1,
		At:     time.Now().UTC().Format(TimeLayout),
		Origin: s.origin,
		Recipe: currentRecipe,
	}}}
	if err := store(w); err != nil {
		return err
	}
	if w.err != nil {
		return w.err
	}
	if err := w.appendEvent(head.Digest); err != nil {
		return err
	}
	if err := tx.Commit(); err != nil {
		return err
	}
	s.known.remember(w.event)
	return nil
}

func (w *writer) appendEvent(previous string) (err error) {
	e := &w.event
	e.Reason = provenance.WithoutSecrets(e.Reason)
	for _, typed := range []*string{&e.Actor, &e.Command, &e.Reason} {
		*typed = strings.ToValidUTF8(*typed, "\uFFFD")
	}
	e.Records, err = listRecords(w.ctx, w.tx, e.Seq)
	if err != nil {
		return err
	}
	e.Digest = e.digestAfter(previous)
	w.into("events", `at, actor, account, host, command, program_version, program_commit,
		action, subject, dataset, run_id, reason, recipe, records, digest`)(
		e.At, e.Actor, e.Account, e.Host, e.Command, e.ProgramVersion, e.ProgramCommit,
		e.Action, e.Subject, e.dataset, e.runID, e.Reason, e.Recipe, e.Records, e.Digest)
	return w.err
}

// into returns a function that inserts one row under the event's seq. OR FAIL
// spares a statement journal, as any failure rolls the whole transaction back.
func (w *writer) into(table, columns string) func(values ...any) {
	var statement *sql.Stmt
	// The driver starts a goroutine for each statement that can be cancelled.
	ctx := context.WithoutCancel(w.ctx)
	return func(values ...any) {
		if w.err == nil {
			w.err = w.ctx.Err()
		}
		if w.err == nil && statement == nil {
			//nolint:sqlclosecheck // The transaction closes it.
			statement, w.err = w.tx.PrepareContext(ctx, fmt.Sprintf(`INSERT OR FAIL INTO %s (seq, %s) VALUES (%d%s)`,
				table, columns, w.event.Seq, strings.Repeat(", ?", len(values))))
		}
		if w.err == nil {
			_, w.err = statement.ExecContext(ctx, values...)
		}
	}
}

// orNull stores a zero value as NULL.
func orNull[T comparable](value T) sql.Null[T] {
	var zero T
	return sql.Null[T]{V: value, Valid: value != zero}
}
