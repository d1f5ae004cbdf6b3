// Package sharedtest finds what some tests need from outside the repository:
// the folder of reference data beside it, and programs such as sqlite3.
package sharedtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// strict turns a missing file or program from a skip into a failure. CI sets it.
func strict() bool { return os.Getenv("TEST_STRICT") != "" }

// Path returns the path of a file in ../shared. Without that folder it skips the
// test. A strict run fails instead, unless whoever started it has set
// TEST_WITHOUT_REFERENCE, and so knows that no reference value is checked.
func Path(tb testing.TB, elements ...string) string {
	tb.Helper()
	_, thisFile, _, _ := runtime.Caller(0)
	return pathIn(tb, filepath.Join(filepath.Dir(thisFile), "..", "..", "..", "shared"), elements...)
}

func pathIn(tb testing.TB, root string, elements ...string) string {
	tb.Helper()
	if _, err := os.Stat(root); err != nil {
		const absent = "no reference value was checked, as the reference data folder is not beside the repository"
		if strict() && os.Getenv("TEST_WITHOUT_REFERENCE") == "" {
			tb.Fatal(absent + "; set TEST_WITHOUT_REFERENCE=1 to accept that")
		}
		tb.Skip(absent)
	}
	path := filepath.Join(append([]string{root}, elements...)...)
	if _, err := os.Stat(path); err != nil {
		skipOrFail(tb, err)
	}
	return path
}

// Program returns the path of an installed program.
func Program(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		skipOrFail(tb, err)
	}
	return path
}

func skipOrFail(tb testing.TB, err error) {
	tb.Helper()
	if strict() {
		tb.Fatal(err)
	}
	tb.Skip(err)
}
