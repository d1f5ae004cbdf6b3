package main

import (
	"bytes"
	"encoding/json"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

// qc runs the command by itself, and returns its standard output.
func (l *lab) qc(args ...string) string {
	l.Helper()
	var out bytes.Buffer
	a, parent := newApp(args, &out, io.Discard), &cobra.Command{}
	addSettings(parent, parent.PersistentFlags(), "db", "format")
	parent.AddCommand(newQCCommand(a))
	parent.SetArgs(append([]string{"qc", "--db", l.db}, args...))
	l.check(parent.ExecuteContext(l.Context()))
	l.check(a.store.Close())
	return out.String()
}

func TestQCShowsEverySampleAndStoresNothing(t *testing.T) {
	l, s := newLab(t), smallStudy()
	l.do("ingest", l.write("x.tsv", s.matrix()), "--outcomes", l.write("y.csv", s.outcomes()), "--name", "study")
	head, file := l.do("audit", "head"), filepath.Join(l.dir, "qc.html")

	out := l.qc("study", "--outcome", "Y", "--out", file)
	for _, want := range []string{"Quality of study@1", "the outcome is y", "spread (sd)", "PC1"} {
		if !strings.Contains(out, want) {
			t.Errorf("the output lacks %q:\n%s", want, out)
		}
	}
	page := l.qc("study", "--outcome", "y", "--out", "-")
	if page != string(l.read(file)) || !strings.Contains(page, "<svg") {
		t.Error("the page on standard output differs from the file, or has no figure")
	}

	var rows []struct{ Section string }
	l.check(json.Unmarshal([]byte(l.qc("study", "--format", "json")), &rows))
	sections := map[string]int{}
	for _, row := range rows {
		sections[row.Section]++
	}
	samples := l.count("SELECT n_samples FROM v_datasets")
	if sections["samples"] != samples || sections["components"] != 5 || sections["associations"] == 0 {
		t.Errorf("got the sections %v", sections)
	}
	if l.do("audit", "head") != head {
		t.Error("qc stored something")
	}
}
