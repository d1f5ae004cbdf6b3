package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"workbench/internal/record"
)

// Backup writes a consistent copy to a new file while others go on writing,
// verifies the copy, and returns its head. A copy that fails to verify is kept,
// since it may be all that is left of a damaged original.
func (s *Store) Backup(ctx context.Context, name string) (record.Head, error) {
	if _, err := os.Lstat(name); err == nil {
		return record.Head{}, fmt.Errorf("%s already exists, and a backup overwrites nothing; choose a new name", name)
	}
	partial, err := filepath.Abs(fmt.Sprintf("%s.%d.partial", name, os.Getpid()))
	if err != nil {
		return record.Head{}, err
	}
	defer os.Remove(partial)
	if err := copyDatabase(ctx, s.file, partial); err != nil {
		return record.Head{}, fmt.Errorf("cannot write the backup %s; check that its folder exists and has room: %w", name, err)
	}
	if err := os.Rename(partial, name); err != nil {
		return record.Head{}, err
	}
	backup, err := Open(ctx, name)
	if err != nil {
		return record.Head{}, err
	}
	defer backup.Close()
	head, err := backup.Verify(ctx, "", nil)
	if err != nil {
		return record.Head{}, fmt.Errorf("the copy %s was written but does not verify: %w", name, err)
	}
	return head, nil
}

func copyDatabase(ctx context.Context, from, to string) error {
	original, err := os.Stat(from)
	if err != nil {
		return err
	}
	const owner = 0o600 // and no one whom the original shuts out
	if err := createEmpty(to, os.O_EXCL, owner|original.Mode()&fileMode); err != nil {
		return err
	}
	pool, err := sql.Open("sqlite", dsn(from, "mode=rw"))
	if err != nil {
		return err
	}
	_, err = pool.ExecContext(ctx, `VACUUM INTO ?`, to)
	return errors.Join(err, pool.Close())
}
