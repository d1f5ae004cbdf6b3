package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// screenResults is all that a screen computed, but for the times, as the program prints it.
func (l *lab) screenResults() string {
	var all string
	for _, view := range []string{
		"v_predictions", "v_paths", "v_measures", "v_blend", "v_warnings", "v_skipped_outcomes",
	} {
		all += l.do("sql", "SELECT * FROM "+view+" ORDER BY 1, 2, 3", "--format", "csv")
	}
	return all
}

// newPlannedLab has a screen of three tasks, none of them computed.
func newPlannedLab(t *testing.T) (l *lab, plan string) {
	l = newLab(t)
	l.ingestScreen()
	plan = filepath.Join(l.dir, "the plan")
	if tasks := rowsOf[struct{}](l, screenArgs("--plan", plan)...); len(tasks) != 3 {
		t.Fatalf("the plan has %d tasks", len(tasks))
	}
	return l, plan
}

func (l *lab) finishedRuns() int {
	return l.count("SELECT count(*) FROM v_runs WHERE status <> 'unfinished'")
}

func TestWorkersGiveTheResultsOfALocalRun(t *testing.T) {
	local := newLab(t)
	local.ingestScreen()
	local.do(screenArgs("--threads", "2")...)

	l, plan := newPlannedLab(t)
	l.failSaying([]string{"collect", plan}, "3 of 3 tasks missing: 0-2", "To compute one: workbench work '"+plan+"' 0")
	worker := newLab(t) // It has no database.
	t.Setenv("SLURM_CPUS_PER_TASK", "3")
	worker.do("work", plan, "1", "--threads", "8")
	l.failSaying([]string{"collect", plan}, "Stored 2 runs", "2 of 3 tasks missing: 0,2")
	if rows := rowsOf[screenRow](l, "report", "screen"); rows[0].Outcome != "b" || !near(rows[0].Q/rows[0].P, 6, 1e-12) {
		t.Errorf("a screen that is partly in should allow for all its outcomes: %+v", rows[0])
	}
	worker.do("work", plan, "0", "--threads", "1")
	worker.do("work", plan, "2", "--threads", "2")
	if out := l.do("collect", plan); !strings.Contains(out, "Expression predicts 3 of the 6 outcomes") {
		t.Errorf("collect printed:\n%s", out)
	}
	if l.screenResults() != local.screenResults() {
		t.Error("the results differ from those of a local run")
	}

	head := l.head()
	worker.do("work", plan, "1")
	l.do("collect", plan)
	host, err := os.Hostname()
	l.check(err)
	recorded := l.count(fmt.Sprintf(`SELECT count(*) FROM v_tasks t JOIN v_runs r USING (run_id, program_commit)
		WHERE t.host = '%s' AND threads = CASE task WHEN 0 THEN 1 WHEN 1 THEN 3 ELSE 2 END`, host))
	if _, err := os.Stat(worker.db); err == nil || l.head() != head || recorded != 6 {
		t.Errorf("a worker's database: %v; head %s, then %s; %d workers recorded", err, head, l.head(), recorded)
	}
	l.do("audit", "verify")
	l.do("replay", "3")
}

func TestEveryKindOfOutcomeCanBePlanned(t *testing.T) {
	l := newLab(t)
	l.ingestClinic("clinic", newClinic(2, 60, 12))
	for i, kind := range append(everyKind, []string{"--outcome", "y", "--group", "patient", "--transform", "log2"}) {
		plan := filepath.Join(l.dir, fmt.Sprint("plan", i))
		l.analyse("clinic", kind, withCovariates)
		l.analyse("clinic", kind, withCovariates, []string{"--plan", plan})
		l.do("work", plan, "0")
		l.do("collect", plan)
		l.samePredictions(2*i+1, 2*i+2)
	}
}

