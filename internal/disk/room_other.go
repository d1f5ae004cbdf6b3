//go:build !linux && !darwin && !windows

package disk

// Room is not known on this system.
func Room(string) (bytes int64, known bool) { return 0, false }

// OnOneDisk is not known either.
func OnOneDisk(_, _ string) bool { return false }
