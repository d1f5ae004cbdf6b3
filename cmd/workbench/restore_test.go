//go:build unix

package main

import (
	"bytes"
	"database/sql"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// replaced returns the old file that a restore kept.
func (l *lab) replaced() *lab {
	l.Helper()
	kept, err := filepath.Glob(l.db + ".replaced-*Z")
	if err != nil || len(kept) != 1 {
		l.Fatalf("kept %v: %v", kept, err)
	}
	return &lab{l.T, l.dir, kept[0]}
}

func TestRestoreAfterACrash(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	l.do("backup", l.path("backup.db"))
	backedUp, backup := l.head(), l.read(l.path("backup.db"))
	l.do("run", "study", "--outcome", "y")
	latest := l.head()
	l.crash()

	l.ends("restore", l.path("backup.db")).want(t, exitDone, "2 events behind", ".replaced-", backedUp)
	l.do("audit", "verify", "--head", backedUp)
	l.replaced().do("audit", "verify", "--head", latest)
	if l.head() != backedUp || !bytes.Equal(backup, l.read(l.path("backup.db"))) {
		t.Error("the database is not the backup, or the backup was changed")
	}
	l.do("run", "study", "--outcome", "y")
	l.wantNoLitter()
}

func TestRestoreReplacesWhateverIsLeft(t *testing.T) {
	original := newRunLab(t)
	original.do("backup", original.path("backup.db"))
	for name, damage := range map[string]func(l *lab){
		"cut short":      func(l *lab) { l.check(os.Truncate(l.db, 40000)) },
		"emptied":        func(l *lab) { l.check(os.Truncate(l.db, 0)) },
		"overwritten":    func(l *lab) { l.write("lab.db", "no database") },
		"deleted":        func(l *lab) { l.check(os.Remove(l.db)) },
		"in WAL mode":    func(l *lab) { l.check(l.exec("PRAGMA journal_mode = WAL")) },
		"only a journal": func(l *lab) { l.crash(); l.check(os.Remove(l.db)) },
		"journal beside a ruin": func(l *lab) {
			l.crash()
			l.write("lab.db", "no database")
		},
	} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			l.write("lab.db", string(original.read(original.db)))
			damage(l)
			size := sizeOf(l.db)
			l.do("restore", original.path("backup.db"))
			l.do("audit", "verify", "--head", original.head())
			if size >= 0 && sizeOf(l.replaced().db) != size {
				t.Error("the old file was not kept")
			}
		})
	}
}

func TestRestoreKeepsTheLinkAndThePermissions(t *testing.T) {
	l := newRunLab(t)
	l.finish(l.after("umask 077", "backup", "backup.db")).want(t, exitDone)
	l.check(os.Chmod(l.db, 0o660))
	l.check(os.Symlink("lab.db", l.path("link.db")))
	linked := &lab{t, l.dir, l.path("link.db")}
	l.finish(linked.after("umask 077", "restore", "backup.db")).want(t, exitDone)
	target, _ := os.Readlink(linked.db)
	if mode, _ := l.stat(l.db); mode != 0o660 || target != "lab.db" || l.replaced().head() != l.head() {
		t.Errorf("got mode %v, and a link to %q", mode, target)
	}
}

func TestAFailedRestoreChangesNothing(t *testing.T) {
	l := newRunLab(t)
	l.do("backup", l.path("good.db"))
	altered := &lab{t, l.dir, l.path("altered.db")}
	l.do("backup", altered.db)
	l.check(altered.exec(l.behindTriggers("predictions")("UPDATE predictions SET predicted = 0")))
	l.do("note", "1", "after the backup")
	before := l.read(l.db)

	l.ends("restore", altered.db).want(t, exitFailed, "nothing was restored", "table predictions was altered")
	l.ends("restore", l.path("good.db"), "--head", l.head()).want(t, exitFailed, "older copy")
	l.ends("restore", l.write("empty.db", "")).want(t, exitFailed, "is empty")
	l.ends("restore", l.path("study.csv")).want(t, exitFailed, "not a workbench database")
	l.ends("restore", l.path("absent.db")).want(t, exitFailed, "cannot find the backup")
	l.ends("restore", l.db).want(t, exitFailed, "the database itself")
	l.finish(l.withRoomFor(100_000, "restore", "good.db")).want(t, exitFailed, "has room")
	if kept, _ := filepath.Glob(l.db + "?*"); len(kept) > 0 || !bytes.Equal(before, l.read(l.db)) {
		t.Errorf("the database was changed, or left with %v", kept)
	}
	l.wantNoLitter()

	foreign := newLab(t)
	l.check(foreign.exec("CREATE TABLE theirs (a)"))
	foreign.ends("restore", l.path("good.db")).want(t, exitFailed, "another program's")
}

