package fetch

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"workbench/internal/sharedtest"
)

var published = time.Date(2024, 5, 6, 7, 8, 9, 0, time.UTC)

// service is a loopback server with scripted replies, and the options that point at it.
type service struct {
	*testing.T
	url     string
	options Options
	said    []string

	mutex    sync.Mutex
	replies  map[string][]http.HandlerFunc
	requests map[string][]http.Header
}

func newService(t *testing.T) *service {
	s := &service{T: t, replies: map[string][]http.HandlerFunc{}, requests: map[string][]http.Header{}}
	server := httptest.NewServer(s)
	t.Cleanup(server.Close)
	s.url = server.URL
	s.options = Options{
		BioStudiesURL: s.url + "/biostudies/", GEOURL: s.url + "/geo", CacheDir: t.TempDir(), UserAgent: "workbench/test",
		Attempts: 3, Backoff: time.Millisecond, Pause: time.Microsecond,
		Say: func(message string) { s.said = append(s.said, message) },
	}
	return s
}

// on sets the replies to a path, in turn. The last one repeats.
func (s *service) on(path string, replies ...http.HandlerFunc) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.replies[path] = replies
}

func (s *service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.UserAgent() != "workbench/test" || r.Header.Get("Accept-Encoding") != "identity" {
		s.Errorf("%s was asked for with %v", r.URL, r.Header)
	}
	s.mutex.Lock()
	s.requests[r.URL.Path] = append(s.requests[r.URL.Path], r.Header)
	respond := reply(http.StatusNotFound, errorPage)
	if replies := s.replies[r.URL.Path]; len(replies) > 0 {
		respond = replies[0]
		s.replies[r.URL.Path] = replies[min(1, len(replies)-1):]
	}
	s.mutex.Unlock()
	respond(w, r)
}

// wantRequests checks how often a path was asked for, and returns the last request's header.
func (s *service) wantRequests(path string, want int) http.Header {
	s.Helper()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if got := len(s.requests[path]); got != want {
		s.Fatalf("%d requests for %s, want %d", got, path, want)
	}
	if want == 0 {
		return nil
	}
	return s.requests[path][want-1]
}

func (s *service) fetch(accession string) Study {
	s.Helper()
	s.said = nil
	study, err := Fetch(s.Context(), accession, s.options)
	if err != nil {
		s.Fatal(err)
	}
	return study
}

func (s *service) wantFailure(accession string, phrases ...string) (message string) {
	s.Helper()
	_, err := Fetch(s.Context(), accession, s.options)
	if err == nil {
		s.Fatalf("no error, want %q", phrases)
	}
	wantPhrases(s.T, err.Error(), phrases...)
	return err.Error()
}

func (s *service) wantSaid(phrases ...string) {
	s.Helper()
	wantPhrases(s.T, strings.Join(s.said, "\n"), phrases...)
}

// wantEmptyCache allows lock files and nothing else.
func (s *service) wantEmptyCache() {
	s.Helper()
	err := filepath.WalkDir(s.options.CacheDir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && entry.Name() != "lock" {
			s.Errorf("the cache holds %s", path)
		}
		return err
	})
	check(s.T, err)
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func wantPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in: %s", phrase, text)
		}
	}
}

func wantContent(t *testing.T, file File, want string) {
	t.Helper()
	got, err := os.ReadFile(file.Path)
	check(t, err)
	if string(got) != want || file.SHA256 != fmt.Sprintf("%x", sha256.Sum256([]byte(want))) {
		t.Errorf("%s holds %.60q with digest %s, want %.60q", file.Path, got, file.SHA256, want)
	}
}

func sharedFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(sharedtest.Path(t, "data", path))
	check(t, err)
	return string(content)
}

const errorPage = "<!DOCTYPE html>\n<html><head><title>Sorry</title></head><body>Are you a robot?</body></html>"

// reply sends a body under the given header names and values, with no validators of its own.
func reply(status int, body string, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for i := 0; i < len(header); i += 2 {
			w.Header().Set(header[i], header[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func ok(body string) http.HandlerFunc { return reply(http.StatusOK, body) }

// static serves a file as a web server does, with ranges and conditional requests.
func static(body string, modified time.Time, etag string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if etag != "" {
			w.Header().Set("ETag", etag)
		}
		http.ServeContent(w, r, "", modified, strings.NewReader(body))
	}
}

// cut promises a whole file and sends its first half.
func cut(body string, header ...string) http.HandlerFunc {
	return reply(http.StatusOK, body[:len(body)/2], append(header, "Content-Length", fmt.Sprint(len(body)))...)
}

func gzipped(text string) string {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = io.WriteString(writer, text)
	_ = writer.Close()
	return packed.String()
}

const (
	listingPath = "/geo/series/GSE1nnn/GSE1234/matrix/"
	matrixName  = "GSE1234_series_matrix.txt.gz"
	matrixPath  = listingPath + matrixName
)

func seriesText(rows string) string {
	return "!Series_platform_id\t\"GPL96\"\n!series_matrix_table_begin\n\"ID_REF\"\t\"GSM1\"\n" + rows + "!series_matrix_table_end\n"
}

var oldMatrix, newMatrix = gzipped(seriesText("\"a\"\t1.5\n")), gzipped(seriesText("\"a\"\t2.5\n"))

func listing(date string, names ...string) string {
	page := `<html><title>Index of /matrix</title><pre><a href="/geo/series/GSE1nnn/GSE1234/">Parent Directory</a>   -` + "\n"
	for _, name := range names {
		page += fmt.Sprintf("<a href=\"%s\">%.20s..&gt;</a>   %s  3.1K\n", name, name, cmp.Or(date, "2024-05-06 07:08"))
	}
	return page + `</pre><a href="https://www.hhs.gov/">HHS</a>`
}

// newGEO serves GSE1234, whose one matrix gets the given replies.
func newGEO(t *testing.T, replies ...http.HandlerFunc) *service {
	s := newService(t)
	s.on(listingPath, ok(listing("", matrixName)))
	s.on(matrixPath, replies...)
	return s
}
