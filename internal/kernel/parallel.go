package kernel

import (
	"sync"
	"sync/atomic"
)

// workPerThread is the number of multiply-adds that repays waking a thread.
const workPerThread = 1 << 22

// usefulThreads limits threads to what so many multiply-adds can keep busy.
func usefulThreads(threads, work int) int { return max(1, min(threads, work/workPerThread)) }

// parallel calls task(0) … task(count − 1), in that order of starting, on up to threads goroutines.
func parallel(count, threads int, task func(int)) {
	var next atomic.Int64
	drain := func() {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			task(i)
		}
	}
	var others sync.WaitGroup
	for range min(threads, count) - 1 {
		others.Go(drain)
	}
	drain()
	others.Wait()
}
