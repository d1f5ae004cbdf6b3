package sharedtest

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// recorder notes how a test would have ended.
type recorder struct {
	testing.TB
	ending chan string
}

func (r recorder) Fatal(args ...any) { r.end("failed: ", args) }
func (r recorder) Skip(args ...any)  { r.end("skipped: ", args) }

func (r recorder) end(how string, args []any) {
	r.ending <- how + fmt.Sprint(args...)
	runtime.Goexit()
}

func TestAStrictRunDoesNotSkipReferenceValuesUnawares(t *testing.T) {
	absent := filepath.Join(t.TempDir(), "shared")
	for _, c := range []struct{ strict, accepted, want string }{
		{"", "", "skipped"}, {"1", "", "failed"}, {"1", "1", "skipped"},
	} {
		t.Setenv("TEST_STRICT", c.strict)
		t.Setenv("TEST_WITHOUT_REFERENCE", c.accepted)
		r := recorder{t, make(chan string)}
		go func() { r.ending <- pathIn(r, absent, "file") }()
		if got := <-r.ending; !strings.HasPrefix(got, c.want+": no reference value was checked") {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
