package heap

import "golang.org/x/sys/unix"

// preferHugePages needs a block that starts on a page, as Go's large allocations do on most systems.
func preferHugePages(block []byte) {
	_ = unix.Madvise(block, unix.MADV_HUGEPAGE) // only advice
}
