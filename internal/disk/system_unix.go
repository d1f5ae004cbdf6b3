//go:build unix

package disk

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

func groupOf(info fs.FileInfo) int {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return int(stat.Gid)
	}
	return anyGroup
}

// SyncFolder makes the names in a folder survive a power cut. A file system that
// cannot sync a folder, and a folder that may not be listed, are no failure.
func SyncFolder(name string) error {
	folder, err := os.Open(name)
	if err == nil {
		err = errors.Join(folder.Sync(), folder.Close())
	}
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// LacksLocks reports whether err says that a file system cannot lock files at all.
func LacksLocks(err error) bool {
	return errors.Is(err, syscall.ENOLCK) || errors.Is(err, errors.ErrUnsupported)
}

// TryLocks takes a shared lock on a file's first byte, which SQLite never locks,
// and returns the error if its file system has no locks. Closing the file releases the lock.
func TryLocks(file *os.File) error {
	err := syscall.FcntlFlock(file.Fd(), syscall.F_SETLK, &syscall.Flock_t{Type: syscall.F_RDLCK, Len: 1})
	if LacksLocks(err) {
		return err
	}
	return nil
}
