package missing_test

import (
	"path/filepath"
	"testing"
	"testing/fstest"

	"workbench/internal/cohort"
	"workbench/internal/db"
	"workbench/internal/ingest"
	"workbench/internal/ingest/missing"
	"workbench/internal/provenance"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// ingestPending stores a study in which S2's grade is "Pending", and returns that cell as the database has it.
func ingestPending(t *testing.T, store *db.Store, name string) cohort.Cell {
	t.Helper()
	read, err := ingest.Read(t.Context(), ingest.Options{Paths: []string{"."}, FS: fstest.MapFS{
		"x.csv": {Data: []byte("gene,S1,S2\ng,1,2\n")},
		"y.csv": {Data: []byte("sample,grade\nS1,3\nS2,Pending\n")},
	}})
	check(t, err)
	check(t, store.SaveVersion(t.Context(), name, 1, db.NewContent(read), ""))
	return gradeOfS2(t, store, name)
}

func gradeOfS2(t *testing.T, store *db.Store, name string) cohort.Cell {
	t.Helper()
	content, err := store.ContentOf(t.Context(), name)
	check(t, err)
	return content.Annotations[0].Cell("S2")
}

func TestANewSpellingLeavesOldDatabasesVerifiable(t *testing.T) {
	store, err := db.Create(t.Context(), filepath.Join(t.TempDir(), "lab.db"), provenance.Here("", nil))
	check(t, err)
	defer store.Close()
	ingestPending(t, store, "before")

	missing.AddSpelling(t, "pending")
	if cell := ingestPending(t, store, "after"); !cell.IsMissing() {
		t.Errorf("the new spelling was stored as the text %q", cell.Text)
	}
	if cell := gradeOfS2(t, store, "before"); cell.IsMissing() {
		t.Error("the new spelling changed the meaning of a stored cell")
	}
	_, err = store.Verify(t.Context(), "", func(int, int) {})
	check(t, err)
}
