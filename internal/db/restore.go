package db

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"time"

	sqlite3 "modernc.org/sqlite/lib"

	"workbench/internal/disk"
)

// Restoration says which backup is to take which database's place.
type Restoration struct {
	Database, Backup string
	KeptHead         string               // if not empty, a digest that the backup's log must contain
	OnWait           func(message string) // as for a Store
}

// Restored is the outcome of a Restoration.
type Restored struct {
	Verified
	OldFile   string // where the replaced file is kept; empty if there was none
	OldEvents int64  // in its log; 0 if that cannot be read
}

// Restore puts a verified copy of a backup in the database's place. The old
// file, which may be damaged or missing, is kept under another name. So is its
// journal, which SQLite would otherwise play back into the new file.
func Restore(ctx context.Context, r Restoration) (Restored, error) {
	target, err := r.checkNames()
	if err != nil {
		return Restored{}, err
	}
	backup, err := openToCopy(ctx, r.Backup)
	if err != nil {
		return Restored{}, fmt.Errorf("nothing was restored, as the backup cannot be used: %w", err)
	}
	defer backup.Close()
	access := disk.NoWiderThan(backup.known.file)
	if old, err := os.Stat(target); err == nil {
		access = disk.SameAs(old) // those who shared the database go on sharing it
	}
	draft, err := backup.draftCopy(ctx, target, access)
	if err != nil {
		return Restored{}, err
	}
	defer draft.Discard()
	var restored Restored
	restored.Verified, err = verifyCopy(ctx, draft.Name(), r.KeptHead)
	if err != nil {
		return Restored{}, fmt.Errorf("nothing was restored, as %s does not verify: %w", r.Backup, err)
	}
	if err := draft.Sync(); err != nil {
		return Restored{}, cannotWriteCopy(r.Database, err)
	}

	oldEvents, unlock, err := r.lockOldFile(ctx)
	if err != nil {
		return Restored{}, err
	}
	defer unlock()
	if runtime.GOOS == "windows" {
		unlock() // Windows renames no open file, which keeps out other programs as well
	}
	restored.OldEvents = oldEvents
	restored.OldFile, err = swap(draft, target)
	if err != nil {
		return Restored{}, fmt.Errorf("cannot put the backup in the place of %s: %w", r.Database, err)
	}
	return restored, nil
}

// checkNames returns the file that is to be replaced.
func (r Restoration) checkNames() (string, error) {
	if _, err := os.Stat(r.Backup); err != nil {
		return "", fmt.Errorf("cannot find the backup: %w", err)
	}
	if disk.Same(r.Backup, r.Database) {
		return "", fmt.Errorf("%s is the database itself; name a backup of it, and the database with --db", r.Backup)
	}
	target, err := disk.Target(r.Database)
	if err != nil {
		return "", cannotWriteCopy(r.Database, err)
	}
	if err := checkNotSideFile(r.Database); err != nil {
		return "", fmt.Errorf("%w; name another with --db", err)
	}
	// Any other fault of a file may be the damage that is to be mended.
	info, statErr := os.Stat(target)
	_, err = checkHeader(r.Database)
	if errors.Is(err, errAnotherProgram) || statErr == nil && !info.Mode().IsRegular() {
		return "", err
	}
	return target, nil
}

// lockOldFile waits until no other program is using the database, and counts its events.
// A file that SQLite cannot use needs no lock, as no program can be writing to it.
func (r Restoration) lockOldFile(ctx context.Context) (events int64, unlock func(), err error) {
	old := &Store{name: r.Database, writable: true, OnWait: r.OnWait}
	usable := old.connectAsStored() == nil
	if !usable {
		return 0, func() {}, nil
	}
	closeOld := func() { _ = old.Close() } // nothing was written
	if old.known.file.Size() == 0 {
		return 0, closeOld, nil // locking an empty file would start a journal
	}
	// Closing a file in WAL mode deletes its side files by name, so it leaves that mode first, if it can.
	if old.header.usesWAL() {
		_, _ = old.pool.ExecContext(ctx, `PRAGMA journal_mode = DELETE`)
	}
	tx, release, err := old.lockFile(ctx, lockWait)
	if err != nil {
		closeOld()
		if code := resultCode(err); code == sqlite3.SQLITE_CORRUPT || code == sqlite3.SQLITE_NOTADB {
			return 0, func() {}, nil
		}
		return 0, nil, old.explain(err)
	}
	head, _ := readHead(ctx, tx) // the log may be what is damaged
	return head.Events, func() { release(); closeOld() }, nil
}

// swap moves a database and its side files to a new name, and publishes the draft under the old one.
// It returns the new name, or nothing if there was no database. If it fails, it moves them back.
func swap(draft *disk.Draft, target string) (string, error) {
	kept := unusedName(target + ".replaced-" + time.Now().UTC().Format("20060102T150405Z"))
	err := moveDatabase(target, kept)
	if err == nil {
		err = draft.Publish()
	}
	switch {
	case err != nil && disk.Exists(draft.Name()):
		return "", errors.Join(err, moveDatabase(kept, target))
	case !disk.Exists(kept):
		return "", err
	}
	return kept, err
}

// moveDatabase renames whichever exist of a database and its side files.
func moveDatabase(from, to string) error {
	for _, suffix := range append([]string{""}, sideFileSuffixes...) {
		if err := os.Rename(from+suffix, to+suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func unusedName(wanted string) string {
	name := wanted
	for n := 2; disk.Exists(name) || disk.Exists(name+journalSuffix); n++ {
		name = fmt.Sprintf("%s-%d", wanted, n)
	}
	return name
}
