package db

import (
	"context"
	"database/sql"
	"fmt"
	"time"

	sqlite3 "modernc.org/sqlite/lib"
)

// A writer that waits shuts out new readers, so it waits in turns and lets them in between.
const (
	lockTurn  = time.Second
	lockPause = 250 * time.Millisecond
)

// begin starts a transaction that has the file to itself, so that nothing later
// in it has to wait. It gives up after the given time, or when ctx ends.
func (s *Store) begin(ctx context.Context, conn *sql.Conn, patience time.Duration) (*sql.Tx, error) {
	// The transaction must not watch ctx: database/sql would roll it back in the
	// background, and the outcome of a commit would be unknown.
	detached := context.WithoutCancel(ctx)
	if err := setBusyTimeout(detached, conn, lockTurn); err != nil {
		return nil, err
	}
	defer func() { _ = setBusyTimeout(detached, conn, lockWait) }() // it has just worked
	for turn, start := 1, time.Now(); ; turn++ {
		tx, err := conn.BeginTx(detached, nil)
		if resultCode(err) != sqlite3.SQLITE_BUSY || time.Since(start) > patience {
			return tx, err
		}
		if turn == 2 && s.OnWait != nil {
			s.OnWait(fmt.Sprintf("waiting for another program to finish with %s", s.name))
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(lockPause):
		}
	}
}

func setBusyTimeout(ctx context.Context, conn *sql.Conn, timeout time.Duration) error {
	_, err := conn.ExecContext(ctx, fmt.Sprintf("PRAGMA busy_timeout = %d", timeout.Milliseconds()))
	return err
}
