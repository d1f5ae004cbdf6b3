package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"workbench/internal/sharedtest"

	"github.com/spf13/pflag"
)

func TestUnusualSpacesAreNamed(t *testing.T) {
	for content, want := range map[string]string{
		"workbench:\n\tseed: 2\n":                       "line 2 is indented with a tab",
		"workbench:\r\n  user: a\r\n  \tseed: 2\r\n":    "line 3 is indented with a tab",
		"workbench:\n  user:\u00a0team\n  seed: 2\n":    "line 2 has a no-break space",
		"workbench:\n\u00a0\u00a0seed: 2\n":             "line 2 has a no-break space",
		"workbench:\n  user: Jo\u00a0Ng # a\u00a0b\n":   "",
		"other:\n  a:\u00a0b\nworkbench:\n  seed:\t2\n": "",
	} {
		name := filepath.Join(t.TempDir(), "c.yaml")
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		flags := pflag.NewFlagSet("", pflag.ContinueOnError)
		flags.String("config", name, "")
		if _, err := Load(flags); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestSharedFilesWithUnusualSpaces(t *testing.T) {
	for name, want := range map[string]string{"config.yaml": "line 2 is indented with a tab", "nbsp.yaml": "line 2 has a no-break space"} {
		flags := pflag.NewFlagSet("", pflag.ContinueOnError)
		flags.String("config", sharedtest.Path(t, "faults", "reading", "config-tab", name), "")
		if _, err := Load(flags); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
