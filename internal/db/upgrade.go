package db

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"workbench/internal/disk"
)

// upgradeInPlace keeps SQLite's exclusive lock from its look at the schema to
// the last migration, as goose does no locking of its own.
func (s *Store) upgradeInPlace(ctx context.Context) error {
	s.pool.SetMaxOpenConns(1) // the lock belongs to a connection
	defer s.pool.SetMaxOpenConns(0)
	tx, release, err := s.lockFile(ctx, lockWait)
	if err != nil {
		return err
	}
	err = s.checkUpgradable(ctx, tx)
	if err == nil {
		_, err = tx.ExecContext(ctx, `PRAGMA locking_mode = EXCLUSIVE`)
	}
	release()
	if err != nil {
		return err
	}
	if err := migrate(ctx, s.pool, newestFormat()); err != nil {
		return err // the caller closes the pool, and with it the lock
	}
	// The lock goes with the first read in the normal mode.
	_, err = s.pool.ExecContext(ctx, `PRAGMA locking_mode = NORMAL; SELECT count(*) FROM sqlite_schema`)
	return err
}

// checkUpgradable refuses an upgrade that would fail on a user's object, or wipe out the trace of a change.
func (s *Store) checkUpgradable(ctx context.Context, q querier) error {
	format, err := s.readableFormat(ctx, q)
	if err != nil || format == 0 || format == newestFormat() {
		return err
	}
	found, err := readSchema(ctx, q)
	if err != nil {
		return err
	}
	blocked, err := findObstacles(ctx, found)
	switch {
	case err != nil:
		return err
	case len(blocked.faults) > 0:
		return fmt.Errorf("%w %s: %w, and upgrading the file to format %d would hide that; undo the change, or %s",
			ErrCannotWrite, s.name, blocked.faults[0], newestFormat(), restoreRemedy)
	case len(blocked.clashes) > 0:
		return fmt.Errorf("%w %s: upgrading it to format %d needs the name of your own %s; give yours another name",
			ErrCannotWrite, s.name, newestFormat(), blocked.clashes[0])
	}
	return nil
}

// obstacles are what stands between a file of an older format and the newest.
type obstacles struct {
	faults  []schemaFault  // in what the upgrade makes anew
	clashes []schemaObject // the user's objects that have a name which the newest format uses
}

func findObstacles(ctx context.Context, found schema) (obstacles, error) {
	before, err := referenceSchema(ctx, found.format)
	if err != nil {
		return obstacles{}, err
	}
	after, err := referenceSchema(ctx, newestFormat())
	if err != nil {
		return obstacles{}, err
	}
	remade := map[string]bool{} // by lower-case name, as SQLite ignores case
	for key, object := range after.objects {
		remade[strings.ToLower(object.name)] = before.objects[key].definition != object.definition
	}
	for _, object := range before.objects {
		if !after.has(object) {
			remade[strings.ToLower(object.name)] = true
		}
	}
	faults, added := found.compareWith(before)
	return obstacles{
		faults: slices.DeleteFunc(faults, func(f schemaFault) bool {
			return !remade[strings.ToLower(f.object.name)] && !remade[strings.ToLower(f.object.table)]
		}),
		clashes: slices.DeleteFunc(added, func(o schemaObject) bool { return !remade[strings.ToLower(o.name)] }),
	}, nil
}

// upgradedCopy stands in for a file of an older format, which reading must not change.
type upgradedCopy struct {
	folder   string // closed to all other users
	asStored schema // of the file, before the upgrade
}

func (c *upgradedCopy) file() string { return filepath.Join(c.folder, "upgraded.db") }

func (s *Store) fileInNewestFormat() string {
	if s.upgraded != nil {
		return s.upgraded.file()
	}
	return s.file
}

func (s *Store) switchToUpgradedCopy(ctx context.Context) error {
	noRoom := func(err error) error {
		return explainedError{fmt.Errorf("%s has an older format, which is read through a temporary copy, "+
			"and %s cannot take one (%w); set TMPDIR to a folder with room", s.name, os.TempDir(), err)}
	}
	folder, err := disk.TemporaryFolder()
	if err != nil {
		return noRoom(err)
	}
	s.upgraded = &upgradedCopy{folder: folder}
	if err := os.WriteFile(s.upgraded.file(), nil, 0o600); err != nil {
		return noRoom(err)
	}
	err = s.copyTo(ctx, s.upgraded.file())
	if err == nil {
		err = s.upgraded.upgrade(ctx)
	}
	if isFailedWrite(err) {
		return noRoom(errDiskFull)
	}
	if fault, ok := errors.AsType[schemaFault](err); ok {
		return fmt.Errorf("%s cannot be read: %w; undo the change, or %s", s.name, fault, restoreRemedy)
	}
	if err != nil {
		return err
	}
	reader, err := connect(s.upgraded.file(), toRead)
	if err != nil {
		return err
	}
	original := s.pool
	s.pool = reader
	return original.Close()
}

func (c *upgradedCopy) upgrade(ctx context.Context) error {
	pool, err := connect(c.file(), toWriteCopy)
	if err != nil {
		return err
	}
	defer pool.Close()
	c.asStored, err = readSchema(ctx, pool)
	if err != nil {
		return err
	}
	// Obstacles are rare and slow to look for, so that waits until a migration fails.
	failure := migrate(ctx, pool, newestFormat())
	if failure == nil || isFailedWrite(failure) || c.asStored.format == 0 {
		return failure
	}
	blocked, err := findObstacles(ctx, c.asStored)
	switch {
	case err != nil:
		return cmp.Or(ctx.Err(), failure)
	case len(blocked.faults) > 0:
		return blocked.faults[0]
	}
	if err := dropAll(ctx, pool, blocked.clashes); err != nil {
		return err
	}
	return migrate(ctx, pool, newestFormat())
}

func dropAll(ctx context.Context, pool *sql.DB, objects []schemaObject) error {
	for _, object := range objects {
		// The name needs no quotes, as it is also one of ours.
		if _, err := pool.ExecContext(ctx, "DROP "+object.kind+" IF EXISTS "+object.name); err != nil {
			return err
		}
	}
	return nil
}
