//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"workbench/internal/slurm/slurmtest"
)

// held is a command whose job array waits in the queue until the test releases it.
type held struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
	job            string
}

// startHeld returns once the command has recorded its job. It is a process, since the nodes run the same program.
func (l *lab) startHeld(cluster slurmtest.Cluster, plan string, args ...string) *held {
	h := &held{Cmd: l.process(args...)}
	h.Stdout, h.Stderr = &h.stdout, &h.stderr
	l.check(h.Start())
	cluster.Await("the job in the queue", func() bool {
		h.job, _, _ = strings.Cut(cluster.Run("squeue", "--noheader", "--states=PD", "--format=%F"), "\n")
		submitted, _ := os.ReadFile(filepath.Join(plan, "slurm.json"))
		return h.job != "" && strings.Contains(string(submitted), `"id": `+h.job+",")
	})
	return h
}

// suggested returns the command that a message gives for a purpose.
func (l *lab) suggested(message, purpose string) string {
	l.Helper()
	match := regexp.MustCompile(`To ` + purpose + `: (.*)`).FindStringSubmatch(message)
	if match == nil {
		l.Fatalf("nothing says how to %s:\n%s", purpose, message)
	}
	return match[1]
}

func TestSlurmGivesTheResultsOfALocalRun(t *testing.T) {
	skipIfShort(t)
	cluster := slurmtest.Start(t, 3)
	local := newLab(t)
	local.ingestScreen()
	local.do(screenArgs()...)
	want := local.screenResults()

	t.Run("after a task is killed and resubmitted", func(t *testing.T) {
		l := newLab(t)
		l.ingestScreen()
		plan := filepath.Join(l.dir, `it's 100%j $HOME; "a" *`)
		run := l.startHeld(cluster, plan,
			screenArgs("--executor", "slurm", "--plan", plan, "--slurm-args", `--hold --comment='$(id) *'`)...)

		// The worker stops at a pipe that stands in for its task, so it is sure to be running when it is killed.
		task := filepath.Join(plan, "tasks", "1")
		l.check(os.Rename(task, task+".aside"))
		l.check(syscall.Mkfifo(task, 0o600))
		cluster.Run("scontrol", "release", run.job)
		var pipe *os.File
		cluster.Await("the worker", func() bool {
			pipe, _ = os.OpenFile(task, os.O_WRONLY|syscall.O_NONBLOCK, 0)
			return pipe != nil
		})
		cluster.Run("scancel", run.job+"_1")
		err := run.Wait()
		l.check(errors.Join(pipe.Close(), os.Rename(task+".aside", task)))
		log := filepath.Join(plan, "logs", run.job+"_1.log")
		if err == nil || !strings.Contains(run.stderr.String(),
			"task 1: job "+run.job+"_1 was cancelled; its log is "+log) ||
			!strings.Contains(string(l.read(log)), "CANCELLED") || l.finishedRuns() != 4 {
			t.Fatalf("%v, with %d runs finished:\n%s", err, l.finishedRuns(), &run.stderr)
		}

		again := l.suggested(run.stderr.String(), "resubmit only what is missing")
		out := l.runProgram("sh", "-c", strings.Replace(again, "--hold ", "", 1))
		if !strings.Contains(out, "Submitted 1 task") {
			t.Errorf("%s:\n%s", again, out)
		}
		got := cluster.Run("squeue", "--noheader", "--states=all", "--format=%k")
		if got != strings.TrimSpace(strings.Repeat("$(id) *\n", 4)) {
			t.Errorf("the jobs' comments are %q", got)
		}
		if l.screenResults() != want || l.count("SELECT count(*) FROM v_tasks WHERE threads = 1") != 6 {
			t.Error("the results differ from those of a local run, or a worker took more than its one CPU")
		}
		l.do("audit", "verify")
	})

	t.Run("after Ctrl-C", func(t *testing.T) {
		l := newLab(t)
		l.ingestScreen()
		plan := filepath.Join(l.dir, "plan")
		run := l.startHeld(cluster, plan,
			screenArgs("--executor", "slurm", "--plan", plan, "--slurm-args", "--hold -c 2")...)
		l.check(run.Process.Signal(os.Interrupt))
		err := run.Wait()
		if err == nil || l.suggested(run.stderr.String(), "cancel") != "scancel "+run.job || l.finishedRuns() != 0 {
			t.Fatalf("%v:\n%s", err, &run.stderr)
		}
		l.failSaying([]string{"collect", plan}, "3 of 3 tasks missing", "Slurm is still at work")
		cluster.Run("scontrol", "release", run.job)
		l.runProgram("sh", "-c", l.suggested(run.stderr.String(), "collect later"))
		if l.screenResults() != want || l.count("SELECT count(*) FROM v_tasks WHERE threads <= 2") != 6 {
			t.Error("the results differ from those of a local run")
		}
	})

	t.Run("with more tasks than an array may have", func(t *testing.T) {
		l, onlyHere := newLab(t), newLab(t)
		args := []string{"run", "drugs", "--all-outcomes", "--grid", "1:10:2", "--format", "csv"}
		more := "sample,d,e\n"
		for i, sample := range l.ingestScreen().samples[:12] {
			more += fmt.Sprintf("%s,%d,%v\n", sample, i, math.Sqrt(float64(i-2)))
		}
		onlyHere.ingestScreen()
		for _, each := range []*lab{l, onlyHere} {
			each.do("ingest", "--name", "drugs", "--outcomes", each.write("more.csv", more))
		}
		out, err := l.process(append(args, "--executor", "slurm")...).Output()
		l.check(err)
		left, err := filepath.Glob(l.db + ".plan*")
		l.check(err)
		if strings.Count(string(out), "\n") != strings.Count(onlyHere.do(args...), "\n") || len(left) > 0 ||
			l.screenResults() != onlyHere.screenResults() || l.count("SELECT max(task) FROM v_tasks") != 4 {
			t.Errorf("it left %v, and printed:\n%s", left, out)
		}
	})

	t.Run("when sbatch refuses", func(t *testing.T) {
		l := newLab(t)
		l.ingestScreen()
		plan := filepath.Join(l.dir, "plan")
		message := l.failSaying(screenArgs("--executor", "slurm", "--plan", plan, "--slurm-args", "-p nowhere"),
			"invalid partition")
		l.runProgram("sh", "-c", l.suggested(message, "try again, with --slurm-args as needed"))
		if l.screenResults() != want {
			t.Error("the results differ from those of a local run")
		}
	})
}

func TestSlurmIsLookedForBeforeAnythingIsStored(t *testing.T) {
	l := newLab(t)
	l.ingestScreen()
	t.Setenv("PATH", l.dir)
	l.failSaying(screenArgs("--executor", "slurm"), "sbatch of Slurm is not on the PATH")
	if runs := l.count("SELECT count(*) FROM v_runs"); runs != 0 {
		t.Errorf("%d runs were stored", runs)
	}
}
