//go:build linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"
)

const counting = "WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c) "

// within prepares a process under a limit on memory. Should the limit fail, a cap on its processor time ends it.
func (l *lab) within(megabytes int, args ...string) *exec.Cmd {
	if testing.Short() {
		l.Skip("the race detector multiplies the memory")
	}
	return l.after(fmt.Sprintf("ulimit -t 20; export WORKBENCH_MAX_MEMORY_MB=%d", megabytes), args...)
}

func TestWhateverOutgrowsTheLimitIsStopped(t *testing.T) {
	l := newLab(t)
	wide := l.ingestArgs("wide", newStudy(3, 100, 50_000)) // 40 MB of values
	l.finish(l.within(50, wide...)).want(t, exitFailed, "memory", "50 MB", "max_memory_mb")
	l.finish(l.within(300, wide...)).want(t, exitDone)
	l.finish(l.within(50, "export", "expression", "wide", "--out", "x.tsv")).want(t, exitFailed, "memory", "50 MB")
	l.finish(l.within(50, "audit", "verify")).want(t, exitDone)
	l.wantNoLitter()
}

func TestSQLStreamsOrRefuses(t *testing.T) {
	l := newRunLab(t)
	const rows = 300_000
	query := fmt.Sprintf("%sSELECT i, printf('%%0200d', i) AS text FROM c LIMIT %d", counting, rows) // over 60 MB
	for format, lines := range map[string]int{"csv": rows + 1, "tsv": rows + 1, "json": rows + 2} {
		got := l.finish(l.within(50, "sql", query, "--format", format))
		if got.status != exitDone || strings.Count(got.stdout, "\n") != lines {
			t.Errorf("%s: %d lines, want %d: %s", format, strings.Count(got.stdout, "\n"), lines, got.stderr)
		}
	}
	for _, format := range []string{"table", "markdown"} {
		l.finish(l.within(50, "sql", counting+"SELECT i FROM c", "--format", format)).want(t, exitFailed, "--format csv")
	}
	// These grow inside SQLite, where Go's collector sees nothing.
	for _, query := range []string{counting + "SELECT group_concat(i) FROM c", "SELECT length(randomblob(900000000))"} {
		l.finish(l.within(50, "sql", query, "--format", "csv")).want(t, exitFailed, "memory", "50 MB")
	}
	failed := l.ends("sql", counting+"SELECT json(iif(i < 9999, 1, '{')) FROM c", "--format", "csv")
	if failed.status != exitFailed || failed.stdout != "" {
		t.Errorf("a short answer that failed, with status %d, was printed in part", failed.status)
	}
}

func TestAStalledReaderOfSQLKeepsNoWriterOut(t *testing.T) {
	l := newRunLab(t)
	const rows = 400_000
	query := fmt.Sprintf("%sSELECT i, (SELECT outcome FROM runs) FROM c LIMIT %d", counting, rows)
	process := l.process("sql", query, "--format", "csv")
	pipe, err := process.StdoutPipe()
	l.check(err)
	l.check(process.Start())
	out := bufio.NewReader(pipe)
	_, err = out.Peek(1)
	l.check(err)
	l.do("note", "1", "while nobody reads the answer")
	answer, err := io.ReadAll(out)
	l.check(err)
	l.check(process.Wait())
	if lines := strings.Count(string(answer), ",y\n"); lines != rows {
		t.Errorf("got %d rows", lines)
	}
}

// A prediction has no estimate beyond its matrices, so here it is the guard that stops it.
func TestARunThatOutgrowsTheLimitIsRecordedAsFailed(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	l.ingest("many", newStudy(4, 4000, 30))
	l.do("run", "study", "--outcome", "y", "--grid", "1e-3:1e3:3000")
	l.finish(l.within(100, "predict", "1", "many")).want(t, exitFailed, "out of memory", "100 MB")
	if l.count("SELECT count(*) FROM v_runs WHERE status = 'failed' AND message LIKE 'out of memory%'") != 1 {
		t.Errorf("the run is not listed as failed:\n%s", l.do("runs"))
	}
	l.do("audit", "verify")
}
