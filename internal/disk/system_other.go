//go:build !unix

package disk

import (
	"errors"
	"io/fs"
	"os"
)

func groupOf(fs.FileInfo) int { return anyGroup }

// SyncFolder does nothing, as this system cannot sync a folder.
func SyncFolder(string) error { return nil }

// LacksLocks reports whether err says that a file system cannot lock files at all.
func LacksLocks(err error) bool { return errors.Is(err, errors.ErrUnsupported) }

// TryLocks does nothing, as this system has no harmless way to try.
func TryLocks(*os.File) error { return nil }
