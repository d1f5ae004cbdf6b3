package db

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"workbench/internal/disk"
	"workbench/internal/phrase"
)

// Parts of SQLite's file header.
const (
	sqliteMagic         = "SQLite format 3\x00"
	writeVersionOffset  = 18 // 2 in WAL mode
	applicationIDOffset = 68
	headerSize          = applicationIDOffset + 4

	applicationID = 0x57424e43 // "WBNC"
)

// errAnotherProgram means that a SQLite file is not ours.
var errAnotherProgram = errors.New("not a workbench database but another program's")

// header is the beginning of a file.
type header []byte

func (h header) isSQLite() bool {
	return len(h) == headerSize && strings.HasPrefix(string(h), sqliteMagic)
}

func (h header) usesWAL() bool { return h.isSQLite() && h[writeVersionOffset] == 2 }

func (h header) applicationID() uint32 { return binary.BigEndian.Uint32(h[applicationIDOffset:]) }

// readHeader also returns the file system's error if it cannot lock files.
// It must not be called while the process holds a lock on the file, as closing
// any descriptor of a file drops its POSIX locks.
func readHeader(name string) (h header, noLocks, err error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	h, err = io.ReadAll(io.LimitReader(file, headerSize))
	return h, disk.TryLocks(file), err
}

func isSQLiteFile(name string) bool {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return false
	}
	h, _, err := readHeader(name)
	return err == nil && h.isSQLite()
}

// checkHeader refuses another program's file before SQLite can touch it. An
// empty file is a database that holds nothing yet.
func checkHeader(name string) (header, error) {
	info, err := os.Stat(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w at %s; name yours with --db, "+
			"or start one with `workbench ingest` or `workbench demo`", ErrNoDatabase, name)
	}
	if err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a file, so not a workbench database; name a file with --db", name)
	}
	h, noLocks, err := readHeader(name)
	switch {
	case err != nil:
		return nil, fmt.Errorf("cannot read the database: %w", err)
	case noLocks != nil: // SQLite would take some of these for another program's lock, and wait
		return nil, lockingFails(name, noLocks)
	case len(h) == 0:
		return h, nil
	case !h.isSQLite():
		return nil, fmt.Errorf("%s is not a workbench database, nor any SQLite file; name another with --db, "+
			"or if it was one, %s", name, restoreRemedy)
	case h.applicationID() == applicationID:
		return h, nil
	case h.applicationID() == 0 && hasOurTables(name):
		return nil, fmt.Errorf("%s has workbench's tables but not its mark, which a dump and reload leaves out; "+
			"put it back with: sqlite3 %s 'PRAGMA application_id = %d'", name, phrase.ShellWord(name), applicationID)
	}
	return nil, fmt.Errorf("%s is %w; name another with --db", name, errAnotherProgram)
}

// hasOurTables looks into a file that may be another program's, without locking or changing it.
func hasOurTables(name string) bool {
	file, err := disk.Absolute(name)
	if err != nil {
		return false
	}
	pool, err := connect(file, "mode=ro&immutable=1")
	if err != nil {
		return false
	}
	defer pool.Close()
	var found bool
	err = pool.QueryRowContext(context.Background(), `SELECT count(*) = 3 FROM sqlite_schema
		WHERE type = 'table' AND name IN ('goose_db_version', 'events', 'sample_values')`).Scan(&found)
	return err == nil && found
}
