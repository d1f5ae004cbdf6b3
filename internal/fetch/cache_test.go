package fetch

import (
	"context"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
)

func TestUnchangedFileKeepsItsOrigin(t *testing.T) {
	for name, serve := range map[string]http.HandlerFunc{
		"by date": static(oldMatrix, published, ""), "by ETag": static(oldMatrix, time.Time{}, `"1"`), "by the listing": ok(oldMatrix),
	} {
		t.Run(name, func(t *testing.T) {
			s := newGEO(t, serve)
			first := s.fetch("GSE1234").Files[0]
			s.wantSaid("1 downloaded, 0 unchanged")
			if second := s.fetch("GSE1234").Files[0]; second != first {
				t.Errorf("got %+v, then %+v", first, second)
			}
			s.wantSaid("0 downloaded, 1 unchanged")
		})
	}
}

func TestChangedFileIsNoticed(t *testing.T) {
	for name, c := range map[string]struct {
		before, after http.HandlerFunc
		listedDate    string
		refresh       bool
	}{
		"by date":        {before: static(oldMatrix, published, ""), after: static(newMatrix, published.Add(time.Second), "")},
		"by ETag":        {before: static(oldMatrix, published, `"1"`), after: static(newMatrix, published, `"2"`)},
		"by the listing": {before: ok(oldMatrix), after: ok(newMatrix), listedDate: "2025-01-01 00:00"},
		"on request":     {before: static(oldMatrix, published, ""), after: static(newMatrix, published, ""), refresh: true},
	} {
		t.Run(name, func(t *testing.T) {
			s := newGEO(t, c.before, c.after)
			wantContent(t, s.fetch("GSE1234").Files[0], oldMatrix)
			s.on(listingPath, ok(listing(c.listedDate, matrixName)))
			s.options.Refresh = c.refresh
			wantContent(t, s.fetch("GSE1234").Files[0], newMatrix)
		})
	}
}

func TestDamagedCacheIsNotTrusted(t *testing.T) {
	for name, damage := range map[string]func(file, receipt string) error{
		"altered":        func(file, _ string) error { return os.WriteFile(file, []byte(newMatrix), 0o600) },
		"truncated":      func(file, _ string) error { return os.Truncate(file, 10) },
		"removed":        func(file, _ string) error { return os.Remove(file) },
		"no receipt":     func(_, receipt string) error { return os.Remove(receipt) },
		"half a receipt": func(_, receipt string) error { return os.Truncate(receipt, 40) },
	} {
		t.Run(name, func(t *testing.T) {
			s := newGEO(t, static(oldMatrix, published, ""))
			path := s.fetch("GSE1234").Files[0].Path
			state := filepath.Join(path, "..", "..", ".state", "GSE1234")
			check(t, damage(path, filepath.Join(state, key(matrixName)+".json")))
			check(t, os.WriteFile(filepath.Join(state, "part"), []byte(strings.Repeat("left by a killed process", 99)), 0o600))
			wantContent(t, s.fetch("GSE1234").Files[0], oldMatrix)
			s.wantSaid("1 downloaded")
		})
	}
}

func TestFailedRefreshKeepsTheOldCopy(t *testing.T) {
	s := newGEO(t, ok(oldMatrix), cut(newMatrix))
	s.fetch("GSE1234")
	s.options.Refresh = true
	s.wantFailure("GSE1234", "cut short")
	s.options.Refresh = false
	wantContent(t, s.fetch("GSE1234").Files[0], oldMatrix)
}

func TestServicesDoNotShareFiles(t *testing.T) {
	one, other := newGEO(t, ok(oldMatrix)), newGEO(t, ok(newMatrix))
	other.options.CacheDir = one.options.CacheDir
	first, second := one.fetch("GSE1234"), other.fetch("GSE1234")
	wantContent(t, first.Files[0], oldMatrix)
	wantContent(t, second.Files[0], newMatrix)
}

// Each Fetch opens the lock file itself, so goroutines contend just as processes do.
func TestSimultaneousFetchesDownloadOnce(t *testing.T) {
	waiting := make(chan struct{}, 1)
	s := newGEO(t, func(w http.ResponseWriter, r *http.Request) {
		select {
		case <-waiting:
		case <-time.After(10 * time.Second):
			t.Error("neither fetch waited for the other")
		}
		ok(oldMatrix)(w, r)
	})
	s.options.Say = func(message string) {
		if strings.HasPrefix(message, "waiting") {
			waiting <- struct{}{}
		}
	}
	var group errgroup.Group
	var studies [2]Study
	for i := range studies {
		group.Go(func() (err error) {
			studies[i], err = Fetch(t.Context(), "GSE1234", s.options)
			return err
		})
	}
	check(t, group.Wait())
	s.wantRequests(matrixPath, 1)
	for _, study := range studies {
		wantContent(t, study.Files[0], oldMatrix)
	}
}

func TestWaitForTheLockCanBeInterrupted(t *testing.T) {
	s := newGEO(t, ok(oldMatrix))
	held, err := newClient(s.options).openCache(t.Context(), s.options.GEOURL, "GSE1234")
	check(t, err)
	defer held.lock.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 4*lockPoll)
	defer cancel()
	if _, err := Fetch(ctx, "GSE1234", s.options); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestUnusableCacheNamesTheSetting(t *testing.T) {
	s := newGEO(t, ok(oldMatrix))
	aFile := s.fetch("GSE1234").Files[0].Path
	for _, s.options.CacheDir = range []string{"", aFile} {
		s.wantFailure("GSE1234", "cache_dir")
	}
}
