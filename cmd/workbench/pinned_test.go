package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var updatePage = flag.Bool("update-page", false, "write the pinned page anew, after a change that was meant")

// jsonField is one key of a flat JSON object, with its value as it was written.
type jsonField struct {
	key   string
	value json.RawMessage
}

// jsonRow is a flat JSON object that remembers the order of its keys.
type jsonRow []jsonField

func (r *jsonRow) UnmarshalJSON(object []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if _, err := decoder.Token(); err != nil {
		return err
	}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		field := jsonField{key: key.(string)}
		if err := decoder.Decode(&field.value); err != nil {
			return err
		}
		*r = append(*r, field)
	}
	return nil
}

// sameAs lets the last digits of a number move, as they do between processors.
func (f jsonField) sameAs(other jsonField) bool {
	if f.key != other.key {
		return false
	}
	var a, b *float64
	if json.Unmarshal(f.value, &a) != nil || json.Unmarshal(other.value, &b) != nil || a == nil || b == nil {
		return bytes.Equal(f.value, other.value)
	}
	return near(*a, *b, 1e-10*max(math.Abs(*a), 1e-3))
}

// TestReleasedOutputsHold keeps the promise that a script written against a release keeps working. Every
// reading command gives the same rows in the same order, and a row may gain fields only at its end.
func TestReleasedOutputsHold(t *testing.T) {
	l := newFixtureLab(t, "format1.db.gz")
	pinned, err := txtar.ParseFile(filepath.Join("testdata", "format1_outputs.txtar"))
	l.check(err)
	if len(pinned.Files) == 0 {
		t.Fatal("no output is pinned")
	}
	for _, output := range pinned.Files {
		args := strings.Fields(output.Name)
		if query, isQuery := strings.CutPrefix(output.Name, "sql "); isQuery {
			args = []string{"sql", query}
		}
		var want []jsonRow
		l.check(json.Unmarshal(output.Data, &want))
		compareRows(t, output.Name, rowsOf[jsonRow](l, args...), want)
	}
}

func compareRows(t *testing.T, command string, got, want []jsonRow) {
	t.Helper()
	if len(got) != len(want) {
		t.Errorf("%s: %d rows, want %d", command, len(got), len(want))
		return
	}
	for i, row := range want {
		if len(got[i]) < len(row) {
			t.Errorf("%s, row %d: %d fields, want at least %d", command, i+1, len(got[i]), len(row))
			return
		}
		for k, field := range row {
			if found := got[i][k]; !found.sameAs(field) {
				t.Errorf("%s, row %d: %s is %s, want %s to be %s", command, i+1, found.key, found.value, field.key, field.value)
				return
			}
		}
	}
}

// TestPageIsUnchanged shows any change to a whole page. Unlike the JSON, the page may change on purpose.
func TestPageIsUnchanged(t *testing.T) {
	l := newFixtureLab(t, "format1.db.gz")
	pinned := filepath.Join("testdata", "format1_page.html")
	page := l.do("report", "html", "1", "--out", "-")
	if *updatePage {
		l.check(os.WriteFile(pinned, []byte(page), 0o600))
	}
	got, want := strings.Split(page, "\n"), strings.Split(string(l.read(pinned)), "\n")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("line %d is\n%.400s\nwant\n%.400s\nIf that is meant, run this test with -update-page.", i+1, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Errorf("the page has %d lines, want %d", len(got), len(want))
	}
}
