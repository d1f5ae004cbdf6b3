package disk

import (
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// Room returns how many bytes this user may still write to the volume that holds a folder, if the system says.
func Room(folder string) (bytes int64, known bool) {
	name, err := windows.UTF16PtrFromString(folder)
	var free uint64
	if err != nil || windows.GetDiskFreeSpaceEx(name, &free, nil, nil) != nil {
		return 0, false
	}
	return int64(min(free, 1<<62)), true
}

// OnOneDisk reports whether two folders are known to draw on the same room.
func OnOneDisk(a, b string) bool {
	first, firstErr := filepath.Abs(a)
	second, secondErr := filepath.Abs(b)
	return firstErr == nil && secondErr == nil &&
		strings.EqualFold(filepath.VolumeName(first), filepath.VolumeName(second))
}
