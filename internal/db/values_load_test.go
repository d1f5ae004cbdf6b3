package db

import (
	"context"
	"slices"
	"strings"
	"testing"

	"workbench/internal/record"
)

func storeWithVersion(t *testing.T) (*Store, record.Version) {
	t.Helper()
	store := newStore(t)
	if err := store.SaveVersion(t.Context(), "d", 1, NewContent(sampleCohort()), ""); err != nil {
		t.Fatal(err)
	}
	version, err := store.Version(t.Context(), "d")
	if err != nil {
		t.Fatal(err)
	}
	return store, version
}

func loadAhead(t *testing.T, store *Store, version record.Version) (*Content, error) {
	t.Helper()
	content, err := store.ContentAhead(t.Context(), version)
	if err != nil {
		t.Fatal(err)
	}
	return content, store.LoadValues(t.Context(), content)
}

func TestValuesReadAheadAreChecked(t *testing.T) {
	store, version := storeWithVersion(t)
	content, err := loadAhead(t, store, version)
	if err != nil || !slices.Equal(content.Values[0], []float64{0, 1}) || content.Values[1][1] != 2 {
		t.Fatalf("read %v: %v", content.Values, err)
	}
	_, err = store.pool.ExecContext(t.Context(), `DROP TRIGGER sample_values_no_update;
		UPDATE sample_values SET data = zeroblob(16) WHERE digest = (SELECT values_digest FROM samples WHERE sample = 'b')`)
	if err != nil {
		t.Fatal(err)
	}
	content, err = loadAhead(t, store, version)
	if err == nil || !strings.Contains(err.Error(), `sample "b"`) || content.Values != nil {
		t.Errorf("altered values gave %v: %v", content.Values, err)
	}
}

func TestClosingLeavesNoReaderBehind(t *testing.T) {
	store, version := storeWithVersion(t)
	ctx, cancel := context.WithCancel(t.Context())
	_, err := store.ContentAhead(ctx, version)
	cancel()
	if err != nil {
		t.Fatal(err)
	}
	if err := store.Close(); err != nil || store.pool.Stats().InUse != 0 {
		t.Errorf("%d connections are in use: %v", store.pool.Stats().InUse, err)
	}
}
