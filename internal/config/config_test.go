package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestShippedFileHasEverySettingAtItsDefault(t *testing.T) {
	name := filepath.Join("..", "..", defaultFile)
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	for _, key := range Keys() {
		t.Setenv(variableName(key), "")
	}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.String("config", name, "")
	loaded, err := Load(flags)
	if err != nil {
		t.Fatal(err)
	}
	for _, key := range Keys() {
		if !strings.Contains(string(content), "\n  "+key+": ") || loaded.Chosen(key) {
			t.Errorf("%s is absent, or not at its default", key)
		}
	}
}
