package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"
)

func TestBadRepliesAreRetriedAndNeverCached(t *testing.T) {
	flipped := []byte(oldMatrix)
	flipped[len(flipped)-6] ^= 1 // in the checksum
	for name, c := range map[string]struct {
		reply http.HandlerFunc
		want  string
	}{
		"throttled":       {reply(http.StatusTooManyRequests, ""), "status 429"},
		"forbidden":       {reply(http.StatusForbidden, errorPage), "status 403"},
		"not found":       {reply(http.StatusNotFound, errorPage), "status 404"},
		"bad gateway":     {reply(http.StatusBadGateway, errorPage), "status 502"},
		"web page":        {ok("\ufeff\n" + errorPage), "web page"},
		"nothing":         {ok(""), "empty"},
		"not gzip":        {ok("Service unavailable"), "damaged"},
		"cut":             {cut(oldMatrix), "cut short"},
		"no gzip trailer": {ok(oldMatrix[:len(oldMatrix)-4]), "incomplete"},
		"bad checksum":    {ok(string(flipped)), "checksum"},
		"no table end":    {ok(gzipped("!series_matrix_table_begin\nID_REF\tGSM1\na\t1\n")), "!series_matrix_table_end"},
		"unasked range":   {reply(http.StatusPartialContent, oldMatrix), "could not resume"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newGEO(t, c.reply)
			s.wantFailure("GSE1234", s.url+matrixPath, c.want, "by hand")
			s.wantRequests(matrixPath, 3)
			s.wantSaid("again in 1ms", "again in 2ms")
			s.wantEmptyCache()
			s.on(matrixPath, c.reply, ok(oldMatrix))
			wantContent(t, s.fetch("GSE1234").Files[0], oldMatrix)
		})
	}
}

func TestResuming(t *testing.T) {
	date, half := published.Format(http.TimeFormat), len(oldMatrix)/2
	rest := func(body string, from int, etag string) http.HandlerFunc {
		return reply(http.StatusPartialContent, body[from:], "ETag", etag, "Content-Range", fmt.Sprintf("bytes %d-%d/%d", from, len(body)-1, len(body)))
	}
	first, again := cut(oldMatrix, "ETag", `"1"`), ok(newMatrix)
	for name, c := range map[string]struct {
		replies []http.HandlerFunc
		ifRange string // of the last request
		want    string
	}{
		"by ETag":       {[]http.HandlerFunc{first, rest(oldMatrix, half, `"1"`)}, `"1"`, oldMatrix},
		"by date":       {[]http.HandlerFunc{cut(oldMatrix, "Last-Modified", date), static(oldMatrix, published, "")}, date, oldMatrix},
		"after a 503":   {[]http.HandlerFunc{first, reply(http.StatusServiceUnavailable, errorPage), rest(oldMatrix, half, `"1"`)}, `"1"`, oldMatrix},
		"changed file":  {[]http.HandlerFunc{first, static(newMatrix, published, `"2"`)}, `"1"`, newMatrix},
		"weak ETag":     {[]http.HandlerFunc{cut(oldMatrix, "ETag", `W/"1"`), again}, "", newMatrix},
		"no validator":  {[]http.HandlerFunc{cut(oldMatrix), again}, "", newMatrix},
		"wrong range":   {[]http.HandlerFunc{first, rest(oldMatrix, half-1, `"1"`), again}, "", newMatrix},
		"other version": {[]http.HandlerFunc{first, rest(oldMatrix, half, `"2"`), again}, "", newMatrix},
		"range refused": {[]http.HandlerFunc{first, reply(http.StatusRequestedRangeNotSatisfiable, ""), again}, "", newMatrix},
	} {
		t.Run(name, func(t *testing.T) {
			s := newGEO(t, c.replies...)
			wantContent(t, s.fetch("GSE1234").Files[0], c.want)
			wantRange := ""
			if c.ifRange != "" {
				wantRange = fmt.Sprintf("bytes=%d-", half)
			}
			if last := s.wantRequests(matrixPath, len(c.replies)); last.Get("If-Range") != c.ifRange || last.Get("Range") != wantRange {
				t.Errorf("the last request had %v", last)
			}
		})
	}
}

