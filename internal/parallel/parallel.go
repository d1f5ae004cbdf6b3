// Package parallel splits a plain loop over the processors.
package parallel

import (
	"runtime"
	"sync"
)

// Ranges calls work at once on consecutive parts [from, to) of 0…n, and waits for all.
func Ranges(n int, work func(from, to int)) {
	var workers sync.WaitGroup
	parts := min(runtime.GOMAXPROCS(0), n)
	for part := range parts {
		workers.Go(func() { work(n*part/parts, n*(part+1)/parts) })
	}
	workers.Wait()
}
