package memguard

import (
	"bytes"
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"testing"
)

func TestTheSoftLimitHoldsWhileWatching(t *testing.T) {
	const limit = 1e9
	before := debug.SetMemoryLimit(-1)
	ctx, stop := Watch(t.Context(), limit, func(cause error) { t.Error(cause) })
	during := debug.SetMemoryLimit(-1)
	stop()
	if during >= limit || during < min(before, limit*0.8) || debug.SetMemoryLimit(-1) != before || ctx.Err() != nil {
		t.Errorf("the soft limit was %d, and the context has %v", during, ctx.Err())
	}
}

func TestGrowingWorkIsCancelledAndThenEnded(t *testing.T) {
	const step = 1 << 20
	limit := used() + 100*step
	ended := make(chan error)
	ctx, stop := Watch(t.Context(), limit, func(cause error) { ended <- cause })
	defer stop()
	var held [][]byte
	for ctx.Err() == nil {
		if len(held) == 2000 {
			t.Fatal("twenty times the room was taken")
		}
		held = append(held, bytes.Repeat([]byte{1}, step))
	}
	// This work never returns, so the last resort must come.
	if cause := <-ended; !errors.Is(cause, ErrExceeded) || !errors.Is(context.Cause(ctx), ErrExceeded) {
		t.Errorf("got %v and %v", cause, context.Cause(ctx))
	}
	runtime.KeepAlive(held)
}

func TestHowTheProgramWasCachedDoesNotCount(t *testing.T) {
	for statm, want := range map[string]int64{
		"900000 42000 22000 1 0 1 0\n": 36e6,
		"900000 48000 28000 1 0 1 0\n": 36e6,
		"900000 25000 5000 1 0 1 0\n":  25e6,
	} {
		if got, err := residentBytes(statm, 1000); err != nil || got != want {
			t.Errorf("%q gave %d, want %d: %v", statm, got, want, err)
		}
	}
	if _, err := residentBytes("", 1000); err == nil {
		t.Error("a system without the counts seems to use nothing")
	}
}
