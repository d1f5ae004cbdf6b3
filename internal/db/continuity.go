package db

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"sync"

	"workbench/internal/record"
)

// ErrReplaced means that the file is no longer the database that a command began with.
var ErrReplaced = errors.New("nothing more was stored")

// knownState is what a writer has seen of its database. Work can take hours, and
// if an older copy is put back meanwhile, the numbers of runs and versions come
// to mean other things. So every write first checks that this still holds.
type knownState struct {
	mutex    sync.Mutex
	file     fs.FileInfo
	head     record.Head    // when the file was opened, or after this store's last write
	openRuns map[int64]bool // started through this store, and not ended
}

func (k *knownState) remember(event storedEvent) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if event.Seq > k.head.Events {
		k.head = record.Head{Events: event.Seq, Digest: event.Digest}
	}
	switch event.Action {
	case record.ActionRunStart:
		if k.openRuns == nil {
			k.openRuns = map[int64]bool{}
		}
		k.openRuns[event.runID.V] = true
	case "run-" + string(record.Done), "run-" + string(record.Failed), "run-" + string(record.Interrupted):
		delete(k.openRuns, event.runID.V)
	}
}

// isSameFile reports whether the database's name still leads to the file that the connections have open.
func (s *Store) isSameFile() bool {
	s.known.mutex.Lock()
	defer s.known.mutex.Unlock()
	now, err := os.Stat(s.file)
	return err == nil && os.SameFile(now, s.known.file)
}

// followFile moves the connections to the file that has the database's name now.
// checkContinuity then decides whether work can go on in it.
func (s *Store) followFile() error {
	if s.isSameFile() {
		return nil
	}
	now, err := os.Stat(s.file)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s was moved or deleted while this command worked, so %w; "+
			"put it back, or %s, and run the command again", s.name, ErrReplaced, restoreRemedy)
	}
	if err != nil {
		return err
	}
	s.pool.SetMaxIdleConns(0)
	s.pool.SetMaxIdleConns(idleConnections)
	s.known.mutex.Lock()
	defer s.known.mutex.Unlock()
	s.known.file = now
	return nil
}

// checkContinuity refuses a file that lacks an event which this store has seen, such as its own run's start.
func (s *Store) checkContinuity(ctx context.Context, q querier) error {
	s.known.mutex.Lock()
	head := s.known.head
	s.known.mutex.Unlock()

	format, err := s.readableFormat(ctx, q)
	if err != nil {
		return err
	}
	continues := format == newestFormat()
	if continues {
		continues, err = logContains(ctx, q, head)
	}
	if err != nil || continues {
		return err
	}
	return fmt.Errorf("%s was replaced by an older copy or another database while this command worked, so %w; "+
		"check that it is the file that you want, and run the command again", s.name, ErrReplaced)
}

// logContains reports whether the log has the given head, and so all that came before it.
func logContains(ctx context.Context, q querier, head record.Head) (found bool, err error) {
	if head.Events == 0 {
		return true, nil
	}
	const query = `SELECT count(*) FROM events WHERE seq = ? AND digest = ?`
	err = q.QueryRowContext(ctx, query, head.Events, head.Digest).Scan(&found)
	return found, err
}

// FailOpenRuns marks as failed the runs that this store started and has not ended.
// It is for a process that has to end while they are still being computed.
func (s *Store) FailOpenRuns(ctx context.Context, message string) error {
	s.known.mutex.Lock()
	ids := slices.Sorted(maps.Keys(s.known.openRuns))
	s.known.mutex.Unlock()

	var failures []error
	for _, id := range ids {
		run, err := s.Run(ctx, id)
		if err == nil && run.Status == record.Unfinished {
			err = s.AbandonRun(ctx, run, record.Failed, message)
		}
		failures = append(failures, err)
	}
	return errors.Join(failures...)
}
