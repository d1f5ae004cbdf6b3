//go:build unix

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

// ownObjects are what a user adds with another client. The view depends on one of ours.
const ownObjects = `CREATE VIEW my_errors AS SELECT sample, abs_error FROM v_predictions WHERE method = 'pav';
	CREATE INDEX my_index ON predictions (sample);
	CREATE TABLE my_notes (id INTEGER PRIMARY KEY AUTOINCREMENT, run_id REFERENCES runs, text UNIQUE);
	INSERT INTO my_notes (run_id, text) VALUES (1, 'mine'); ANALYZE`

// inBothFormats runs a test on a new database, and on one that the first release stored.
func inBothFormats(t *testing.T, test func(l *lab)) {
	t.Run("new", func(t *testing.T) { test(newRunLab(t)) })
	t.Run("format 1", func(t *testing.T) { test(newFormat1Lab(t)) })
}

func TestOwnObjectsAreOnlyAWarning(t *testing.T) {
	inBothFormats(t, func(l *lab) {
		l.check(l.exec(ownObjects))
		rows := l.count("SELECT count(*) FROM my_errors")
		copied := l.path("copy.db")
		for _, command := range [][]string{{"audit", "verify"}, {"backup", copied}, {"restore", copied}} {
			l.ends(command...).want(l, exitDone, "warning:", "index my_index, table my_notes, view my_errors")
		}
		l.do("note", "1", "a write, which upgrades an old file")
		l.ends("audit", "verify").want(l, exitDone, "index my_index, table my_notes, view my_errors")
		if rows == 0 || l.count("SELECT count(*) FROM my_errors") != rows {
			l.Errorf("the user's view had %d rows, and has no longer", rows)
		}
		l.check(l.exec(l.behindTriggers("predictions")("UPDATE predictions SET predicted = 0")))
		l.ends("audit", "verify").want(l, exitFailed, "table predictions was altered")
	})
}

// No order of reading, writing and copying may hide a change, though an upgrade makes some views anew.
func TestObjectsThatCanChangeResultsFail(t *testing.T) {
	const ignoring = " BEGIN SELECT RAISE(IGNORE); END"
	for _, c := range []struct{ change, want string }{
		{"CREATE TRIGGER mine BEFORE INSERT ON retractions" + ignoring, "has trigger mine"},
		{"CREATE TRIGGER mine INSTEAD OF DELETE ON v_runs" + ignoring, "has trigger mine"},
		{"CREATE TABLE JSON_each (key, value)", "has table JSON_each"},
		{"ALTER TABLE folds ADD COLUMN mine TEXT", "table folds was altered"},
		{"DROP VIEW v_predictions; CREATE VIEW v_predictions AS SELECT 1", "view v_predictions was altered"},
		{"DROP VIEW v_predictions", "lacks view v_predictions"},
		{`CREATE INDEX mine ON predictions (sample) WHERE method = 'pav'; PRAGMA writable_schema = ON;
			UPDATE sqlite_schema SET sql = 'CREATE INDEX mine ON predictions (sample)' WHERE name = 'mine'`,
			"integrity check"},
	} {
		t.Run(c.want, func(t *testing.T) {
			inBothFormats(t, func(l *lab) {
				l.check(l.exec(c.change))
				l.ends("audit", "verify").want(l, exitFailed, c.want)
				l.ends("backup", l.path("copy.db")).want(l, exitFailed, c.want)
				l.ends("restore", l.path("copy.db")).want(l, exitFailed, c.want)
				l.ends("note", "1", "may be refused")
				l.ends("audit", "verify").want(l, exitFailed, c.want)
			})
		})
	}
}

func TestANameThatANewerFormatNeedsIsNoDeadEnd(t *testing.T) {
	l := newFormat1Lab(t)
	l.check(l.exec("CREATE TABLE Measures (mine); CREATE VIEW v_blend AS SELECT 1"))
	before := l.read(l.db)
	l.ends("audit", "verify").want(t, exitDone, "table Measures, view v_blend")
	l.ends("replay", "1").want(t, exitDone, "agrees", "not logged")
	l.ends("note", "1", "text").want(t, exitFailed, "your own table Measures", "another name")
	if !bytes.Equal(before, l.read(l.db)) {
		t.Error("the file was changed")
	}
	l.check(l.exec("ALTER TABLE Measures RENAME TO my_measures; DROP VIEW v_blend"))
	l.do("note", "1", "text")
}

func TestAnOldFormatIsBackedUpAndRestoredAsItIs(t *testing.T) {
	l := newFormat1Lab(t)
	before, head := l.read(l.db), l.head()
	l.do("backup", l.path("copy.db"))
	if !bytes.Equal(before, l.read(l.db)) {
		t.Error("the backup changed the file")
	}
	l.do("note", "1", "an upgrade")
	l.do("restore", l.path("copy.db"), "--head", head)
	if format, err := l.shell("SELECT max(version_id) FROM goose_db_version"); format != "1" || l.head() != head {
		t.Errorf("the restored file has format %s: %v", format, err)
	}
}

func TestTheCopyOfAnOldFormatIsPrivateAndRemoved(t *testing.T) {
	l, temporary := newFormat1Lab(t), t.TempDir()
	const endless = "WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c) SELECT count(*) FROM c"
	process := l.after("umask 000; export TMPDIR="+temporary, "sql", endless)
	ended := l.start(process)
	var copies []string
	waitFor(ended, func() bool {
		copies, _ = filepath.Glob(temporary + "/*/*.db")
		return len(copies) > 0
	})
	for _, name := range []string{copies[0], filepath.Dir(copies[0])} {
		if mode, _ := l.stat(name); mode&0o077 != 0 {
			t.Errorf("%s has mode %v", name, mode)
		}
	}
	l.check(process.Process.Signal(os.Interrupt))
	<-ended
	l.finish(l.after("ulimit -f 100; export TMPDIR="+temporary, "runs")).want(t, exitFailed, "set TMPDIR")
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestADumpAndReloadNamesItsCure(t *testing.T) {
	inBothFormats(t, func(original *lab) {
		l := newLab(original.T)
		l.runProgram("sh", "-ec", `sqlite3 "$0" .dump | sqlite3 lab.db`, original.db)
		refusal := l.ends("audit", "verify")
		refusal.want(l, exitFailed, "dump and reload")
		l.runProgram("sh", "-ec", regexp.MustCompile(`sqlite3 .*`).FindString(refusal.stderr))
		l.do("audit", "verify", "--head", original.head())
	})
}

func TestReplayGivesItsVerdictOnAFullDisk(t *testing.T) {
	l := newRunLab(t)
	head := l.head()
	l.finish(l.withRoomFor(0, "replay", "1")).want(t, exitDone, "The replay agrees", "not logged", "disk has room")
	if l.head() != head {
		t.Error("the replay was logged")
	}
	l.check(l.exec(l.behindTriggers("predictions")("UPDATE predictions SET predicted = 0")))
	l.finish(l.withRoomFor(0, "replay", "1")).want(t, exitFailed, "The replay differs")
}
