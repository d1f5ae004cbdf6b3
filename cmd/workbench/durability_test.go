//go:build unix

package main

import (
	"bytes"
	"database/sql"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
)

// crashLab holds earlier work, and two commands that write enough to be caught at it.
type crashLab struct {
	*lab
	before   []byte
	head     string
	commands [][]string
}

func newCrashLab(t *testing.T) crashLab {
	if testing.Short() {
		t.Skip("starts many processes")
	}
	l := newLab(t)
	l.ingest("earlier", newStudy(6, 150, 20))
	return crashLab{l, l.read(l.db), l.head(), [][]string{
		l.ingestArgs("large", newStudy(7, 80, 8000)),
		{"run", "earlier", "--outcome", "y", "--scaling", "once"},
	}}
}

// checkWhole asserts that nothing is half stored and nothing earlier lost, and then starts afresh.
func (l crashLab) checkWhole(when string) (stored bool) {
	l.Helper()
	l.do("audit", "verify", "--head", l.head) // with SQLite's integrity check
	versions, done := l.count("SELECT count(*) - 1 FROM v_datasets"), l.count("SELECT count(*) FROM v_runs WHERE status = 'done'")
	if l.count("SELECT count(*) FROM sample_values") != 150+80*versions || l.count("SELECT count(*) FROM paths") != 300*done ||
		l.count("SELECT count(*) FROM predictions") != 1200*done {
		l.Errorf("%s: something is half stored", when)
	}
	_ = os.Remove(l.db + "-journal") // a kill can leave one that holds nothing
	l.check(os.WriteFile(l.db, l.before, 0o600))
	return versions+done > 0
}

// start begins a command, and returns a channel that closes when it has ended.
func (l *lab) start(process *exec.Cmd) <-chan struct{} {
	l.check(process.Start())
	ended := make(chan struct{})
	go func() {
		_ = process.Wait() // the caller looks at ProcessState
		close(ended)
	}()
	return ended
}

// waitFor returns once the condition holds or the process has ended.
func waitFor(ended <-chan struct{}, condition func() bool) {
	for !condition() {
		select {
		case <-ended:
			return
		case <-time.After(100 * time.Microsecond):
		}
	}
}

func sizeOf(name string) int64 {
	info, err := os.Stat(name)
	if err != nil {
		return -1
	}
	return info.Size()
}

func TestKillLeavesNothingHalfStored(t *testing.T) {
	l := newCrashLab(t)
	for _, args := range l.commands {
		start := time.Now()
		l.check(l.process(args...).Run())
		whole, growth := time.Since(start), sizeOf(l.db)-int64(len(l.before))
		l.checkWhole("unharmed")

		const points = 12
		midTransaction := 0
		for point := range int64(2 * points) { // spread over the time taken, and then over the bytes written
			process, start := l.process(args...), time.Now()
			ended := l.start(process)
			waitFor(ended, func() bool {
				if point < points {
					return time.Since(start) > whole*time.Duration(point)/points
				}
				return sizeOf(l.db) > int64(len(l.before))+growth*(point-points)/points
			})
			_ = process.Process.Kill() // it may have ended
			<-ended
			if sizeOf(l.db+"-journal") > 0 {
				midTransaction++
			}
			l.checkWhole(fmt.Sprintf("%s killed at point %d", args[0], point))
		}
		if midTransaction == 0 {
			t.Errorf("no kill of %s fell inside a transaction", args[0])
		}
	}
}

func TestKillWhileCreatingLeavesAUsableFile(t *testing.T) {
	for delay := time.Duration(0); delay < 20*time.Millisecond; delay += 2 * time.Millisecond {
		l := newLab(t)
		process := l.process(l.ingestArgs("study", smallStudy())...)
		ended := l.start(process)
		waitFor(ended, func() bool { return sizeOf(l.db) >= 0 })
		time.Sleep(delay)
		_ = process.Process.Kill() // it may have ended
		<-ended
		l.do("audit", "verify")
		l.ingest("study", smallStudy())
		l.do("audit", "verify")
	}
}

func TestFullDiskLeavesNothingHalfStored(t *testing.T) {
	l := newCrashLab(t)
	for _, args := range l.commands {
		for _, room := range []int{0, 100_000, 500_000, 1_500_000, 3_000_000} {
			out, err := l.withRoomFor(len(l.before)+room, args...).CombinedOutput()
			if err == nil || !strings.Contains(string(out), "check that the disk has room") {
				t.Errorf("%s with room for %d bytes: %v: %s", args[0], room, err, out)
			}
			if args[0] == "run" && room >= 500_000 && l.count("SELECT count(*) FROM v_runs WHERE status = 'failed'") != 1 {
				t.Errorf("with room for %d bytes the run is not listed as failed", room)
			}
			if l.checkWhole(fmt.Sprintf("%s with room for %d bytes", args[0], room)) {
				t.Errorf("%s stored its results in %d bytes", args[0], room)
			}
		}
	}
}

