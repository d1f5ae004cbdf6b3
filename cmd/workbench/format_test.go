package main

import (
	"bytes"
	"compress/gzip"
	"database/sql"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"workbench/internal/db"
	"workbench/internal/provenance"
	"workbench/internal/record"
)

// newFullLab has a row in every table, and every kind of run and event.
func newFullLab(t *testing.T) *lab {
	l, s := newLab(t), newStudy(5, 12, 6)
	l.ingest("study", s)
	l.do("ingest", "--name", "study", "--outcomes", l.write("more.csv", "sample,y,age\nS01,NA,31 years\n"), "--reason", "withdrawn")
	const grid = "--grid=0.01:100:5"
	l.do("run", "study", "--outcome", "y", grid, "--methods", "cv3,fridge", "--features", l.write("list.txt", "g01\ng02\ng03\nnope\n"))
	l.do("predict", "1", "--level", "0.8")
	l.do("simulate", grid, "--orthonormal", "--n", "10", "--p", "3", "--replicates", "2", "--tests", "2")
	l.do("note", "1", "a note")
	l.do("replay", "1")
	l.do("retract", "3", "--reason", "a test")

	store, err := db.OpenToWrite(t.Context(), l.db, provenance.Here("", nil))
	l.check(err)
	defer store.Close()
	run, err := store.Run(t.Context(), 1)
	l.check(err)
	for _, status := range []record.Status{record.Failed, record.Interrupted, record.Unfinished} {
		run.ID, err = store.StartRun(t.Context(), run, record.Setup{}, "")
		l.check(err)
		if status != record.Unfinished {
			l.check(store.AbandonRun(t.Context(), run, status, ""))
		}
	}
	l.check(store.SetExcluded(t.Context(), "gone", []string{"S05"}, true, "withdrew consent"))

	clinical := newClinic(5, 24, 4)
	clinical.x[0][0] = 1e4
	l.ingestClinic("clinic", clinical)
	l.do("run", "clinic", "--outcome", "months", "--event", "died", "--folds", "2", grid)
	l.do("retract", "7", "--reason", "so that run 1 stays the default")

	plan := filepath.Join(l.dir, "plan")
	l.do("run", "study", "--all-outcomes", grid, "--methods", "pav", "--paths", "none", "--plan", plan)
	l.do("work", plan, "0")
	l.do("retract", "9", "--reason", "so that its task is not missed")
	l.do("collect", plan)
	l.do("retract", "8", "--reason", "so that run 1 stays the default")
	return l
}

// newFixtureLab holds a copy of a database that a release stored.
func newFixtureLab(t *testing.T, name string) *lab {
	l := newLab(t)
	unpacked, err := gzip.NewReader(bytes.NewReader(l.read(filepath.Join("testdata", name))))
	l.check(err)
	content, err := io.ReadAll(unpacked)
	l.check(err)
	l.check(os.WriteFile(l.db, content, 0o600))
	return l
}

// exec runs SQL as another client would.
func (l *lab) exec(statement string) error {
	pool, err := sql.Open("sqlite", l.db)
	if err != nil {
		return err
	}
	_, err = pool.ExecContext(l.Context(), statement)
	return errors.Join(err, pool.Close())
}

// TestFormat1 keeps the promise that a released database opens, whole, in every
// later release. Never remake its file: add another for each new format.
func TestFormat1(t *testing.T) {
	const head = "bd243e8603c060b4082cdb1ea3e75fe49dd397604beea47ce2023b51632d9986"
	l := newFixtureLab(t, "format1.db.gz")
	content := l.read(l.db)

	l.do("audit", "verify", "--head", head)
	var finished []string
	kinds := map[string]bool{}
	for _, run := range rowsOf[struct {
		RunID        int `json:"run_id"`
		Kind, Status string
	}](l, "runs") {
		id := strconv.Itoa(run.RunID)
		l.do("show", id)
		l.do("export", "run", id, "--out", "-")
		if kinds[run.Kind], kinds[run.Status] = true, true; run.Status == "done" {
			l.do("report", "html", id, "--out", "-")
			finished = append(finished, id)
		}
	}
	if len(kinds) != 3+4 || l.count("SELECT count(DISTINCT action) FROM v_audit") != 8 {
		t.Errorf("want every kind, status and action; got %v", kinds)
	}
	if !bytes.Equal(content, l.read(l.db)) {
		t.Error("reading changed the file")
	}
	for _, id := range finished {
		l.do("replay", id)
	}
	l.do("audit", "verify", "--head", head)
}

func TestOtherFilesAreRefusedUntouched(t *testing.T) {
	for want, prepare := range map[string]func(*lab){
		"another program's": func(l *lab) { l.check(l.exec(`PRAGMA journal_mode = WAL; CREATE TABLE runs (a)`)) },
		"nor any SQLite":    func(l *lab) { l.write("lab.db", "sample,age\n") },
		"newer workbench": func(l *lab) {
			l.ingest("study", smallStudy())
			l.check(l.exec(`INSERT INTO goose_db_version (version_id, is_applied) VALUES (999, 1)`))
		},
		"damaged": func(l *lab) {
			l.ingest("study", smallStudy())
			l.check(os.Truncate(l.db, 40000))
		},
	} {
		l := newLab(t)
		prepare(l)
		before := l.read(l.db)
		for _, args := range [][]string{{"runs"}, {"simulate"}, l.ingestArgs("more", smallStudy())} {
			if _, message, status := l.try(args...); status != exitFailed || !strings.Contains(message, want) {
				t.Errorf("%s: exit status %d and %q, want %q", args[0], status, message, want)
			}
		}
		if litter, _ := filepath.Glob(l.db + "?*"); len(litter) > 0 || !bytes.Equal(before, l.read(l.db)) {
			t.Errorf("%s: the file was changed, or left with %v", want, litter)
		}
	}
}

// TestReadingNeverMigrates uses format 0, which a kill during the first migration leaves.
func TestReadingNeverMigrates(t *testing.T) {
	for _, setup := range []string{"", `PRAGMA application_id = 1463963203;
		CREATE TABLE goose_db_version (id INTEGER PRIMARY KEY, version_id INTEGER NOT NULL, is_applied INTEGER NOT NULL);
		INSERT INTO goose_db_version VALUES (1, 0, 1)`} {
		l := newLab(t)
		l.write("lab.db", "")
		l.check(l.exec(setup))
		before := l.read(l.db)
		l.do("audit", "verify")
		if l.count("SELECT count(*) FROM v_runs") != 0 || !bytes.Equal(before, l.read(l.db)) {
			t.Error("reading changed the file")
		}
		l.ingest("study", smallStudy())
		l.do("audit", "verify")
	}
}

func TestNewFilesAreClosedToOthers(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("has no permission bits")
	}
	l := newLab(t)
	l.ingest("study", smallStudy())
	closedTo := func(name string, people os.FileMode) {
		info, err := os.Stat(name)
		l.check(err)
		if info.Mode()&people != 0 {
			t.Errorf("%s has mode %v", name, info.Mode())
		}
	}
	closedTo(l.db, 0o007)

	// What was private stays so.
	l.check(os.Chmod(l.db, 0o600))
	l.do("backup", l.db+".copy")
	closedTo(l.db+".copy", 0o077)
	private := l.write("private.tsv", "")
	l.do("export", "expression", "study", "--out", private)
	closedTo(private, 0o077)
}
