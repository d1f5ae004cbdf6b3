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

// released lists a database of each released format. Never remake a file: add another for each new format.
var released = []struct {
	file, head string
	actions    int // the kinds of event in its log
}{
	{"format1.db.gz", "bd243e8603c060b4082cdb1ea3e75fe49dd397604beea47ce2023b51632d9986", 8},
	{"format2.db.gz", "bf7ee1263241c6e96a950b812cb4d0dc0e3ff02db0c7a03bead663e0a1aec043", 10},
}

// TestReleasedFormats keeps the promise that a released database opens, whole, in every later release.
func TestReleasedFormats(t *testing.T) {
	for _, format := range released {
		t.Run(format.file, func(t *testing.T) {
			l := newFixtureLab(t, format.file)
			content := l.read(l.db)
			l.do("audit", "verify", "--head", format.head)
			finished := l.readEveryRun()
			if actions := l.count("SELECT count(DISTINCT action) FROM v_audit"); actions != format.actions {
				t.Errorf("%d kinds of event, want %d", actions, format.actions)
			}
			if !bytes.Equal(content, l.read(l.db)) {
				t.Error("reading changed the file")
			}
			for _, id := range finished {
				l.do("replay", id)
			}
			l.do("audit", "verify", "--head", format.head)
		})
	}
}

// readEveryRun shows and exports each run of a database that has every kind and status, and lists the finished.
func (l *lab) readEveryRun() (finished []string) {
	kinds, statuses := map[string]bool{}, map[string]bool{}
	for _, run := range rowsOf[struct {
		RunID        int `json:"run_id"`
		Kind, Status string
	}](l, "runs") {
		id := strconv.Itoa(run.RunID)
		kinds[run.Kind], statuses[run.Status] = true, true
		l.do("show", id)
		l.do("export", "run", id, "--out", "-")
		if run.Status == "done" {
			l.do("report", "html", id, "--out", "-")
			finished = append(finished, id)
		}
	}
	if len(kinds) != 3 || len(statuses) != 4 {
		l.Errorf("want every kind and status; got %v and %v", kinds, statuses)
	}
	return finished
}

func TestReleasedFormatsVerifyWithoutTheProgram(t *testing.T) {
	checker, err := filepath.Abs(filepath.Join("..", "..", "docs", "check_chain.py"))
	if err != nil {
		t.Fatal(err)
	}
	for _, format := range released {
		l := newFixtureLab(t, format.file)
		if out := l.runProgram("python3", checker, l.db); !strings.Contains(out, format.head) {
			t.Errorf("%s: %s", format.file, out)
		}
	}
}

func TestTheNewestFixtureFillsEveryTable(t *testing.T) {
	l := newFixtureLab(t, released[len(released)-1].file)
	for _, table := range rowsOf[struct{ Name string }](l, "sql", "SELECT name FROM sqlite_schema WHERE type = 'table'") {
		if l.count("SELECT count(*) FROM "+table.Name) == 0 {
			t.Errorf("%s is empty", table.Name)
		}
	}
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