func TestStoppedRunsStayListed(t *testing.T) {
	for signal, want := range map[syscall.Signal]string{syscall.SIGINT: "interrupted", syscall.SIGTERM: "interrupted", syscall.SIGKILL: "unfinished"} {
		l := newLab(t)
		l.ingest("slow", newStudy(8, 500, 500))
		process := l.process("run", "slow", "--outcome", "y", "--outcome", "half", "--threads", "1")
		ended := l.start(process)
		waitFor(ended, func() bool { return l.count("SELECT count(*) FROM v_runs") == 2 })
		l.do("note", "1", "computing holds no lock")
		l.check(process.Process.Signal(signal))
		<-ended
		if process.ProcessState.Success() || l.count("SELECT count(*) FROM v_runs WHERE status = '"+want+"'") != 2 {
			t.Errorf("after %v: %v\n%s", signal, process.ProcessState, l.do("runs"))
		}
		if _, message, status := l.try("report", "loo", "1"); status != exitFailed || !strings.Contains(message, want) {
			t.Errorf("after %v a report gave %d: %s", signal, status, message)
		}
		l.do("audit", "verify")
	}
}

func TestAWaitingWriterSaysSoAndLetsReadersIn(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	reader, err := sql.Open("sqlite", "file:"+l.db+"?_busy_timeout=60000")
	l.check(err)
	defer reader.Close()

	messages, err := os.Create(filepath.Join(l.dir, "stderr"))
	l.check(err)
	defer messages.Close()
	process := l.process("run", "study", "--outcome", "y")
	process.Stderr = messages
	open, err := reader.BeginTx(t.Context(), nil)
	l.check(err)
	l.check(open.QueryRowContext(t.Context(), "SELECT count(*) FROM events").Scan(new(int)))
	ended := l.start(process)
	waitFor(ended, func() bool { return sizeOf(messages.Name()) > 0 })
	l.do("runs")
	l.check(open.Rollback())
	<-ended
	if said := string(l.read(messages.Name())); !process.ProcessState.Success() || !strings.Contains(said, "waiting for another program") {
		t.Errorf("%v: %s", process.ProcessState, said)
	}
}

func TestEightProcessesShareANewFile(t *testing.T) {
	l := newLab(t)
	common := l.ingestArgs("common", smallStudy())
	var group errgroup.Group
	for i := range 8 {
		name := "study" + strconv.Itoa(i)
		followUp := l.write(name+"-more.csv", fmt.Sprintf("sample,column%d\nS01,1\nS02,2\n", i))
		steps := [][]string{
			l.ingestArgs(name, newStudy(uint64(10+i), 20, 25)), common, {"ingest", "--name", "common", "--outcomes", followUp},
			{"run", name, "--outcome", "y"}, {"backup", filepath.Join(l.dir, name+".db")},
		}
		group.Go(func() error {
			for _, args := range steps {
				if out, err := l.process(args...).CombinedOutput(); err != nil {
					return fmt.Errorf("%v: %w: %s", args, err, out)
				}
			}
			return nil
		})
	}
	l.check(group.Wait())
	l.do("audit", "verify")
	if l.count("SELECT count(*) FROM v_runs WHERE status = 'done'") != 8 ||
		l.count("SELECT count(DISTINCT name) FROM v_annotations WHERE dataset = 'common' AND version = 9") != 5+8 {
		t.Errorf("work was lost:\n%s%s", l.do("datasets"), l.do("runs"))
	}
}

func TestReadingWorksOnAReadOnlyFile(t *testing.T) {
	for _, l := range []*lab{newFullLab(t), newFormat1Lab(t)} {
		run := l.makeReadOnly()
		for _, command := range []string{
			"runs", "report loo", "audit verify", "explain 1 --sample S02", "sql VALUES(1)", "describe study",
			"replay 1",
		} {
			run(strings.Fields(command)...).want(t, exitDone)
		}
		run("note", "1", "text").want(t, exitFailed, "write permission")
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	l := newFullLab(t)
	for _, command := range []string{"report patients", "export expression study", "audit log --format json"} {
		reader, writer, err := os.Pipe()
		l.check(err)
		l.check(reader.Close())
		var stderr bytes.Buffer
		process := l.process(strings.Fields(command)...)
		process.Stdout, process.Stderr = writer, &stderr
		if err := process.Run(); err != nil || stderr.Len() > 0 {
			t.Errorf("%s: %v: %s", command, err, &stderr)
		}
		l.check(writer.Close())
	}
}
