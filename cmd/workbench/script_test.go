package main

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestScripts runs each user story in a folder that holds smallStudy as x.tsv and y.csv.
func TestScripts(t *testing.T) {
	s := smallStudy()
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			// No script may reach the public services: the bases are a server of its own folder.
			server := httptest.NewServer(http.FileServer(http.Dir(env.WorkDir)))
			env.Defer(server.Close)
			env.Setenv("WORKBENCH_BIOSTUDIES_URL", server.URL+"/biostudies")
			env.Setenv("WORKBENCH_GEO_URL", server.URL+"/geo")
			env.Setenv("COLUMNS", unwrapped)
			return errors.Join(
				os.WriteFile(filepath.Join(env.WorkDir, "x.tsv"), []byte(s.matrix()), 0o600),
				os.WriteFile(filepath.Join(env.WorkDir, "y.csv"), []byte(s.outcomes()), 0o600))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"fails": fails},
	})
}

// fails is the script command `fails STATUS ARGS...`: workbench must exit with that status.
func fails(script *testscript.TestScript, _ bool, args []string) {
	var exit *exec.ExitError
	if err := script.Exec("workbench", args[1:]...); !errors.As(err, &exit) || strconv.Itoa(exit.ExitCode()) != args[0] {
		script.Fatalf("want exit status %s, got %v", args[0], err)
	}
}
