package db

import (
	"context"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/database"

	"workbench/migrations"
)

// Parts of SQLite's file header.
const (
	sqliteMagic         = "SQLite format 3\x00"
	applicationIDOffset = 68
	applicationID       = 0x57424e43 // "WBNC"
)

// readHeader must not be called while the process holds a lock on the file, as
// closing any descriptor of a file drops its POSIX locks.
func readHeader(name string) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, applicationIDOffset+4))
}

// IsSQLiteFile reports whether name is a SQLite database, which no output may overwrite.
func IsSQLiteFile(name string) bool {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return false
	}
	header, err := readHeader(name)
	return err == nil && strings.HasPrefix(string(header), sqliteMagic)
}

// checkHeader refuses another program's file before SQLite can touch it. An
// empty file is a database that holds nothing yet.
func checkHeader(name string) error {
	info, err := os.Stat(name)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w at %s; name yours with --db, or start one with `workbench ingest` or `workbench demo`",
			ErrNoDatabase, name)
	}
	if err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a file, so not a workbench database; name a file with --db", name)
	}
	header, err := readHeader(name)
	switch {
	case err != nil:
		return fmt.Errorf("cannot read the database: %w", err)
	case len(header) == 0:
		return nil
	case len(header) < applicationIDOffset+4 || !strings.HasPrefix(string(header), sqliteMagic):
		return fmt.Errorf("%s is not a workbench database, nor any SQLite file; name another with --db", name)
	case binary.BigEndian.Uint32(header[applicationIDOffset:]) != applicationID:
		return fmt.Errorf("%s is not a workbench database but another program's; name another with --db", name)
	}
	return nil
}

func newestFormat() int {
	files, _ := fs.Glob(migrations.Files, "*.sql") // the pattern is valid
	return len(files)
}

func storedFormat(ctx context.Context, q querier) (int, error) {
	var tracked bool
	err := q.QueryRowContext(ctx, `SELECT count(*) FROM sqlite_schema WHERE name = 'goose_db_version'`).Scan(&tracked)
	if err != nil || !tracked {
		return 0, err
	}
	var format int
	err = q.QueryRowContext(ctx, `SELECT coalesce(max(version_id), 0) FROM goose_db_version`).Scan(&format)
	return format, err
}

func (s *Store) reachNewestFormat(ctx context.Context) error {
	format, err := storedFormat(ctx, s.pool)
	switch {
	case err != nil:
		return err
	case format == newestFormat():
		return nil
	case format > newestFormat():
		return fmt.Errorf("%s has format %d, from a newer workbench; this one reads up to format %d, so upgrade the program",
			s.name, format, newestFormat())
	case s.writable:
		return s.migrateInPlace(ctx)
	}
	return s.switchToMigratedCopy(ctx)
}

// migrateInPlace locks a side file, as goose has no locking for SQLite.
func (s *Store) migrateInPlace(ctx context.Context) error {
	target, err := filepath.EvalSymlinks(s.file)
	if err != nil {
		return err
	}
	lock := flock.New(target+".lock", flock.SetPermissions(fileMode))
	waiting, cancel := context.WithTimeout(ctx, lockWait)
	defer cancel()
	if _, err := lock.TryLockContext(waiting, 10*time.Millisecond); err != nil {
		return fmt.Errorf("cannot lock %s to set up the database: %w", lock.Path(), err)
	}
	if err := errors.Join(migrate(ctx, s.pool), lock.Unlock()); err != nil {
		return err
	}
	_ = os.Remove(lock.Path()) // safe now: whoever else takes it finds nothing to do
	return nil
}

func (s *Store) switchToMigratedCopy(ctx context.Context) (err error) {
	if s.tempDir, err = os.MkdirTemp("", "workbench-"); err != nil {
		return err
	}
	copied := filepath.Join(s.tempDir, "migrated.db")
	if err := copyDatabase(ctx, s.file, copied); err != nil {
		return err
	}
	writer, err := connect(copied, true)
	if err != nil {
		return err
	}
	if err := errors.Join(migrate(ctx, writer), writer.Close()); err != nil {
		return err
	}
	reader, err := connect(copied, false)
	if err != nil {
		return err
	}
	original := s.pool
	s.pool, s.file = reader, copied
	return original.Close()
}

func migrate(ctx context.Context, pool *sql.DB) error {
	standard, err := database.NewStore(database.DialectSQLite3, "goose_db_version")
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(goose.DialectCustom, pool, migrations.Files, goose.WithStore(versionTable{standard}))
	if err != nil {
		return err
	}
	_, err = provider.Up(ctx)
	return err
}

// versionTable is goose's table without its timestamps, which no event would
// cover. Its rows are then the same in every database, and are verified as schema.
type versionTable struct{ database.Store }

func (versionTable) CreateVersionTable(ctx context.Context, tx database.DBTxConn) error {
	_, err := tx.ExecContext(ctx, fmt.Sprintf(`PRAGMA application_id = %d;
CREATE TABLE goose_db_version (id INTEGER PRIMARY KEY, version_id INTEGER NOT NULL, is_applied INTEGER NOT NULL)`,
		applicationID))
	return err
}

func (versionTable) GetMigration(ctx context.Context, tx database.DBTxConn, version int64) (*database.GetMigrationResult, error) {
	var result database.GetMigrationResult
	err := tx.QueryRowContext(ctx, `SELECT is_applied FROM goose_db_version WHERE version_id = ?`, version).Scan(&result.IsApplied)
	if errors.Is(err, sql.ErrNoRows) {
		err = database.ErrVersionNotFound
	}
	return &result, err
}
