package fetch

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"slices"
	"strconv"
	"time"
)

// maxWait is the longest wait before a retry. If a server asks for more, the user is told instead.
const maxWait = 5 * time.Minute

// permanentError is a failure that another attempt would only repeat.
type permanentError struct{ error }

func (e permanentError) Unwrap() error { return e.error }

// retry calls attempt until it succeeds, fails for good, or has had its turns.
func (c *client) retry(ctx context.Context, address string, attempt func() error) error {
	backoff := c.Backoff
	for turn := 1; ; turn++ {
		err := attempt()
		if err == nil {
			return nil
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if !c.isTransient(err) {
			return fmt.Errorf("%s: %w", address, err)
		}
		if turn >= c.Attempts {
			return fmt.Errorf("%s: %w, on attempt %d of %d", address, err, turn, turn)
		}
		wait := backoff
		if status, ok := errors.AsType[*statusError](err); ok {
			wait = max(wait, status.retryAfter)
		}
		if wait > maxWait {
			return fmt.Errorf("%s: %w, and the server asks for a wait of %v", address, err, wait)
		}
		c.Say(fmt.Sprintf("%s: %v; trying again in %v", address, err, wait))
		if err := sleep(ctx, wait); err != nil {
			return err
		}
		backoff = min(2*backoff, maxWait)
	}
}

func (c *client) isTransient(err error) bool {
	if status, ok := errors.AsType[*statusError](err); ok {
		return status.code >= http.StatusInternalServerError || status.code == http.StatusTooManyRequests ||
			status.code == http.StatusRequestTimeout || slices.Contains(c.alsoTransient, status.code)
	}
	_, permanent := errors.AsType[permanentError](err)
	return !permanent && !isDiskError(err)
}

func isDiskError(err error) bool {
	_, ok := errors.AsType[*fs.PathError](err)
	return ok
}

// parseRetryAfter reads seconds or a date. Anything else asks for no wait.
func parseRetryAfter(value string, now time.Time) time.Duration {
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(value); err == nil {
		return max(0, date.Sub(now.Truncate(time.Second)))
	}
	return 0
}

func sleep(ctx context.Context, duration time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(duration):
		return nil
	}
}
