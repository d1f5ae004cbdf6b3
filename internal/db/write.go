package db

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"time"

	"workbench/internal/provenance"
	"workbench/internal/record"
)

// writer is the part of a transaction that will end with one event.
type writer struct {
	ctx   context.Context
	tx    *sql.Tx
	event storedEvent // the caller fills in what happened
	err   error       // the first failure; later inserts do nothing

	prepared  preparedInserts
	inserters []*inserter
	written   map[string]bool // by table
}

// write runs store and appends its event, all or nothing.
func (s *Store) write(ctx context.Context, store func(*writer) error) error {
	return s.writeWithin(ctx, lockWait, store)
}

// writeWithin is write with its own limit on the wait for other programs. Several stores each get an event of their
// own, and share one transaction and its waits for the disk.
func (s *Store) writeWithin(ctx context.Context, patience time.Duration, stores ...func(*writer) error) (err error) {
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
	prepared, events := preparedInserts{}, make([]storedEvent, len(stores))
	for i, store := range stores {
		w := &writer{ctx: ctx, tx: tx, prepared: prepared, written: map[string]bool{}}
		w.event.Event = record.Event{
			Seq: head.Events + 1, At: time.Now().UTC().Format(TimeLayout), Origin: s.origin, Recipe: currentRecipe,
		}
		if err := store(w); err != nil {
			return err
		}
		if err := w.appendEvent(head.Digest); err != nil {
			return err
		}
		events[i], head = w.event, record.Head{Events: w.event.Seq, Digest: w.event.Digest}
	}
	if err := tx.Commit(); err != nil {
		return err
	}
	for _, event := range events {
		s.known.remember(event)
	}
	return nil
}

func (w *writer) appendEvent(previous string) (err error) {
	for _, in := range w.inserters {
		in.flush(1)
	}
	if w.err != nil {
		return w.err
	}
	e := &w.event
	e.Reason = provenance.WithoutSecrets(e.Reason)
	for _, typed := range []*string{&e.Actor, &e.Command, &e.Reason} {
		*typed = strings.ToValidUTF8(*typed, "\uFFFD")
	}
	kinds := slices.DeleteFunc(slices.Clone(recordKinds), func(kind recordKind) bool { return !w.written[kind.name] })
	e.Records, err = listRecords(w.ctx, w.tx, kinds, e.Seq)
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

// orNull stores a zero value as NULL.
func orNull[T comparable](value T) sql.Null[T] {
	var zero T
	return sql.Null[T]{V: value, Valid: value != zero}
}
