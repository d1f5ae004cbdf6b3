//go:build unix

package main

import (
	"bytes"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"
)

// From here/link, which leads to there/work, ".." is there and not here.
func TestDotDotAfterALinkIsTheSystems(t *testing.T) {
	l, s := newLab(t), smallStudy()
	for _, folder := range []string{"here/data", "there/work", "there/data"} {
		l.check(os.MkdirAll(l.path(folder), 0o700))
	}
	l.check(os.Symlink("../there/work", l.path("here/link")))
	l.write("there/data/x.tsv", s.matrix())
	l.write("there/y.csv", s.outcomes())
	l.write("here/data/x.tsv", newStudy(2, 9, 9).matrix())
	decoy := &lab{t, l.dir, l.path("here/study.db")}
	decoy.ingest("decoy", s)
	before := l.read(decoy.db)

	for folder, up := range map[string]string{"here/link": "../", "here": "link/../"} {
		l.db = up + "study.db"
		do := func(args ...string) { l.finish(l.after("cd "+folder, args...)).want(t, exitDone) }
		do("ingest", up+"data", "--outcomes", up+"y.csv")
		do("backup", up+"copy.db")
		do("export", "expression", "data", "--out", up+"out.tsv")

		l.db = l.path("there/copy.db")
		samples := l.count("SELECT n_samples FROM v_datasets WHERE dataset = 'data'")
		if samples != 24 || sizeOf(l.path("there/out.tsv")) <= 0 {
			t.Errorf("from %s another file was read or written", folder)
		}
		for _, source := range rowsOf[struct{ Name string }](l, "sql", "SELECT name FROM v_sources") {
			if !strings.Contains(source.Name, "/there/") || sizeOf(source.Name) <= 0 {
				t.Errorf("from %s the source is recorded as %s", folder, source.Name)
			}
		}
		for _, name := range []string{"study.db", "copy.db", "out.tsv"} {
			l.check(os.Remove(l.path("there/" + name)))
		}
	}
	if !bytes.Equal(before, l.read(decoy.db)) {
		t.Error("another database was written")
	}
}

func TestARunNeverFinishesInAnotherDatabase(t *testing.T) {
	if testing.Short() {
		t.Skip("starts slow runs")
	}
	original := newLab(t)
	original.ingest("slow", newStudy(8, 160, 200))
	older := original.read(original.db)
	// startRun returns when run 1 is recorded, with its process stopped.
	startRun := func(l *lab, outcome string) (resume func(syscall.Signal) ending) {
		var stderr bytes.Buffer
		process := l.process("run", "slow", "--outcome", outcome, "--threads", "1")
		process.Stderr = &stderr
		ended := l.start(process)
		waitFor(ended, func() bool { return l.count("SELECT count(*) FROM v_runs") == 1 })
		l.check(process.Process.Signal(syscall.SIGSTOP))
		return func(signal syscall.Signal) ending {
			l.check(process.Process.Signal(signal))
			<-ended
			return ending{stderr: stderr.String(), status: process.ProcessState.ExitCode()}
		}
	}
	overwrite := func(l *lab, content []byte) { l.check(os.WriteFile(l.db, content, 0o600)) }
	rename := func(l *lab, content []byte) { l.check(os.Rename(l.write("next", string(content)), l.db)) }

	for name, replace := range map[string]func(*lab, []byte){"overwritten": overwrite, "renamed over": rename} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			overwrite(l, older)
			resume := startRun(l, "y")
			replace(l, older)
			startRun(l, "half")(syscall.SIGKILL)
			resume(syscall.SIGCONT).want(t, exitFailed, "replaced by an older copy")
			if l.count("SELECT count(*) FROM v_runs WHERE outcome = 'half' AND status = 'unfinished'") != 1 {
				t.Errorf("the other run was ended:\n%s", l.do("runs"))
			}
			l.do("audit", "verify")
		})
	}
	t.Run("deleted", func(t *testing.T) {
		l := newLab(t)
		overwrite(l, older)
		resume := startRun(l, "y")
		l.check(os.Remove(l.db))
		resume(syscall.SIGCONT).want(t, exitFailed, "moved or deleted")
	})
	t.Run("renamed over by a copy that has the run", func(t *testing.T) {
		l := newLab(t)
		overwrite(l, older)
		resume := startRun(l, "y")
		rename(l, l.read(l.db))
		resume(syscall.SIGCONT).want(t, exitDone)
		l.do("report", "loo", "1")
	})
}

