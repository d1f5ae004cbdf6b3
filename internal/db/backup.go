package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"modernc.org/sqlite"

	"workbench/internal/disk"
)

// Backup writes a consistent copy of a database to a new file, in the format
// that it has, and verifies the copy. Others may go on writing. A copy that
// fails to verify is kept, since it may be all that is left of a damaged original.
func Backup(ctx context.Context, database, name string) (Verified, error) {
	s, err := openToCopy(ctx, database)
	if err != nil {
		return Verified{}, err
	}
	defer s.Close()
	target, err := checkBackupName(name)
	if err != nil {
		return Verified{}, err
	}
	draft, err := s.draftCopy(ctx, target, disk.NoWiderThan(s.known.file))
	if err != nil {
		return Verified{}, err
	}
	defer draft.Discard()
	if err := draft.Publish(); err != nil {
		return Verified{}, cannotWriteCopy(name, err)
	}
	verified, err := verifyCopy(ctx, name, "")
	if err != nil {
		return Verified{}, fmt.Errorf("the copy %s was written but does not verify: %w", name, err)
	}
	return verified, nil
}

// errDiskFull stands for a failed write of a copy, which the driver words as "not an error".
var errDiskFull = errors.New("the disk is full, or failing")

// openToCopy opens a database in the format that it has, and refuses one that holds nothing.
func openToCopy(ctx context.Context, name string) (*Store, error) {
	s := &Store{name: name}
	if err := s.connectAsStored(); err != nil {
		return nil, err
	}
	var hasEvents bool
	format, err := s.readableFormat(ctx, s.pool)
	if err == nil && format > 0 {
		err = s.pool.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM events)`).Scan(&hasEvents)
	}
	if err == nil && !hasEvents {
		err = fmt.Errorf("%s is empty, so no copy was made; if it once held anything, "+
			"find a backup that does and give it to `workbench restore`", name)
	}
	if err != nil {
		return nil, errors.Join(s.explain(err), s.Close())
	}
	return s, nil
}

// checkBackupName returns the file that a backup of this name will be.
func checkBackupName(name string) (string, error) {
	if disk.Exists(name) {
		return "", fmt.Errorf("%s already exists, and a backup overwrites nothing; choose a new name", name)
	}
	target, err := disk.Target(name)
	if err != nil {
		return "", cannotWriteCopy(name, err)
	}
	if err := checkNotSideFile(name); err != nil {
		return "", fmt.Errorf("%w; choose another name", err)
	}
	for _, suffix := range sideFileSuffixes {
		if disk.Exists(target + suffix) {
			return "", fmt.Errorf("%s%s is left from an earlier database, and would damage a backup beside it; "+
				"choose another name", name, suffix)
		}
	}
	return target, nil
}

func cannotWriteCopy(name string, cause error) error {
	return fmt.Errorf("cannot write %s; check that its folder exists, may be written and has room: %w", name, cause)
}

func verifyCopy(ctx context.Context, name, keptHead string) (Verified, error) {
	copied, err := Open(ctx, name)
	if err != nil {
		return Verified{}, err
	}
	defer copied.Close()
	return copied.Verify(ctx, keptHead, nil)
}

// draftCopy copies the database to a draft, which the caller publishes or discards.
func (s *Store) draftCopy(ctx context.Context, target string, access disk.Access) (*disk.Draft, error) {
	draft, err := disk.NewDraft(target, access)
	if err != nil {
		return nil, cannotWriteCopy(target, err)
	}
	err = s.copyTo(ctx, draft.Name())
	if err == nil {
		return draft, nil
	}
	draft.Discard()
	if isFailedWrite(err) {
		return nil, cannotWriteCopy(target, errDiskFull)
	}
	return nil, s.explain(err)
}

// copyTo copies the database, page by page, into an empty file. Unlike VACUUM
// INTO, that mends nothing on the way, and does not need to understand a user's own objects.
func (s *Store) copyTo(ctx context.Context, file string) error {
	conn, err := s.pool.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	// One read transaction spans the copy, or each write by another program would start it again.
	tx, err := conn.BeginTx(context.WithoutCancel(ctx), &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // it only read
	if _, err := storedFormat(ctx, tx); err != nil {
		return err
	}
	if err := conn.Raw(func(driverConn any) error { return copyPages(ctx, driverConn, file) }); err != nil {
		return err
	}
	if !s.header.usesWAL() {
		return nil
	}
	copied, err := connect(file, toWriteCopy) // connecting takes the copy out of WAL mode
	if err != nil {
		return err
	}
	return errors.Join(copied.PingContext(ctx), copied.Close())
}

func copyPages(ctx context.Context, driverConn any, file string) error {
	source, ok := driverConn.(interface {
		NewBackup(string) (*sqlite.Backup, error)
	})
	if !ok {
		return errors.New("the SQLite driver cannot copy a database")
	}
	backup, err := source.NewBackup(dsn(file, toWriteCopy))
	if err != nil {
		return err
	}
	const pagesPerStep = 256
	for more := true; more && err == nil; {
		more, err = backup.Step(pagesPerStep)
		if err == nil {
			err = ctx.Err()
		}
	}
	if finishErr := backup.Finish(); err == nil {
		err = finishErr
	}
	return err
}
