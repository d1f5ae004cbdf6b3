package fetch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"workbench/internal/cohort"
	"workbench/internal/provenance"
)

const maxFileSize = 16 << 30

var errUnchanged = permanentError{errors.New("the cached copy is up to date")}

// transfer is the download of one file, over as many attempts as it takes.
type transfer struct {
	remote remoteFile
	url    string   // the one of the remote's addresses that is being tried
	held   *receipt // of the cached copy, if there is one
	part   *os.File
	report func(have, size int64)

	got  receipt // of what part holds so far
	size int64   // of the whole file; 0 if nobody has said
}

// attempt downloads the file, or the rest of it, and checks it.
func (t *transfer) attempt(ctx context.Context, c *client) error {
	if err := c.get(ctx, t.url, t.conditions(), t.receive); err != nil {
		return err
	}
	err := t.check(ctx)
	if err != nil {
		t.got = receipt{} // bad bytes are nothing to resume from
	}
	return err
}

// conditions asks for the rest of a cut transfer, or else for the file only if it has changed.
func (t *transfer) conditions() http.Header {
	header := http.Header{}
	switch {
	case t.canResume():
		header.Set("Range", fmt.Sprintf("bytes=%d-", t.got.Size))
		header.Set("If-Range", t.got.rangeValidator())
	case t.held != nil && t.held.ETag != "":
		header.Set("If-None-Match", t.held.ETag)
	case t.held != nil:
		header.Set("If-Modified-Since", t.held.LastModified)
	}
	return header
}

func (t *transfer) canResume() bool {
	return 0 < t.got.Size && t.got.Size < t.size && t.got.rangeValidator() != ""
}

// rangeValidator names one version of a file. A weak ETag may not be used for a range.
func (r receipt) rangeValidator() string {
	if strings.HasPrefix(r.ETag, "W/") {
		return ""
	}
	return cmp.Or(r.ETag, r.LastModified)
}

func (t *transfer) receive(response *http.Response) error {
	switch status := response.StatusCode; {
	case status == http.StatusNotModified && t.held != nil:
		return errUnchanged
	case status == http.StatusOK:
		if err := t.start(response); err != nil {
			return err
		}
	case status == http.StatusPartialContent && t.isContinuedBy(response):
	case status == http.StatusPartialContent || status == http.StatusRequestedRangeNotSatisfiable:
		t.got = receipt{}
		return errors.New("the server could not resume the download")
	default:
		return newStatusError(response)
	}
	_, err := io.Copy(t, response.Body)
	return err
}

// isContinuedBy reports whether a partial reply is exactly the rest of the same version.
func (t *transfer) isContinuedBy(response *http.Response) bool {
	header := response.Header
	return t.canResume() &&
		header.Get("Content-Range") == fmt.Sprintf("bytes %d-%d/%d", t.got.Size, t.size-1, t.size) &&
		cmp.Or(header.Get("ETag"), t.got.ETag) == t.got.ETag &&
		cmp.Or(header.Get("Last-Modified"), t.got.LastModified) == t.got.LastModified
}

// start begins the file from its first byte.
func (t *transfer) start(response *http.Response) error {
	t.held = nil
	t.size = cmp.Or(t.remote.size, max(0, response.ContentLength))
	t.got = receipt{
		Download: cohort.Download{
			URL:          t.url,
			FinalURL:     provenance.WithoutURLSecrets(response.Request.URL.String()),
			LastModified: response.Header.Get("Last-Modified"),
			RetrievedAt:  time.Now().UTC().Format(time.RFC3339),
		},
		ETag:  response.Header.Get("ETag"),
		Stamp: t.remote.stamp,
	}
	if t.size > maxFileSize {
		return overLimit("the file", maxFileSize)
	}
	return t.part.Truncate(0)
}

// Write appends to the file, and stops a reply that runs past its size.
func (t *transfer) Write(data []byte) (int, error) {
	n, err := t.part.WriteAt(data, t.got.Size)
	t.got.Size += int64(n)
	switch {
	case err != nil:
		return n, err
	case t.got.Size > maxFileSize:
		return n, overLimit("the file", maxFileSize)
	case t.size > 0 && t.got.Size > t.size:
		return n, cmp.Or(checkBeginning(t.part), fmt.Errorf("the file is longer than the %d bytes listed", t.size))
	}
	t.report(t.got.Size, t.size)
	return n, nil
}

func (t *transfer) check(ctx context.Context) error {
	if err := checkBeginning(t.part); err != nil {
		return err
	}
	if t.got.Size < t.size {
		return fmt.Errorf("got %d of the %d bytes listed", t.got.Size, t.size)
	}
	content := io.NewSectionReader(t.part, 0, t.got.Size)
	if t.remote.isSeries {
		_, err := scanSeries(ctx, content)
		return err
	}
	return checkArchive(ctx, content)
}
