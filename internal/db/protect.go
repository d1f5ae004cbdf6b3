package db

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"workbench/internal/cohort"
	"workbench/internal/disk"
)

const journalSuffix = "-journal"

// sideFileSuffixes end the names of the files that SQLite keeps beside a database.
// It takes whatever has such a name for its own, and deletes it.
var sideFileSuffixes = []string{journalSuffix, "-wal", "-shm"}

// checkNotSideFile refuses a name that belongs to a database in the same folder.
func checkNotSideFile(name string) error {
	target, err := disk.Target(name)
	if err != nil {
		target = name // writing to it will give the reason
	}
	for _, suffix := range sideFileSuffixes {
		split := max(0, len(target)-len(suffix))
		if owner := target[:split]; strings.EqualFold(target[split:], suffix) && mayBeDatabase(owner) {
			return fmt.Errorf("%s has the name of a working file of the database %s, so SQLite would delete it",
				name, owner)
		}
	}
	return nil
}

// mayBeDatabase is also true of an empty file, which is a database that holds nothing yet.
func mayBeDatabase(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular() && (info.Size() == 0 || isSQLiteFile(name))
}

// CheckOutput refuses a name under which output would destroy a database or a
// recorded source file, or would itself be deleted.
func (s *Store) CheckOutput(ctx context.Context, name string) error {
	if isSQLiteFile(name) || disk.Same(name, s.file) {
		return fmt.Errorf("%s is a database, which --out never overwrites; choose another name", name)
	}
	if err := checkNotSideFile(name); err != nil {
		return fmt.Errorf("%w; choose another name", err)
	}
	source, err := s.findSource(ctx, name)
	if err != nil || source == nil {
		return s.explain(err)
	}
	return fmt.Errorf("%s is a source file of %s, and the database keeps no copy of it, "+
		"so --out never overwrites it; choose another name", name, source.version)
}

// OutputAccess admits no one to a report or an export whom the database shuts out.
func (s *Store) OutputAccess() disk.Access {
	s.known.mutex.Lock()
	defer s.known.mutex.Unlock()
	return disk.NoWiderThan(s.known.file)
}

type recordedSource struct {
	cohort.Source
	version string // such as study@1
}

// findSource returns the recorded source that an existing file is, or nil. A file
// is known by its recorded name, or by its content if it is no longer under that name.
func (s *Store) findSource(ctx context.Context, name string) (*recordedSource, error) {
	info, err := os.Stat(name)
	exists := err == nil && info.Mode().IsRegular()
	if !exists {
		return nil, nil
	}
	sources, err := collect(ctx, s.pool, func(r *recordedSource) []any {
		return []any{&r.Name, &r.Size, &r.SHA256, &r.version}
	}, `SELECT name, size, sha256, dataset || '@' || version FROM sources ORDER BY seq, position`)
	if err != nil {
		return nil, err
	}
	digest := sync.OnceValue(func() string { return digestOfFile(name) })
	for _, source := range sources {
		if !filepath.IsAbs(source.Name) {
			continue // standard input, or the built-in study
		}
		if disk.Same(name, source.Name) {
			return &source, nil
		}
		hasContent := info.Size() == source.Size && digest() == source.SHA256
		if hasContent && digestOfFile(source.Name) != source.SHA256 {
			return &source, nil
		}
	}
	return nil, nil
}

// digestOfFile returns nothing for a file that cannot be read.
func digestOfFile(name string) string {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return "" // opening a pipe could block
	}
	digest, _ := disk.SHA256(name)
	return digest
}
