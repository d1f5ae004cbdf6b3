package fetch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"time"
)

const (
	maxPageSize  = 64 << 20 // of a listing or a study's description
	maxErrorBody = 4 << 10
)

// client makes the requests of one Fetch, one at a time.
type client struct {
	Options
	http *http.Client
	// alsoTransient lists what this service sends under load, beyond 408, 429 and 5xx.
	alsoTransient []int
}

func newClient(o Options) *client {
	transport := &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		DialContext:         (&net.Dialer{Timeout: o.ConnectTimeout}).DialContext,
		TLSHandshakeTimeout: o.ConnectTimeout,
	}
	return &client{Options: o, http: &http.Client{Transport: transport}}
}

// statusError is a reply with an unwanted status.
type statusError struct {
	code       int
	body       []byte // its beginning
	retryAfter time.Duration
}

func (e *statusError) Error() string {
	return fmt.Sprintf("status %d (%s)", e.code, cmp.Or(http.StatusText(e.code), "unknown"))
}

func newStatusError(response *http.Response) error {
	body, _ := io.ReadAll(io.LimitReader(response.Body, maxErrorBody)) // the status stands without it
	return &statusError{response.StatusCode, body, parseRetryAfter(response.Header.Get("Retry-After"), time.Now())}
}

// get makes one request and hands the reply to read. It has no total time limit,
// which would break large downloads, but gives up on a server that falls silent.
func (c *client) get(ctx context.Context, address string, header http.Header, read func(*http.Response) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(c.IdleTimeout, func() { cancel(fmt.Errorf("the server sent nothing for %v", c.IdleTimeout)) })
	defer watchdog.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return permanentError{err}
	}
	maps.Copy(request.Header, header)
	request.Header.Set("User-Agent", c.UserAgent)
	request.Header.Set("Accept-Encoding", "identity") // so that digests are of the published bytes
	response, err := c.http.Do(request)
	if err == nil {
		defer response.Body.Close()
		response.Body = watchedBody{response.Body, watchdog, c.IdleTimeout}
		err = read(response)
	}
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return wrapped.Err // retry names the address
	}
	return err
}

// watchedBody runs the watchdog only while it waits for the server.
type watchedBody struct {
	io.ReadCloser
	watchdog *time.Timer
	limit    time.Duration
}

func (b watchedBody) Read(buffer []byte) (int, error) {
	b.watchdog.Reset(b.limit)
	defer b.watchdog.Stop()
	n, err := b.ReadCloser.Read(buffer)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = errCut
	}
	return n, err
}

// getPage reads a small reply whole. One that parse rejects is asked for again.
func getPage[T any](ctx context.Context, c *client, address string, parse func([]byte) (T, error)) (page T, err error) {
	read := func(response *http.Response) error {
		if response.StatusCode != http.StatusOK {
			return newStatusError(response)
		}
		body, err := io.ReadAll(io.LimitReader(response.Body, maxPageSize+1))
		switch {
		case err != nil:
			return err
		case len(body) == 0:
			return errEmpty
		case len(body) > maxPageSize:
			return overLimit("the reply", maxPageSize)
		}
		page, err = parse(body)
		return err
	}
	err = c.retry(ctx, address, func() error { return c.get(ctx, address, nil, read) })
	return page, err
}