func TestCollectBelievesNothingUnchecked(t *testing.T) {
	l, plan := newPlannedLab(t)
	other, otherPlan := newPlannedLab(t)
	file := func(name string) string { return filepath.Join(plan, filepath.FromSlash(name)) }
	other.do("work", otherPlan, "0")
	l.do("work", plan, "1")
	ofTask1 := l.read(file("results/1"))
	l.check(os.Remove(file("results/1")))
	l.do("work", plan, "0")
	flipped := func(name string) []byte {
		content := l.read(file(name))
		content[len(content)/2] ^= 1
		return content
	}
	manifest := string(l.read(file("plan.json")))
	collect, work := []string{"collect", plan}, []string{"work", plan, "2"}
	for _, c := range []struct {
		name    string
		content []byte
		command []string
		want    string
	}{
		{"results/0", flipped("results/0"), collect, "damaged or cut short"},
		{"results/0", l.read(file("results/0"))[:30], collect, "damaged or cut short"},
		{"results/0", nil, collect, "not a file that this workbench wrote"},
		{"results/0", ofTask1, collect, "answers another task"},
		{"results/0", l.read(filepath.Join(otherPlan, "results", "0")), collect, "a task of another plan"},
		{"results/0", l.read(file("tasks/0")), collect, "holds something else"},
		{"tasks/0", l.read(file("tasks/1")), collect, "not the file that was planned"},
		{"plan.json", []byte(manifest[:100]), collect, "is damaged"},
		{"plan.json", []byte("{}"), collect, "is not workbench's"},
		{
			"plan.json", []byte(strings.Replace(manifest, `"sha256": "`, `"sha256": "0`, 1)), collect,
			"does not list the tasks",
		},
		{"plan.json", []byte(strings.Replace(manifest, "        1,", "        3,", 1)), collect, "does not list the tasks"},
		{"plan.json", l.read(filepath.Join(otherPlan, "plan.json")), collect, "made for " + other.db},
		{"plan.json", []byte(strings.Replace(manifest, `version": "`, `version": "9`, 1)), work, "use the same version"},
		{"values", flipped("values"), work, "values is damaged"},
		{"values", l.read(file("values"))[:100], work, "values is damaged"},
		{"features", flipped("features"), work, "features is damaged"},
		{"tasks/2", flipped("tasks/2"), work, "damaged or cut short"},
	} {
		sound := l.read(file(c.name))
		l.check(os.WriteFile(file(c.name), c.content, 0o600))
		l.failSaying(c.command, c.want)
		if _, err := os.Stat(file("results/2")); err == nil || l.finishedRuns() > 0 {
			t.Fatalf("%s (%s): something was stored", c.name, c.want)
		}
		l.check(os.WriteFile(file(c.name), sound, 0o600))
	}

	// A worker replaces a damaged result.
	l.check(os.WriteFile(file("results/0"), flipped("results/0"), 0o600))
	l.do("work", plan, "0")
	l.failSaying(collect, "Stored 3 runs")
	l.failSaying([]string{"work", plan, "3"}, "numbered 0 to 2")
	l.failSaying([]string{"work", l.dir, "0"}, "holds no plan")
	l.failSaying(screenArgs("--plan", plan), "is not empty")
	l.failSaying(screenArgs("--plan", filepath.Join(l.dir, "no", "such")), "cannot make the plan's folder")
	if runs := l.count("SELECT count(*) FROM v_runs"); runs != 6 {
		t.Errorf("a refused plan left runs: there are %d", runs)
	}
}

func TestCollectRemarksOnWhatChangedSincePlanning(t *testing.T) {
	l, plan := newPlannedLab(t)
	l.do("work", plan, "0")
	l.do("work", plan, "1")
	l.do("exclude", "drugs", "S01", "--reason", "withdrew consent") // The samples of task 1 lack it.
	l.do("retract", "5", "--reason", "not wanted")                  // It is the whole of task 2.
	stdout, stderr, status := l.try("collect", plan)
	if status != exitDone || !strings.Contains(stderr, "excluded since they were planned (S01)") ||
		!strings.Contains(stdout, "since excluded: S01 (withdrew consent)") {
		t.Errorf("status %d:\n%s%s", status, stdout, stderr)
	}
	if warned := l.count("SELECT sum(run_id) FROM v_warnings WHERE topic = 'excluded since planning'"); warned != 1+2+6 {
		t.Errorf("the numbers of the runs with the warning add up to %d", warned)
	}
}

func TestTwoCollectsAtOnceStoreNothingTwice(t *testing.T) {
	l, plan := newPlannedLab(t)
	for task := range 3 {
		l.do("work", plan, fmt.Sprint(task))
	}
	first, second := l.process("collect", plan), l.process("collect", plan)
	l.check(first.Start())
	l.check(second.Run())
	l.check(first.Wait())
	if endings := l.count("SELECT count(*) FROM v_audit WHERE action = 'run-done'"); endings != 6 {
		t.Errorf("%d runs were ended", endings)
	}
}

func TestAPlanIsNoMoreOpenThanItsDatabase(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("has no such modes")
	}
	l := newLab(t)
	l.ingestScreen()
	l.check(os.Chmod(l.db, 0o600))
	plan := filepath.Join(l.dir, "plan")
	l.do(screenArgs("--plan", plan)...)
	l.do("work", plan, "0")
	l.check(filepath.Walk(plan, func(name string, info fs.FileInfo, err error) error {
		if err == nil && info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s has the mode %v", name, info.Mode())
		}
		return err
	}))
}
