// Package db stores datasets, runs and the audit log in one SQLite file. It is
// the only package with SQL. Each exported write is one transaction, which
// appends an event to the log for each thing that it stores.
package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	_ "modernc.org/sqlite" // the driver

	"workbench/internal/disk"
	"workbench/internal/provenance"
)

const (
	lockWait = time.Minute
	fileMode = 0o660 // before the umask: the owner and their group
	// idleConnections is how many database/sql keeps open. Each further one would have to read the schema again.
	idleConnections = 2
)

// ErrNoDatabase means that the file does not exist.
var ErrNoDatabase = errors.New("there is no database")

// Store is an open database.
type Store struct {
	// OnWait, if set, hears when a write has to wait for another program.
	OnWait func(message string)

	pool     *sql.DB
	name     string // as the user gave it
	file     string // absolute, with no link in it
	header   header
	origin   provenance.Origin
	writable bool

	upgraded *upgradedCopy // what pool reads, if the file has an older format
	known    knownState
	loading  sync.WaitGroup // readers of values, which may outlive the call that began them
}

// Open opens an existing database for reading, and never changes it.
func Open(ctx context.Context, name string) (*Store, error) {
	return open(ctx, &Store{name: name})
}

// OpenToWrite opens an existing database for writing, in the newest format.
func OpenToWrite(ctx context.Context, name string, origin provenance.Origin) (*Store, error) {
	return open(ctx, &Store{name: name, origin: origin, writable: true})
}

// Create is OpenToWrite, but first creates the file if there is none.
func Create(ctx context.Context, name string, origin provenance.Origin) (*Store, error) {
	if _, err := os.Stat(name); errors.Is(err, fs.ErrNotExist) {
		if err := createEmpty(name); err != nil {
			return nil, fmt.Errorf("cannot create the database: %w; choose another place with --db", err)
		}
	}
	return OpenToWrite(ctx, name, origin)
}

func createEmpty(name string) error {
	if err := checkNotSideFile(name); err != nil {
		return err
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE, fileMode)
	if err != nil {
		return err
	}
	return file.Close()
}

func open(ctx context.Context, s *Store) (*Store, error) {
	if err := s.connectAsStored(); err != nil {
		return nil, err
	}
	err := s.reachNewestFormat(ctx)
	if err == nil && s.writable {
		s.known.head, err = readHead(ctx, s.pool)
	}
	if err != nil {
		return nil, errors.Join(s.explain(err), s.Close())
	}
	return s, nil
}

// connectAsStored opens the pool on the file, whatever its format.
func (s *Store) connectAsStored() (err error) {
	s.header, err = checkHeader(s.name)
	if err != nil {
		return err
	}
	s.file, err = disk.Target(s.name)
	if err != nil {
		return err
	}
	s.known.file, err = os.Stat(s.file)
	if err != nil {
		return err
	}
	options := toRead
	if s.writable {
		options = toWrite
	}
	s.pool, err = connect(s.file, options)
	return err
}

// The options of a connection. The journal stays a rollback journal, as WAL does not work on NFS.
const (
	// Without fullfsync, a sync on macOS stops short of the disk. tryLock sets the rest.
	durably = "&_pragma=fullfsync(1)"
	// Readers use mode=rw too: it falls back to read-only on a protected file, and
	// otherwise lets SQLite undo a killed writer's transaction.
	toRead  = "mode=rw&_query_only=1" + durably
	toWrite = "mode=rw&_txlock=exclusive&_foreign_keys=1&_pragma=recursive_triggers(1)&_pragma=page_size(32768)" +
		durably
	// A copy that is thrown away if anything fails needs no journal on the disk.
	toWriteCopy = "mode=rw&_foreign_keys=1&_pragma=journal_mode(memory)&_pragma=synchronous(off)"
)

func connect(file, options string) (*sql.DB, error) { return sql.Open("sqlite", dsn(file, options)) }

func dsn(file, options string) string {
	path := filepath.ToSlash(file)
	if !strings.HasPrefix(path, "/") {
		path = "/" + path // a Windows drive
	}
	options += fmt.Sprintf("&_dqs=0&_busy_timeout=%d", lockWait.Milliseconds())
	return (&url.URL{Scheme: "file", Path: path, RawQuery: options}).String()
}

// Close releases the database.
func (s *Store) Close() error {
	s.loading.Wait()
	err := s.pool.Close()
	if s.upgraded != nil {
		err = errors.Join(err, disk.RemoveTemporary(s.upgraded.folder))
	}
	return err
}

// Warnings says what is unsafe about the way in which the file is kept.
func (s *Store) Warnings() []string {
	if s.header.usesWAL() {
		return []string{s.aboutWAL()}
	}
	return nil
}

// querier is a pool or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// forEach calls visit on each row of a query.
func forEach(ctx context.Context, q querier, visit func(*sql.Rows) error, query string, args ...any) error {
	rows, err := q.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

// collect scans each row of a query into the fields of a new T.
func collect[T any](ctx context.Context, q querier, fields func(*T) []any, query string, args ...any) ([]T, error) {
	var all []T
	err := forEach(ctx, q, func(rows *sql.Rows) error {
		var item T
		if err := rows.Scan(fields(&item)...); err != nil {
			return err
		}
		all = append(all, item)
		return nil
	}, query, args...)
	return all, err
}

// whole scans a one-column row, for collect.
func whole[T any](value *T) []any { return []any{value} }