func TestOutputSparesSourcesAndDatabases(t *testing.T) {
	l := newRunLab(t)
	l.check(os.Symlink("study.tsv", l.path("link.tsv")))
	l.check(os.Link(l.path("study.tsv"), l.path("hard.tsv")))
	l.check(os.Rename(l.path("study.csv"), l.path("moved.csv")))
	l.check(os.Symlink("lab.db-journal", l.path("journal.tsv")))
	for name, want := range map[string]string{
		"study.tsv": "source file of study@1", "link.tsv": "source file", "hard.tsv": "source file",
		"moved.csv": "source file", "lab.db": "is a database",
		"lab.db-journal": "SQLite would delete", "lab.db-wal": "SQLite would delete",
		"journal.tsv": "SQLite would delete",
	} {
		before, _ := os.ReadFile(l.path(name)) // some do not exist
		for _, command := range []string{"export expression study", "export run 1", "report html 1"} {
			l.ends(append(strings.Fields(command), "--out", l.path(name))...).want(t, exitFailed, want)
		}
		if after, _ := os.ReadFile(l.path(name)); !bytes.Equal(before, after) {
			t.Errorf("%s was written", name)
		}
	}
	// A spare copy of a source is no loss, and nor is an earlier export.
	spare := l.write("spare.tsv", smallStudy().matrix())
	l.do("export", "expression", "study", "--out", spare)
	l.do("export", "expression", "study", "--out", spare)
}

func TestNoDatabaseTakesTheNameOfAJournal(t *testing.T) {
	l := newRunLab(t)
	for _, suffix := range []string{"-journal", "-wal", "-shm"} {
		l.ends("backup", l.db+suffix).want(t, exitFailed, "SQLite would delete")
		other := &lab{t, l.dir, l.db + suffix}
		other.ends(l.ingestArgs("study", smallStudy())...).want(t, exitFailed, "SQLite would delete")
	}
	l.write("copy.db-journal", "from an earlier copy.db")
	l.ends("backup", l.path("copy.db")).want(t, exitFailed, "left from an earlier database")
}

func TestOutputThroughALinkIsWholeOrNothing(t *testing.T) {
	l := newRunLab(t)
	old := l.write("old.html", "last week's report")
	l.check(os.Symlink("old.html", l.path("latest.html")))
	l.finish(l.withRoomFor(4096, "report", "html", "--out", "latest.html")).want(t, exitFailed, "room on the disk")
	if got := string(l.read(old)); got != "last week's report" {
		t.Errorf("the old file now holds %.40q", got)
	}
	l.wantNoLitter()

	l.do("report", "html", "--out", l.path("latest.html"))
	target, _ := os.Readlink(l.path("latest.html"))
	if target != "old.html" || !bytes.Contains(l.read(old), []byte("</html>")) {
		t.Error("the link was replaced, and not the file behind it")
	}
	appending := l.after("echo first > log; exec >> log", "export", "expression", "study", "--out", "/dev/stdout")
	l.finish(appending).want(t, exitDone)
	if got := string(l.read(l.path("log"))); !strings.HasPrefix(got, "first\nfeature\t") {
		t.Errorf("standard output got %.40q", got)
	}
}

func (l *lab) stat(name string) (fs.FileMode, uint32) {
	l.Helper()
	info, err := os.Stat(name)
	l.check(err)
	return info.Mode(), info.Sys().(*syscall.Stat_t).Gid
}

func TestOutputIsNoMoreOpenThanTheDatabase(t *testing.T) {
	l := newRunLab(t)
	commands := []string{"export expression study", "export run", "report html", "report history study"}
	for _, c := range []struct {
		database, old, want fs.FileMode
		umask               string
	}{
		{database: 0o600, umask: "022", want: 0o600},
		{database: 0o660, umask: "022", want: 0o640},
		{database: 0o660, umask: "000", want: 0o660},
		{database: 0o444, umask: "022", want: 0o644},
		{database: 0o600, umask: "022", old: 0o644, want: 0o600},
		{database: 0o664, umask: "002", old: 0o600, want: 0o600},
	} {
		l.check(os.Chmod(l.db, c.database))
		for _, command := range commands {
			if c.old != 0 {
				l.check(os.Chmod(l.write("out.svg", "old"), c.old))
			}
			l.finish(l.after("umask "+c.umask, append(strings.Fields(command), "--out", "out.svg")...)).want(t, exitDone)
			if got, _ := l.stat(l.path("out.svg")); got != c.want {
				t.Errorf("%s with %+v gave mode %v", command, c, got)
			}
			l.check(os.Remove(l.path("out.svg")))
		}
	}
}

// The group's permissions are meant for the database's group, and not for whichever a new file gets.
func TestOutputIsNotOpenedToAnotherGroup(t *testing.T) {
	l := newRunLab(t)
	if os.Chown(l.db, -1, nobody) != nil {
		t.Skip("may not give a file to another group")
	}
	l.check(os.Chmod(l.db, 0o640))
	for _, command := range []string{"export expression study --out", "backup"} {
		l.finish(l.after("umask 022", append(strings.Fields(command), "out")...)).want(t, exitDone)
		if mode, group := l.stat(l.path("out")); mode != 0o640 || group != nobody {
			t.Errorf("%s gave mode %v and group %d", command, mode, group)
		}
		l.check(os.Remove(l.path("out")))
	}
}
