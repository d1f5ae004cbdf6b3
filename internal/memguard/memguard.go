// Package memguard keeps a process within a limit on memory. Estimates refuse
// most work that cannot fit before it starts. This stops whatever they miss,
// before the system kills the process without a word.
package memguard

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"workbench/internal/phrase"
)

// ErrExceeded is wrapped by the cause of a context that Watch has cancelled.
var ErrExceeded = errors.New("out of memory")

const (
	// leastLimit is what the program needs to do anything. A lower limit is watched as this one.
	leastLimit = 48e6
	// outsideHeap is the memory that Go's collector does not count: the program's code and SQLite's caches.
	outsideHeap = 24e6
	// fastestGrowth, in bytes a second, is about as fast as a process can fill fresh memory.
	fastestGrowth = 8e9
	// patience is how long cancelled work may take to return.
	patience = 2 * time.Second
)

// alarmLevel leaves a sixteenth of the limit to stop in.
func alarmLevel(limit int64) int64 {
	limit = max(limit, leastLimit)
	return limit - limit/16
}

// heapShare is the part of a limit that the heap and outsideHeap may fill. It ends a little below the alarm.
const heapShare = 0.9

// Room returns how much of a limit is left for the work's own data. An estimate should be held to that.
func Room(limit int64) int64 {
	return min(limit, int64(heapShare*float64(max(limit, leastLimit))-outsideHeap))
}

// Needed returns the memory that a process needs in all, to have room for the given data.
func Needed(data int64) int64 { return int64((float64(data) + outsideHeap) / heapShare) }

// Watch sets Go's soft limit, and returns a context that is cancelled when the
// process comes near limit bytes all the same. If the work then passes the limit,
// or does not call stop in time, Watch calls lastResort, which should end the
// process. A limit of 0 is none.
func Watch(ctx context.Context, limit int64, lastResort func(cause error)) (watched context.Context, stop func()) {
	if limit <= 0 {
		return ctx, func() {}
	}
	previous := debug.SetMemoryLimit(-1) // from GOMEMLIMIT, if that is set
	debug.SetMemoryLimit(min(previous, Room(max(limit, leastLimit))))
	watched, cancel := context.WithCancelCause(ctx)
	w := watcher{limit: limit, stopped: make(chan struct{})}
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		w.watch(cancel, lastResort)
	}()
	return watched, func() {
		close(w.stopped)
		<-finished // so that the work and the last resort do not both report
		debug.SetMemoryLimit(previous)
	}
}

type watcher struct {
	limit   int64
	stopped chan struct{}
}

func (w watcher) watch(cancel context.CancelCauseFunc, lastResort func(cause error)) {
	if !w.waitForAlarm() {
		return
	}
	cause := fmt.Errorf("%w: this needs more than the %s that it may use; give it less data, "+
		"or more memory (the setting max_memory_mb sets the limit)", ErrExceeded, phrase.Bytes(w.limit))
	cancel(cause)
	outOfPatience := make(chan struct{})
	defer time.AfterFunc(patience, func() { close(outOfPatience) }).Stop()
	if w.waitUntilOver(max(w.limit, leastLimit), outOfPatience) {
		lastResort(cause)
	}
}

// waitForAlarm returns true when the process is too large and not just for its
// garbage, and false when the watch is stopped.
func (w watcher) waitForAlarm() bool {
	alarm := alarmLevel(w.limit)
	for w.waitUntilOver(alarm, nil) {
		collected := make(chan struct{})
		go func() {
			debug.FreeOSMemory()
			close(collected)
		}()
		if w.waitUntilOver(max(w.limit, leastLimit), collected) && used() > alarm {
			return true
		}
	}
	return false
}

// waitUntilOver returns true when the process uses more than level or enough is
// closed, and false when the watch is stopped. It looks more often the less room is left.
func (w watcher) waitUntilOver(level int64, enough <-chan struct{}) bool {
	const shortest, longest = 2 * time.Millisecond, time.Second
	for room := level - used(); ; {
		pause := time.Duration(float64(room) / fastestGrowth * float64(time.Second))
		select {
		case <-w.stopped:
			return false
		case <-enough:
			return true
		case <-time.After(min(max(pause, shortest), longest)):
		}
		room = level - used()
		if room < 0 {
			return true
		}
	}
}

// used returns the process's resident memory. Where the system does not tell, it
// returns what Go has taken, which leaves out SQLite's share.
func used() int64 {
	pages, _ := os.ReadFile("/proc/self/statm") // only Linux has it
	if bytes, err := residentBytes(string(pages), int64(os.Getpagesize())); err == nil {
		return bytes
	}
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// residentBytes reads Linux's counts of pages. The system maps more of the program's file than it runs, by an amount
// that depends on how the file was cached, and can drop those pages at will. So they count only up to a fixed size.
func residentBytes(statm string, pageSize int64) (int64, error) {
	const runningCode = 16e6
	var total, resident, ofFiles int64
	_, err := fmt.Sscan(statm, &total, &resident, &ofFiles)
	return (resident-ofFiles)*pageSize + min(ofFiles*pageSize, runningCode), err
}