func TestDigestIsOfThePublishedBytes(t *testing.T) {
	s := newGEO(t, reply(http.StatusOK, oldMatrix, "Content-Encoding", "gzip"))
	wantContent(t, s.fetch("GSE1234").Files[0], oldMatrix)
}

func TestRetryAfterIsHonouredAndCanBeInterrupted(t *testing.T) {
	s := newGEO(t, reply(http.StatusTooManyRequests, "", "Retry-After", "120"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s.options.Say = func(message string) {
		if strings.HasSuffix(message, "trying again in 2m0s") {
			cancel()
		}
	}
	if _, err := Fetch(ctx, "GSE1234", s.options); !errors.Is(err, context.Canceled) || strings.Contains(err.Error(), "by hand") {
		t.Errorf("got %v", err)
	}
	s.on(matrixPath, reply(http.StatusServiceUnavailable, "", "Retry-After", "3600"))
	s.wantFailure("GSE1234", "asks for a wait of 1h0m0s")
	s.wantRequests(matrixPath, 2)
}

func TestParseRetryAfter(t *testing.T) {
	for value, want := range map[string]time.Duration{
		"7": 7 * time.Second, "Mon, 06 May 2024 07:09:09 GMT": time.Minute, "Mon, 06 May 2024 07:00:00 GMT": 0, "": 0, "-1": 0, "soon": 0,
	} {
		if got := parseRetryAfter(value, published); got != want {
			t.Errorf("%q gives %v, want %v", value, got, want)
		}
	}
}

func stall(first http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if first != nil {
			first(w, r)
			_ = http.NewResponseController(w).Flush()
		}
		<-r.Context().Done()
	}
}

func TestSilenceEndsAnAttempt(t *testing.T) {
	for name, silent := range map[string]http.HandlerFunc{"before the header": stall(nil), "within the body": stall(cut(oldMatrix))} {
		t.Run(name, func(t *testing.T) {
			s := newGEO(t, silent)
			s.options.IdleTimeout, s.options.Attempts = 100*time.Millisecond, 1
			s.wantFailure("GSE1234", "sent nothing for 100ms")
			s.wantEmptyCache()
		})
	}
}

func TestSlowDownloadOutlastsTheIdleTimeout(t *testing.T) {
	t.Parallel()
	const idle = time.Second
	s := newGEO(t, func(w http.ResponseWriter, _ *http.Request) {
		for i := range len(oldMatrix) {
			_, _ = io.WriteString(w, oldMatrix[i:i+1])
			_ = http.NewResponseController(w).Flush()
			time.Sleep(3 * idle / 2 / time.Duration(len(oldMatrix)))
		}
	})
	s.options.IdleTimeout = idle
	wantContent(t, s.fetch("GSE1234").Files[0], oldMatrix)
}

func TestInterruptionLeavesNothingCached(t *testing.T) {
	s := newGEO(t, stall(cut(oldMatrix)))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s.options.Progress = func(int, int) { cancel() }
	if _, err := Fetch(ctx, "GSE1234", s.options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	s.wantEmptyCache()
}

func TestDroppedConnectionIsRetried(t *testing.T) {
	drop := func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }
	s := newGEO(t, drop, drop, ok(oldMatrix))
	wantContent(t, s.fetch("GSE1234").Files[0], oldMatrix)
	s.wantSaid("trying again")
}

func TestRedirectLoopEnds(t *testing.T) {
	newGEO(t, reply(http.StatusFound, "", "Location", matrixPath)).wantFailure("GSE1234", "redirects")
}

func TestSizeLimits(t *testing.T) {
	s := newGEO(t, reply(http.StatusOK, "x", "Content-Length", fmt.Sprint(maxFileSize+1)))
	s.wantFailure("GSE1234", "over the limit of 16 GiB")
	s.wantRequests(matrixPath, 1)

	s.on(listingPath, ok(strings.Repeat(" ", maxPageSize+1)))
	s.wantFailure("GSE1234", "over the limit of 64 MiB")

	for size, fits := range map[int]bool{1024: true, 1025: false} {
		text, err := gunzip(t.Context(), strings.NewReader(gzipped(strings.Repeat("0", size))), 1024)
		check(t, err)
		if _, err := io.ReadAll(text); (err == nil) != fits {
			t.Errorf("unpacking %d bytes under a limit of 1024: %v", size, err)
		}
	}
}
