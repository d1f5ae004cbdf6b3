package db

import (
	"errors"
	"fmt"
	"os"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"workbench/internal/phrase"
)

// ErrCannotWrite means that the database cannot be written, though it may be read: the
// user lacks permission, the disk is full, or its format cannot be upgraded. The error says which.
var ErrCannotWrite = errors.New("cannot write")

// restoreRemedy ends every message about a file that cannot be mended.
const restoreRemedy = "put a backup in its place with `workbench restore BACKUP`"

// extendedCode returns SQLite's code for err, or 0 if err is not SQLite's.
func extendedCode(err error) int {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code()
	}
	return 0
}

// resultCode returns SQLite's primary code for err, or 0 if err is not SQLite's.
func resultCode(err error) int { return extendedCode(err) & 0xff }

// explainedError is a failure that already has its cause and its remedy.
type explainedError struct{ error }

func (e explainedError) Unwrap() error { return e.error }

// explain adds the cause and a remedy to the failures that a user can do something about.
func (s *Store) explain(err error) error {
	if _, done := errors.AsType[explainedError](err); done || resultCode(err) == 0 {
		return err
	}
	return explainedError{s.explainCode(err)}
}

func (s *Store) explainCode(err error) error {
	switch extendedCode(err) {
	case sqlite3.SQLITE_IOERR_LOCK, sqlite3.SQLITE_IOERR_RDLOCK, sqlite3.SQLITE_IOERR_UNLOCK,
		sqlite3.SQLITE_IOERR_CHECKRESERVEDLOCK:
		return lockingFails(s.name, err)
	case sqlite3.SQLITE_IOERR_SHMOPEN, sqlite3.SQLITE_IOERR_SHMLOCK, sqlite3.SQLITE_IOERR_SHMMAP:
		return fmt.Errorf("%s (%w)", s.aboutWAL(), err)
	case sqlite3.SQLITE_IOERR_READ, sqlite3.SQLITE_IOERR_SHORT_READ, sqlite3.SQLITE_IOERR_FSTAT:
		return fmt.Errorf("cannot read %s; check its disk, or the network if it is on one: %w", s.name, err)
	case sqlite3.SQLITE_IOERR_DELETE:
		return s.explainRefusal(err)
	}
	switch resultCode(err) {
	case sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED:
		return fmt.Errorf("%s stayed locked for %v; end any transaction left open in another program and try again: %w",
			s.name, lockWait, err)
	case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR:
		return fmt.Errorf("%w %s, so this step stored nothing; check that the disk has room and try again: %w",
			ErrCannotWrite, s.name, err)
	case sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM:
		return s.explainRefusal(err)
	case sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB:
		return fmt.Errorf("%s is damaged; %s: %w", s.name, restoreRemedy, err)
	}
	return err
}

// explainRefusal says why SQLite wanted to write, which in two cases it does for a reader too.
func (s *Store) explainRefusal(err error) error {
	if s.header.usesWAL() {
		return fmt.Errorf("%w: %s (%w)", ErrCannotWrite, s.aboutWAL(), err)
	}
	if journal, statErr := os.Stat(s.file + journalSuffix); statErr == nil && journal.Size() > 0 {
		return fmt.Errorf("a write to %s was cut short, and must be undone before the file can be read; "+
			"ask someone who may write it and its folder to run `%s`, and do not delete %s (%w)",
			s.name, phrase.Command("--db", s.name, "audit", "verify"), s.file+journalSuffix, err)
	}
	return fmt.Errorf("%w %s; this needs write permission on the file and its folder: %w", ErrCannotWrite, s.name, err)
}

func (s *Store) aboutWAL() string {
	return fmt.Sprintf("another program has put %s in WAL mode, which is unsafe on a network folder and shuts out "+
		"readers who may not write; undo that with: sqlite3 %s 'PRAGMA journal_mode = DELETE'",
		s.name, phrase.ShellWord(s.name))
}

func lockingFails(name string, cause error) error {
	return fmt.Errorf("%s is on a file system that does not lock files (%w), so two programs could damage it; "+
		"keep it on another, or have locks turned on (on Lustre the mount option flock, on NFS the lock service)",
		name, cause)
}

// altered reports stored data that is not what the program wrote.
func altered(what string) error {
	return fmt.Errorf("%s is not as it was stored; run `workbench audit verify`, and if the database is at fault, %s",
		what, restoreRemedy)
}

// isFailedWrite reports whether SQLite could not get bytes onto a disk, as when it is full.
func isFailedWrite(err error) bool {
	return resultCode(err) == sqlite3.SQLITE_FULL || extendedCode(err) == sqlite3.SQLITE_IOERR_WRITE
}
