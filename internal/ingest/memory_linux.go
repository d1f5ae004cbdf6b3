package ingest

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages spares the page faults of a large block, which otherwise cost as much as parsing it.
func preferHugePages(values []float64) {
	const worthwhile = 4 << 20
	if size := 8 * len(values); size >= worthwhile {
		block := unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size)
		toPageStart := -uintptr(unsafe.Pointer(&values[0])) % uintptr(os.Getpagesize())
		_ = unix.Madvise(block[toPageStart:], unix.MADV_HUGEPAGE) // only advice
	}
}
