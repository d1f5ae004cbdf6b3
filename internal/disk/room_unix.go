//go:build linux || darwin

package disk

import "golang.org/x/sys/unix"

// Room returns how many bytes this user may still write to the file system that holds a folder, if the system says.
// It knows nothing of quotas.
func Room(folder string) (bytes int64, known bool) {
	var stat unix.Statfs_t
	if err := unix.Statfs(folder, &stat); err != nil || stat.Blocks == 0 { // some network file systems report no size
		return 0, false
	}
	return int64(min(float64(stat.Bavail)*float64(stat.Bsize), 1<<62)), true
}

// OnOneDisk reports whether two folders are known to draw on the same room.
func OnOneDisk(a, b string) bool {
	var first, second unix.Stat_t
	return unix.Stat(a, &first) == nil && unix.Stat(b, &second) == nil && first.Dev == second.Dev
}
