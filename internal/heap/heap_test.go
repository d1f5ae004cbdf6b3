package heap

import (
	"runtime"
	"runtime/debug"
	"testing"
	"time"
)

func TestOnlyOneCollectionIsPostponed(t *testing.T) {
	const usual, bytes = 150, 64 << 20
	defer debug.SetGCPercent(debug.SetGCPercent(usual))
	runtime.GC()
	postponeCollection(bytes, usual)
	if goal := measure("/gc/heap/goal:bytes"); goal < bytes || goal > 2*bytes {
		t.Errorf("the next collection is at %d bytes, want about %d", goal, bytes)
	}
	runtime.GC()
	for deadline := time.Now().Add(time.Minute); measure("/gc/gogc:percent") != usual; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("the percentage stays at %d", measure("/gc/gogc:percent"))
		}
	}
}
