package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"

	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/database"

	"workbench/migrations"
)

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

// readableFormat returns the file's format, and refuses one that this program does not know.
func (s *Store) readableFormat(ctx context.Context, q querier) (int, error) {
	format, err := storedFormat(ctx, q)
	if err == nil && format > newestFormat() {
		err = fmt.Errorf("%s has format %d, from a newer workbench; "+
			"this one reads up to format %d, so upgrade the program", s.name, format, newestFormat())
	}
	return format, err
}

func (s *Store) reachNewestFormat(ctx context.Context) error {
	format, err := s.readableFormat(ctx, s.pool)
	switch {
	case err != nil || format == newestFormat():
		return err
	case s.writable:
		return s.upgradeInPlace(ctx)
	}
	return s.switchToUpgradedCopy(ctx)
}

// migrate applies the migrations that a database lacks, up to the given format.
func migrate(ctx context.Context, pool *sql.DB, format int) error {
	standard, err := database.NewStore(database.DialectSQLite3, "goose_db_version")
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(goose.DialectCustom, pool, migrations.Files, goose.WithStore(versionTable{standard}))
	if err != nil {
		return err
	}
	_, err = provider.UpTo(ctx, int64(format))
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

func (versionTable) GetMigration(
	ctx context.Context, tx database.DBTxConn, version int64,
) (*database.GetMigrationResult, error) {
	var result database.GetMigrationResult
	const query = `SELECT is_applied FROM goose_db_version WHERE version_id = ?`
	err := tx.QueryRowContext(ctx, query, version).Scan(&result.IsApplied)
	if errors.Is(err, sql.ErrNoRows) {
		err = database.ErrVersionNotFound
	}
	return &result, err
}
