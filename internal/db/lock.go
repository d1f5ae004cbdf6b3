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

// lockFile starts a transaction that has the file to itself, so that nothing later
// in it has to wait. It gives up after the given time, or when ctx ends.
// The caller must call release, which rolls back unless there was a commit.
func (s *Store) lockFile(ctx context.Context, patience time.Duration) (tx *sql.Tx, release func(), err error) {
	for turn, start := 1, time.Now(); ; turn++ {
		if err := s.followFile(); err != nil {
			return nil, nil, err
		}
		tx, release, err = s.tryLock(ctx)
		switch {
		case err == nil && s.isSameFile():
			return tx, release, nil
		case err == nil: // the file was replaced during this turn
			release()
			continue
		case resultCode(err) != sqlite3.SQLITE_BUSY || time.Since(start) > patience:
			return nil, nil, err
		case turn == 2 && s.OnWait != nil:
			s.OnWait(fmt.Sprintf("waiting for another program to finish with %s", s.name))
		}
		select {
		case <-ctx.Done():
			return nil, nil, ctx.Err()
		case <-time.After(lockPause):
		}
	}
}

const (
	// SQLite trusts its cached pages while the file's count of writes is the same.
	// A copy that was put back and written to can have that count.
	forgetCache = "; PRAGMA shrink_memory"
	// A commit is the deletion of the journal, and only EXTRA makes that survive a power cut.
	// The pragma reads the file, so as an option of the connection it would wait beyond cancelling.
	syncCommits = "; PRAGMA synchronous = EXTRA"
)

// tryLock waits one turn for an exclusive transaction.
func (s *Store) tryLock(ctx context.Context) (tx *sql.Tx, release func(), err error) {
	conn, err := s.pool.Conn(ctx)
	if err != nil {
		return nil, nil, err
	}
	// The transaction must not watch ctx: database/sql would roll it back in the
	// background, and the outcome of a commit would be unknown.
	detached := context.WithoutCancel(ctx)
	_, err = conn.ExecContext(detached, busyTimeout(lockTurn)+forgetCache+syncCommits)
	if err == nil {
		tx, err = conn.BeginTx(detached, nil)
	}
	release = func() {
		if tx != nil {
			_ = tx.Rollback() // does nothing after a commit
		}
		_, _ = conn.ExecContext(detached, busyTimeout(lockWait))
		_ = conn.Close()
	}
	if err != nil {
		release()
		return nil, nil, err
	}
	return tx, release, nil
}

func busyTimeout(timeout time.Duration) string {
	return fmt.Sprintf("PRAGMA busy_timeout = %d", timeout.Milliseconds())
}
