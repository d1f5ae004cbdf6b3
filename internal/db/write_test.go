package db

import (
	"errors"
	"slices"
	"testing"

	"workbench/internal/record"
)

func TestRunsThatShareATransactionAreStoredAllOrNone(t *testing.T) {
	store, ctx := newStore(t), t.Context()
	grid := make([]float64, 2*rowsAtOnce+3)
	for k := range grid {
		grid[k] = float64(k + 1)
	}
	start := Start{record.Run{Kind: record.KindSimulation}, record.Setup{Grid: grid}}
	ids, err := store.StartRuns(ctx, []Start{start, start}, "")
	if err != nil || !slices.Equal(ids, []int64{1, 2}) {
		t.Fatalf("started runs %v: %v", ids, err)
	}
	if setup, err := store.Setup(ctx, 2); err != nil || !slices.Equal(setup.Grid, grid) {
		t.Errorf("the grid came back as %v: %v", setup.Grid, err)
	}

	done, failed := Ending{Run: record.Run{ID: 1}}, Ending{Run: record.Run{ID: 2}, Failure: "overflow"}
	if err := store.EndRuns(ctx, done, failed, done); !errors.Is(err, ErrEnded) {
		t.Errorf("ending a run twice gave %v", err)
	}
	if err := store.EndRuns(ctx, done, failed); err != nil {
		t.Fatalf("the refused transaction left something behind: %v", err)
	}
	for id, want := range map[int64]record.Status{1: record.Done, 2: record.Failed} {
		if run, err := store.Run(ctx, id); err != nil || run.Status != want {
			t.Errorf("run %d is %s, want %s: %v", id, run.Status, want, err)
		}
	}
	if head, err := store.Head(ctx); err != nil || head.Events != 4 {
		t.Errorf("the log has %d events, want one for each start and each end: %v", head.Events, err)
	}
	if err := store.VerifyParts(ctx, ids, Listing, Details); err != nil {
		t.Error(err)
	}
}

func TestIDsDecodeAsTheyWereEncoded(t *testing.T) {
	for _, ids := range [][]string{{}, {""}, {"a"}, {"a", "", "b,c", "[é]"}, {`a","b`}, {`a\`, "<b>\n"}, {",", "]"}} {
		if got, err := decodeIDs(encodeIDs(ids)); err != nil || !slices.Equal(got, ids) {
			t.Errorf("%q came back as %q: %v", ids, got, err)
		}
	}
}
