package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestAnExcludedSampleIsInNoLaterRun(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	l.analyse("study", []string{"--outcome", "y"})
	if out := l.do("exclude", "study", "S03", "S24", "--reason", "withdrew consent"); !strings.Contains(out, "1 earlier run") {
		t.Errorf("exclude printed %s", out)
	}
	if _, message, status := l.try("predict", "1"); status != exitFailed || !strings.Contains(message, "since excluded (S03)") {
		t.Errorf("predicting from a run that learnt from S03: exit status %d, %s", status, message)
	}
	if out := l.do("report", "loo", "1"); !strings.Contains(out, "S03") {
		t.Errorf("the older run does not say that it used S03:\n%s", out)
	}
	l.do("ingest", "--name", "study", "--outcomes", l.write("more.csv", "sample,z\nS01,1\n"))
	l.analyse("study", []string{"--outcome", "y"})
	l.do("predict", "2")
	l.do("predict", "2", "study@1")
	l.do("simulate", "--design", "study", "--replicates", "2", "--tests", "2")
	for query, want := range map[string]int{
		"v_predictions WHERE run_id > 1 AND sample IN ('S03', 'S24')":       0,
		"v_predictions WHERE run_id = 3 AND sample = 'S23'":                 4,
		"v_exclusions WHERE run_id > 1 AND reason LIKE '%withdrew consent'": 4 * 2,
		"v_runs WHERE kind = 'simulation' AND n_samples = 22":               1,
		"v_audit WHERE (action, reason) = ('exclude', 'withdrew consent')":  1,
	} {
		if got := l.count("SELECT count(*) FROM " + query); got != want {
			t.Errorf("%s: %d rows, want %d", query, got, want)
		}
	}

	l.do("exclude", "study", "S03", "S24", "--undo", "--reason", "consent renewed")
	l.analyse("study", []string{"--outcome", "y"})
	l.samePredictions(1, 6)
	for run := range 5 {
		l.do("replay", fmt.Sprint(run+1))
	}
	l.do("audit", "verify")
}

func TestExcludeRefusesWhatWouldChangeNothing(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	l.do("exclude", "study", "S01", "--reason", "failed")
	for args, want := range map[string]string{
		"study S02 S99": `unknown sample "S99"`, "study S01 S02": "already excluded", "study S02 --undo": "not excluded",
		"study@1 S02": "every version",
	} {
		_, message, status := l.try(append([]string{"exclude", "--reason", "why"}, strings.Fields(args)...)...)
		if status != exitFailed || !strings.Contains(message, want) {
			t.Errorf("%s: exit status %d, %s", args, status, message)
		}
	}
	if excluded := l.count("SELECT count(*) FROM v_excluded_samples"); excluded != 1 {
		t.Errorf("%d samples are excluded", excluded)
	}
}
