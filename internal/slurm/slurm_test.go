package slurm

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"workbench/internal/slurm/slurmtest"
)

func TestOptionsAreSplitButNotExpanded(t *testing.T) {
	for text, want := range map[string]int{
		"": 1, "-c 8": 8, "-c12 -p x": 12, "-c 2 --cpus-per-task=4": 4, "--comment=-c9": 1,
	} {
		if options, err := ParseOptions(text); err != nil || options.CPUs(1) != want {
			t.Errorf("%q asks for %d CPUs, %v", text, options.CPUs(1), err)
		}
	}
	options, err := ParseOptions(`-p short --comment="a $HOME; *" --array=%20 '--mem-per-cpu=2G'`)
	want := []string{"-p", "short", "--comment=a $HOME; *", "--mem-per-cpu=2G"}
	if err != nil || !slices.Equal(options.words, want) {
		t.Fatalf("got %q, %v", options.words, err)
	}
	args := Array{Elements: []Element{{Index: 0}, {Index: 1}, {Index: 4}}, Seconds: 61, Options: options}.arguments()
	if !slices.Contains(args, "--array=0-1,4%20") || !slices.Contains(args, "--time=2") ||
		slices.Contains(args, "--mem=1M") {
		t.Errorf("the arguments are %q", args)
	}
	for text, want := range map[string]string{
		"--array=1-3": "leave it out", "-o x": "leave it out", "--wrap ls": "leave it out", "-W": "leave it out",
		"short": "not an option", "--time=5 job.sh": "not an option", `--comment="a`: "close every quote",
	} {
		if _, err := ParseOptions(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestTasksAreDealtWithinTheLimits(t *testing.T) {
	for _, c := range []struct {
		configuration string
		tasks         []int
		want          []Element
	}{
		{"", []int{2, 1000}, []Element{{2, []int{2}}, {1000, []int{1000}}}},
		{"", []int{2, 1001}, []Element{{0, []int{2}}, {1, []int{1001}}}},
		{"MaxArraySize            = 2\n", []int{0, 1, 2}, []Element{{0, []int{0, 2}}, {1, []int{1}}}},
		{"MaxArraySize = 9\nSchedulerParameters = defer,max_array_tasks=1\n", []int{3, 4}, []Element{{0, []int{3, 4}}}},
	} {
		if got := parseLimits(c.configuration).Deal(c.tasks); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%q, %v: got %v", c.configuration, c.tasks, got)
		}
	}
}

func TestStatesAreRead(t *testing.T) {
	got := parseStates("CLUSTER: big\n0|TIMEOUT\n1|COMPLETING\n3-4,7%2|CANCELLED\n")
	want := map[int]State{0: Timeout, 1: "COMPLETING", 3: "CANCELLED", 4: "CANCELLED", 7: "CANCELLED"}
	if !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	if !got[0].IsOver() || got[1].IsOver() || !got[2].IsOver() || got[1].Describe() != "is completing" {
		t.Error("only the element that is completing may still do something")
	}
}

func TestAForgottenJobIsJudgedByItsLog(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log")
	for text, want := range map[string]State{
		"slurmstepd: error: *** JOB 7 ON node CANCELLED AT 2026-03-01T10:00:00 DUE TO TIME LIMIT ***": Timeout,
		"slurmstepd: error: *** JOB 7 ON node CANCELLED AT 2026-03-01T10:00:00 ***":                   "CANCELLED",
		"error: something else": "",
	} {
		if err := os.WriteFile(log, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := State("").OrFromLog(log); got != want || Pending.OrFromLog(log) != Pending {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

func TestARealArrayGetsItsTextUnchanged(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Slurm")
	}
	cluster := slurmtest.Start(t, 2)
	folder := filepath.Join(t.TempDir(), `it's 100%j $HOME "a"; *`)
	program := filepath.Join(folder, "a program")
	if err := os.MkdirAll(filepath.Join(folder, "logs"), 0o700); err != nil {
		t.Fatal(err)
	}
	script := "#!/bin/sh\nprintf '%s|' \"$@\" \"$SLURM_CPUS_PER_TASK\"\n[ \"$3\" != 0 ]\n"
	if err := os.WriteFile(program, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	options, _ := ParseOptions(`--comment='$(id) *' -c 2`)
	job, err := Submit(t.Context(), Array{
		Program: program, Folder: folder, Logs: filepath.Join(folder, "logs"),
		Elements: SiteLimits(t.Context()).Deal([]int{0, 1, 2}),
		CPUs:     1, Seconds: 60, Bytes: 1e8, Options: options,
	})
	if err != nil {
		t.Fatal(err)
	}
	cluster.Await("one element to fail and one to succeed", func() bool {
		states, err := job.States(t.Context())
		return err == nil && maps.Equal(states, map[int]State{0: "FAILED", 1: Completed})
	})
	log, err := os.ReadFile(filepath.Join(folder, "logs", job.LogName(0)))
	if want := fmt.Sprintf("work|%[1]s|0|2|work|%[1]s|2|2|", folder); err != nil || string(log) != want {
		t.Errorf("the log holds %q, %v; want %q", log, err, want)
	}
	if got := cluster.Run("squeue", "--noheader", "--states=CD", "--format=%k"); got != "$(id) *" {
		t.Errorf("the comment is %q", got)
	}
	if states, err := (Job{ID: job.ID + 100}).States(t.Context()); err != nil || len(states) > 0 {
		t.Errorf("a job that Slurm does not know has the states %v, %v", states, err)
	}
}

// BenchmarkEmptyTask measures what an idle Slurm adds to each task, by running empty ones in a row.
func BenchmarkEmptyTask(b *testing.B) {
	const tasks = 20
	cluster, folder := slurmtest.Start(b, tasks), b.TempDir()
	numbers := make([]int, tasks)
	for i := range numbers {
		numbers[i] = i
	}
	for b.Loop() {
		_, err := Submit(b.Context(), Array{
			Program: "/bin/true", Folder: folder, Logs: folder, Elements: SiteLimits(b.Context()).Deal(numbers),
			CPUs: 2, Seconds: 60, Bytes: 1e8,
		})
		if err != nil {
			b.Fatal(err)
		}
		cluster.Await("an empty queue", func() bool { return cluster.Run("squeue", "--noheader") == "" })
	}
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N*tasks), "s/task")
}