func TestRestoreWaitsForAWriter(t *testing.T) {
	l := newRunLab(t)
	l.do("backup", l.path("backup.db"))
	other, err := sql.Open("sqlite", "file:"+l.db+"?_busy_timeout=60000")
	l.check(err)
	defer other.Close()
	writing, err := other.BeginTx(t.Context(), nil)
	l.check(err)
	_, err = writing.ExecContext(t.Context(), "CREATE TABLE late (a)")
	l.check(err)

	process := l.after("exec 2> stderr", "restore", "backup.db")
	ended := l.start(process)
	waitFor(ended, func() bool { return sizeOf(l.path("stderr")) > 0 })
	l.check(writing.Commit())
	<-ended
	said := ending{stderr: string(l.read(l.path("stderr"))), status: process.ProcessState.ExitCode()}
	said.want(t, exitDone, "waiting for another program")
	const late = "SELECT count(*) FROM sqlite_schema WHERE name = 'late'"
	if l.count(late) != 0 || l.replaced().count(late) != 1 {
		t.Error("the other program's write is not in the old file alone")
	}
}

func TestAnEmptyFileHasNoBackup(t *testing.T) {
	l := newLab(t)
	l.write("lab.db", "")
	l.ends("backup", l.path("backup.db")).want(t, exitFailed, "is empty", "workbench restore")
	if sizeOf(l.path("backup.db")) >= 0 {
		t.Error("a file was written")
	}
}

func TestMessagesNameTheRestoreCommand(t *testing.T) {
	l := newRunLab(t)
	l.check(l.exec(l.behindTriggers("comparisons")("UPDATE comparisons SET rmse = 0")))
	l.ends("report", "loo").want(t, exitFailed, "workbench restore")
	l.check(os.Truncate(l.db, 40000))
	l.ends("runs").want(t, exitFailed, "workbench restore")
	l.check(os.Truncate(l.db, 0))
	l.ends("audit", "verify").want(t, exitDone, "workbench restore")
}

// A power cut loses whatever was not synced, so the order of the system calls is what can be tested.
func TestWritesAreSyncedInOrder(t *testing.T) {
	l := newRunLab(t)
	folder, err := filepath.EvalSymlinks(l.dir)
	l.check(err)
	syncs := func(file string) string { return `f(data)?sync\(\d+<` + regexp.QuoteMeta(folder) + file + `>` }
	publishes := func(name string) []string {
		return []string{syncs(`/[^>]*partial`), `rename.*partial", .*` + name + `"`, syncs("")}
	}
	for _, c := range []struct {
		command string
		calls   []string
	}{
		{"note 1 text", []string{syncs("/lab.db"), `unlink.*lab.db-journal`, syncs("")}},
		{"backup copy.db", publishes("copy.db")},
		{"export run --out run.zip", publishes("run.zip")},
		{"restore copy.db", publishes("lab.db")},
	} {
		ended, trace := l.traced("-e trace=/sync$|^unlink|^rename", strings.Fields(c.command)...)
		ended.want(t, exitDone)
		lines := strings.Split(trace, "\n")
		for _, call := range c.calls {
			at := slices.IndexFunc(lines, regexp.MustCompile(call).MatchString)
			if at < 0 {
				t.Errorf("%s: no %s in its place in:\n%s", c.command, call, trace)
				break
			}
			lines = lines[at+1:]
		}
	}
}
