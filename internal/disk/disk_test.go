//go:build unix

package disk

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newTree makes here/link, which leads to there/work, and returns the folder above both.
func newTree(t *testing.T) string {
	root, err := filepath.EvalSymlinks(t.TempDir())
	check(t, err)
	check(t, os.MkdirAll(root+"/here/plain", 0o700))
	check(t, os.MkdirAll(root+"/there/work", 0o700))
	check(t, os.Symlink("../there/work", root+"/here/link"))
	return root
}

func TestAbsoluteNamesWhatTheSystemOpens(t *testing.T) {
	root := newTree(t)
	for _, c := range []struct{ from, name, want string }{
		{"here/link", "../new", "there/new"},
		{"here/link", "..", "there"},
		{"here/link", "../../here/link/new", "here/link/new"},
		{"here/link", "./..new/new..", "here/link/..new/new.."},
		{"here", "link/..//new", "there/new"},
		{"here", "plain/../new", "here/new"},
		{"there", root + "/here/link/../new", "there/new"},
	} {
		t.Chdir(root + "/" + c.from)
		got, err := Absolute(c.name)
		if err != nil || got != root+"/"+c.want {
			t.Errorf("%+v: got %s: %v", c, got, err)
		}
	}
	if _, err := Absolute("absent/../new"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("through a folder that does not exist: %v", err)
	}
}

func TestJoinableChangesANameOnlyIfItMust(t *testing.T) {
	root := newTree(t)
	t.Chdir(root + "/here")
	for name, want := range map[string]string{
		"link/x": "link/x", "../there": "../there", "plain/../x": "plain/../x", "link/../x": root + "/there/x",
	} {
		if got := Joinable(name); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestTargetFollowsLinksToAFileThatIsNotThereYet(t *testing.T) {
	root := newTree(t)
	check(t, os.Symlink("../new", root+"/there/work/second"))
	check(t, os.Symlink("link/second", root+"/here/first"))
	if got, err := Target(root + "/here/first"); err != nil || got != root+"/there/new" {
		t.Errorf("got %s: %v", got, err)
	}
	check(t, os.Symlink("loop", root+"/loop"))
	if _, err := Target(root + "/loop"); err == nil {
		t.Error("a loop has a target")
	}
}

func TestAGroupThatCannotBeKeptGetsWhatEverybodyGets(t *testing.T) {
	for mode, want := range map[fs.FileMode]fs.FileMode{0o660: 0o600, 0o664: 0o644, 0o666: 0o666, 0o604: 0o604} {
		if got := withoutGroup(mode); got != want {
			t.Errorf("%v: got %v, want %v", mode, got, want)
		}
	}
}

func TestReplaceLeavesOneWholeFile(t *testing.T) {
	folder := t.TempDir()
	name := filepath.Join(folder, strings.Repeat("n", 255))
	check(t, os.WriteFile(name, []byte("old"), 0o600))
	model, err := os.Stat(name)
	check(t, err)
	for _, c := range []struct {
		failure error
		want    string
	}{{io.ErrShortWrite, "old"}, {nil, "new"}} {
		err := Replace(name, NoWiderThan(model), func(w io.Writer) error {
			_, err := io.WriteString(w, "new")
			return errors.Join(err, c.failure)
		})
		content, _ := os.ReadFile(name)
		files, _ := os.ReadDir(folder)
		if !errors.Is(err, c.failure) || string(content) != c.want || len(files) != 1 {
			t.Errorf("got %q in one of %d files, want %q: %v", content, len(files), c.want, err)
		}
	}
}
