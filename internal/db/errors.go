package db

import (
	"errors"
	"fmt"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// ErrReadOnly means that the user may read the database but not write it.
var ErrReadOnly = errors.New("cannot write")

// resultCode returns SQLite's primary code for err, or 0 if err is not SQLite's.
func resultCode(err error) int {
	var failure *sqlite.Error
	if !errors.As(err, &failure) {
		return 0
	}
	return failure.Code() & 0xff
}

// explain adds a remedy to the failures that a user can do something about.
func (s *Store) explain(err error) error {
	switch resultCode(err) {
	case sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED:
		return fmt.Errorf("%s stayed locked for %v; end any transaction left open in another program and try again: %w",
			s.name, lockWait, err)
	case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR:
		return fmt.Errorf("cannot write %s, so this step stored nothing; check that the disk has room and try again: %w",
			s.name, err)
	case sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM:
		return fmt.Errorf("%w %s; this needs write permission on the file and its folder: %w", ErrReadOnly, s.name, err)
	case sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB:
		return fmt.Errorf("%s is damaged; restore it from a backup: %w", s.name, err)
	}
	return err
}

// altered reports stored data that is not what the program wrote.
func altered(what string) error {
	return fmt.Errorf("%s is not as it was stored; run `workbench audit verify`, and restore a backup", what)
}
