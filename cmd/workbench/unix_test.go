//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"workbench/internal/sharedtest"
)

// Ways to run the program as a process in surroundings that a test sets up.

const nobody = 65534 // the id of a user and a group that own nothing

// ending is how a process ended.
type ending struct {
	stdout, stderr string
	status         int
}

func (l *lab) finish(process *exec.Cmd) ending {
	l.Helper()
	var stdout, stderr bytes.Buffer
	process.Stdout, process.Stderr = &stdout, &stderr
	if err := process.Run(); process.ProcessState == nil {
		l.Fatal(err)
	}
	return ending{stdout.String(), stderr.String(), process.ProcessState.ExitCode()}
}

// want checks the exit status, and that each phrase is in one of the outputs, however that was wrapped.
func (e ending) want(tb testing.TB, status int, phrases ...string) {
	tb.Helper()
	said := strings.Join(strings.Fields(e.stdout+" "+e.stderr), " ")
	if e.status != status {
		tb.Errorf("exit status %d, want %d: %.2000s", e.status, status, said)
	}
	for _, phrase := range phrases {
		if !strings.Contains(said, phrase) {
			tb.Errorf("no %q in: %.2000s", phrase, said)
		}
	}
}

// ends runs a command in this process.
func (l *lab) ends(args ...string) ending {
	stdout, stderr, status := l.try(args...)
	return ending{stdout, stderr, status}
}

// after prepares a process that starts after a shell command, such as umask, in the lab's folder.
func (l *lab) after(setup string, args ...string) *exec.Cmd {
	shell := append([]string{"-c", setup + ` && exec "$@"`, "sh"}, l.process(args...).Args...)
	process := exec.CommandContext(l.Context(), "sh", shell...)
	process.Dir = l.dir
	return process
}

// withRoomFor caps the size of files, which fails a write as a full disk does.
func (l *lab) withRoomFor(bytes int, args ...string) *exec.Cmd {
	return l.after(fmt.Sprintf("ulimit -f %d", bytes/512), args...)
}

// traced runs a command under strace with the given options, and also returns the trace.
func (l *lab) traced(options string, args ...string) (ending, string) {
	l.Helper()
	strace, log := sharedtest.Program(l, "strace"), filepath.Join(l.TempDir(), "trace")
	if exec.CommandContext(l.Context(), strace, "-o", log, "true").Run() != nil {
		l.Skip("may not trace a process")
	}
	words := append(strings.Fields("-f -qq -y -o "+log+" "+options), l.after("umask 022", args...).Args...)
	process := exec.CommandContext(l.Context(), strace, words...)
	process.Dir = l.dir
	return l.finish(process), string(l.read(log))
}

// makeReadOnly protects the lab's files and its folder, and returns a way to run commands that are bound by that.
func (l *lab) makeReadOnly() func(args ...string) ending {
	program := ""
	if os.Geteuid() == 0 { // permissions do not bind root
		program = l.copyOfProgram()
	}
	files, err := filepath.Glob(l.db + "*")
	l.check(err)
	for _, file := range files {
		l.check(os.Chmod(file, 0o444))
	}
	l.check(os.Chmod(l.dir, 0o555))
	l.Cleanup(func() { l.check(os.Chmod(l.dir, 0o700)) })
	return func(args ...string) ending {
		process := l.process(args...)
		if program != "" {
			process.Path, process.Dir = program, l.dir
			process.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		}
		return l.finish(process)
	}
}

// copyOfProgram puts the program where any user may run it.
func (l *lab) copyOfProgram() string {
	copied := l.path("workbench")
	original, err := exec.LookPath("workbench")
	l.check(err)
	l.check(os.Chmod(filepath.Dir(l.dir), 0o755))
	l.check(os.WriteFile(copied, l.read(original), 0o755))
	return copied
}

func (l *lab) path(name string) string { return l.dir + "/" + name }

// newRunLab has one dataset, from study.tsv and study.csv, and one finished run.
func newRunLab(t *testing.T) *lab {
	l := newLab(t)
	l.ingest("study", smallStudy())
	l.do("run", "study", "--outcome", "y")
	return l
}

// format1File is a database that the first release stored.
var format1File = "format1.db.gz"

func newFormat1Lab(t *testing.T) *lab { return newFixtureLab(t, format1File) }

// crash leaves the database as a writer's death does: half changed, beside a journal that undoes that.
func (l *lab) crash() {
	l.Helper()
	const spill = `PRAGMA cache_size = 1; BEGIN; DROP TABLE paths; CREATE TABLE filler AS SELECT randomblob(2000000)`
	shell := exec.CommandContext(l.Context(), sharedtest.Program(l, "sqlite3"), l.db, spill, ".system kill -9 $PPID")
	if err := shell.Run(); err == nil || sizeOf(l.db+"-journal") <= 0 {
		l.Fatalf("the shell left no journal: %v", err)
	}
}

func (l *lab) wantNoLitter() {
	l.Helper()
	if litter, _ := filepath.Glob(l.path("*.partial")); len(litter) > 0 {
		l.Errorf("left behind: %v", litter)
	}
}
