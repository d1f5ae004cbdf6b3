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
