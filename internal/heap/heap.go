// Package heap asks for huge pages under large allocations. Touching fresh
// memory 4 kB at a time can take longer than the arithmetic done in it, above
// all in a virtual machine.
package heap

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"unsafe"
)

// Floats allocates a block of numbers that is about to be filled.
func Floats(count int) []float64 {
	const worthwhile = 4 << 20
	values := make([]float64, count)
	if size := 8 * count; size >= worthwhile {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size))
	}
	return values
}

var expectOnce sync.Once

// Expect prepares for allocations that are made elsewhere, as by the database
// driver. It takes that much of the heap, advises the kernel, and frees it
// untouched. It works in pieces and only once, as Go clears memory that it reuses.
// The next collection is put off until half of that is in use, as it would find little to free.
func Expect(bytes int64) {
	const piece, most = 16 << 20, 1 << 30
	expectOnce.Do(func() {
		// Huge pages take more than is used, which work near Go's soft limit cannot spare.
		if runtime.GOOS != "linux" || bytes > debug.SetMemoryLimit(-1)/2 {
			return
		}
		percent := debug.SetGCPercent(-1) // so that no piece is freed and taken again
		for range min(bytes, most) / piece {
			preferHugePages(make([]byte, piece))
		}
		runtime.GC()
		postponeCollection(min(bytes, most)/2, percent)
	})
}

// postponeCollection lets a small heap grow to about so many bytes, and then sets the collector's usual percentage.
func postponeCollection(bytes int64, usualPercent int) {
	if usualPercent < 0 { // Collection is off.
		return
	}
	const smallestGoal = 4 << 20 // Go's, at 100%
	percent := 100 * float64(bytes) / max(smallestGoal, float64(measure("/gc/heap/live:bytes")))
	debug.SetGCPercent(max(usualPercent, int(percent)))
	runtime.AddCleanup(new(*byte), func(usual int) { debug.SetGCPercent(usual) }, usualPercent)
}

// Reclaim collects the garbage now, unless the heap is so small that fresh pages cost less.
func Reclaim() {
	const worthwhile = 64 << 20
	if measure("/memory/classes/heap/objects:bytes") >= worthwhile {
		runtime.GC()
	}
}

func measure(metric string) uint64 {
	samples := []metrics.Sample{{Name: metric}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}
