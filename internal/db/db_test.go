package db

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"testing"
	"time"

	"workbench/internal/cohort"
	"workbench/internal/provenance"
	"workbench/internal/record"
)

func newStore(t *testing.T) *Store {
	t.Helper()
	store, err := Create(t.Context(), filepath.Join(t.TempDir(), "test.db"), provenance.Origin{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = store.Close() })
	return store
}

// The driver accepts a misspelt setting without a word.
func TestConnectionSettingsTakeEffect(t *testing.T) {
	store := newStore(t)
	tx, release, err := store.lockFile(t.Context(), lockWait)
	if err != nil {
		t.Fatal(err)
	}
	defer release()
	for pragma, want := range map[string]string{
		"foreign_keys": "1", "recursive_triggers": "1", "busy_timeout": "1000", "page_size": "32768",
		"journal_mode": "delete", "locking_mode": "normal", "synchronous": "3", "fullfsync": "1",
	} {
		var got string
		if err := tx.QueryRowContext(t.Context(), "PRAGMA "+pragma).Scan(&got); err != nil || got != want {
			t.Errorf("%s is %q, want %q: %v", pragma, got, want, err)
		}
	}
}

func sampleCohort() *cohort.Cohort {
	return &cohort.Cohort{
		Matrix: cohort.Matrix{Features: []string{"f", "g"}, Samples: []string{"a", "b"}, Values: [][]float64{{0, 1}, {math.NaN(), 2}}},
		Annotations: []cohort.Annotation{
			{Name: "age", Unit: "year", Cells: map[string]cohort.Cell{"a": {Text: "0", Value: 0}}},
			{Name: "sex", Cells: map[string]cohort.Cell{"a": {Text: "F", Value: math.NaN()}}},
		},
	}
}

func TestContentDigestCoversMeaningAndNotSpelling(t *testing.T) {
	negativeZero, original := math.Copysign(0, -1), NewContent(sampleCohort()).Digest()
	type change struct {
		matters bool
		apply   func(*cohort.Cohort)
	}
	for name, c := range map[string]change{
		"order": {false, func(c *cohort.Cohort) {
			c.Matrix = cohort.Matrix{Features: []string{"g", "f"}, Samples: []string{"b", "a"}, Values: [][]float64{{2, -math.NaN()}, {1, negativeZero}}}
			c.Annotations[0], c.Annotations[1] = c.Annotations[1], c.Annotations[0]
		}},
		"spelling of a number": {false, func(c *cohort.Cohort) { c.Annotations[0].Cells["a"] = cohort.Cell{Text: "-0,0", Value: negativeZero} }},
		"spelling of missing":  {false, func(c *cohort.Cohort) { c.Annotations[0].Cells["b"] = cohort.Cell{Text: "#N/A", Value: math.NaN()} }},
		"case of a name":       {false, func(c *cohort.Cohort) { c.Annotations[0].Name = "Age" }},
		"last bit of a value":  {true, func(c *cohort.Cohort) { c.Values[0][1] = math.Nextafter(1, 2) }},
		"feature id":           {true, func(c *cohort.Cohort) { c.Features[1] = "h" }},
		"sample id":            {true, func(c *cohort.Cohort) { c.Samples[1] = "c" }},
		"unit":                 {true, func(c *cohort.Cohort) { c.Annotations[0].Unit = "month" }},
		"text":                 {true, func(c *cohort.Cohort) { c.Annotations[1].Cells["a"] = cohort.Cell{Text: "M", Value: math.NaN()} }},
		"owner of an outcome":  {true, func(c *cohort.Cohort) { c.Annotations[0].Cells = map[string]cohort.Cell{"b": {Text: "0"}} }},
	} {
		changed := sampleCohort()
		c.apply(changed)
		if differs := NewContent(changed).Digest() != original; differs != c.matters {
			t.Errorf("%s: the digest differs: %v", name, differs)
		}
	}
}

func TestOnlyTheNextVersionCanBeSaved(t *testing.T) {
	store, content := newStore(t), NewContent(sampleCohort())
	for _, want := range []error{nil, ErrVersionTaken} {
		if err := store.SaveVersion(t.Context(), "d", 1, content, ""); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestWaitForTheLockCanBeCancelled(t *testing.T) {
	store := newStore(t)
	other, err := store.pool.BeginTx(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = other.Rollback() }()
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	start := time.Now()
	err = store.AddNote(ctx, record.Run{ID: 1}, "text")
	if waited := time.Since(start); !errors.Is(err, context.DeadlineExceeded) || waited >= lockWait {
		t.Errorf("got %v after %v", err, waited)
	}
}

func TestOnlyItsOwnOpenRunsAreFailed(t *testing.T) {
	store := newStore(t)
	other, err := OpenToWrite(t.Context(), store.name, provenance.Origin{})
	if err != nil {
		t.Fatal(err)
	}
	defer other.Close()
	run := record.Run{Kind: record.KindSimulation}
	for _, starter := range []*Store{store, other, store} {
		if run.ID, err = starter.StartRun(t.Context(), run, record.Setup{}, ""); err != nil {
			t.Fatal(err)
		}
	}
	err = errors.Join(store.FinishRun(t.Context(), run, record.Results{}), store.FailOpenRuns(t.Context(), "why"))
	if err != nil {
		t.Fatal(err)
	}
	for id, want := range map[int64]record.Status{1: record.Failed, 2: record.Unfinished, 3: record.Done} {
		if got, err := store.Run(t.Context(), id); err != nil || got.Status != want {
			t.Errorf("run %d is %s, want %s: %v", id, got.Status, want, err)
		}
	}
}
