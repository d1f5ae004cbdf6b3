package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/dustin/go-humanize"

	"workbench/internal/db"
	"workbench/internal/record"
	"workbench/internal/sharedtest"
)

// The view, in the stock shell and in ours, must give what was computed, whether or not paths share their r.
func TestPathsReadBackAsComputed(t *testing.T) {
	l := newLab(t)
	l.ingestClinic("clinic", newClinic(4, 40, 8))
	l.analyse("clinic", []string{"--outcome", "y"})
	l.analyse("clinic", []string{"--outcome", "y", "--folds", "12"}) // Some folds have too few paths to share.
	l.analyse("clinic", asSurvival, withCovariates)
	if fits := l.count("SELECT count(*) FROM shared_r WHERE position = 0"); fits != 1+(1+4)+(1+5) {
		t.Errorf("%d fits share their r", fits)
	}
	store, err := db.Open(t.Context(), l.db)
	l.check(err)
	defer store.Close()
	for id := int64(1); id <= 3; id++ {
		if replay := rowsOf[struct {
			Largest *float64 `json:"largest_difference"`
		}](l, "replay", fmt.Sprint(id)); *replay[0].Largest != 0 {
			t.Errorf("run %d reads back with a difference of %g", id, *replay[0].Largest)
		}
		run, err := store.Run(t.Context(), id)
		l.check(err)
		results, err := store.Results(t.Context(), run)
		l.check(err)
		query := fmt.Sprintf("SELECT t, r, predicted, c, bound, admissible, selected FROM v_paths WHERE run_id = %d "+
			"ORDER BY evaluation DESC, sample, t", id)
		out, err := exec.CommandContext(t.Context(), sharedtest.Program(t, "sqlite3"), "-json", l.db, query).Output()
		l.check(err)
		var inShell []pathPoint
		l.check(json.Unmarshal(out, &inShell))
		l.wantPoints(inShell, results.Paths)
		l.wantPoints(rowsOf[pathPoint](l, "sql", query), results.Paths)
	}
}

type pathPoint struct {
	T, R, Predicted, C, Bound float64
	Admissible, Selected      int
}

func (l *lab) wantPoints(points []pathPoint, paths []record.Path) {
	l.Helper()
	size := len(paths[0].Fit)
	if len(points) != size*len(paths) {
		l.Fatalf("%d points for %d paths of %d", len(points), len(paths), size)
	}
	same := func(a, b float64) bool { return near(a, b, 1e-14*math.Abs(b)) }
	for i, p := range points {
		path, k := paths[i/size], i%size
		if !same(p.R, path.R[k]) || !same(p.Predicted, path.Intercept+path.Fit[k]) || !same(p.Bound, path.Bound(k, p.T)) ||
			!same(p.C, path.Correlation(k, p.T)) || (p.Admissible == 1) != path.Admissible[k] ||
			(p.Selected == 1) != (k == path.Selected) {
			l.Fatalf("point %d of %s, %s, is %+v", k, path.Evaluation, path.Sample, p)
		}
	}
}

func TestPathsOfOneOutcomeAreFoundByIndex(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	for _, query := range []string{
		"SELECT count(*) FROM v_paths JOIN v_runs USING (run_id) WHERE outcome = 'y'",
		"SELECT p.* FROM v_runs JOIN v_paths p USING (run_id) WHERE dataset = 'study' AND outcome = 'y' AND t = 1",
	} {
		inShell, err := l.shell("EXPLAIN QUERY PLAN " + query)
		l.check(err)
		for _, plan := range []string{inShell, l.do("sql", "EXPLAIN QUERY PLAN "+query, "--format", "csv")} {
			if !regexp.MustCompile(`SEARCH p USING .*INDEX .*\(run_id=\?\)`).MatchString(plan) ||
				strings.Contains(plan, "MATERIALIZE") {
				t.Errorf("%s:\n%s", query, plan)
			}
		}
	}
}

func TestAFollowUpStoresOnlyWhatChanged(t *testing.T) {
	l, s := newLab(t), smallStudy()
	l.ingest("study", s)
	cells := func() int { return l.count("SELECT count(*) FROM annotations") }
	followUp := func(sheet string, newCells int) {
		t.Helper()
		before := cells()
		l.do("ingest", "--name", "study", "--outcomes", l.write("more.csv", sheet), "--reason", "a follow-up")
		if cells()-before != newCells {
			t.Errorf("%q stored %d cells, want %d", sheet, cells()-before, newCells)
		}
	}
	followUp("sample,age\nS01,31\nS02,40\n", 2)
	followUp("sample,y\nS01,7\n", 24)
	followUp("sample,age,weight\nS01,32,70\n", 2+1)
	for query, want := range map[string]string{
		"SELECT group_concat(text) FROM v_annotations WHERE sample = 'S01' AND name = 'age'":         "31,31,32",
		"SELECT group_concat(value = 7) FROM v_annotations WHERE sample = 'S01' AND name = 'y'":      "0,0,1,1",
		"SELECT count(*), count(text) FROM v_annotations WHERE version = 4":                          "168|123",
		"SELECT count(*) FROM (SELECT DISTINCT sample, text FROM v_annotations WHERE name = 'site')": "24",
	} {
		if got, err := l.shell(query); err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", query, got, err, want)
		}
	}
	l.do("audit", "verify")
	l.check(l.exec(l.behindTriggers("kept_annotations")("UPDATE kept_annotations SET from_version = 1 WHERE name = 'y'")))
	l.failSaying([]string{"run", "study", "--outcome", "y"}, "dataset study@4")
}

func TestDiskIsEstimatedAndRefusedBeforehand(t *testing.T) {
	skipIfShort(t)
	for _, flags := range [][]string{{"--folds", "5", "--methods", "cv5"}, {"--scaling", "once"}} {
		l := newLab(t)
		l.ingest("study", newStudy(1, 150, 10))
		size := func() float64 {
			info, err := os.Stat(l.db)
			l.check(err)
			return float64(info.Size())
		}
		args, before := append([]string{"run", "study", "--outcome", "y", "--outcome", "half"}, flags...), size()
		t.Setenv("WORKBENCH_MAX_DISK_MB", "1")
		message := l.failSaying(args, "max_disk_mb allows only 1.0 MB", "with --paths none it needs only")
		l.failSaying(append(args, "--plan", filepath.Join(l.dir, "plan")), "of disk")
		if _, err := os.Stat(filepath.Join(l.dir, "plan")); err == nil || size() != before {
			t.Error("a refusal stored something")
		}
		t.Setenv("WORKBENCH_MAX_DISK_MB", "0")
		l.do(args...)
		estimate, err := humanize.ParseBytes(regexp.MustCompile(`about (.*?) of disk`).FindStringSubmatch(message)[1])
		l.check(err)
		if grown := size() - before; !near(float64(estimate)/grown, 1, 0.15) {
			t.Errorf("%v: estimated %d bytes, and took %.0f", flags, estimate, grown)
		}
	}
}

func TestLargeRunsAreToldOfPathsNone(t *testing.T) {
	l := newLab(t)
	l.ingest("study", newStudy(1, 150, 10))
	_, said, _ := l.try("run", "study", "--outcome", "y", "--grid", "1:1000:30000", "--plan",
		filepath.Join(l.dir, "plan"))
	if !strings.Contains(said, "With --paths none the database would grow by only") {
		t.Errorf("it said:\n%s", said)
	}
}

func TestPathsThatWereNotStoredAreRecomputed(t *testing.T) {
	l, c := newLab(t), newClinic(6, 60, 12)
	l.ingestClinic("clinic", c.part(0, 50))
	l.ingestClinic("new", c.part(50, 60))
	run := 0
	for _, kind := range [][]string{{"--outcome", "y", "--scaling", "once"}, append(asSurvival, withCovariates...)} {
		for _, paths := range []string{"all", "none"} {
			l.analyse("clinic", kind, []string{"--paths", paths})
			l.do("predict", fmt.Sprint(run+1), "new")
			run += 2
		}
		for sample, stored := range map[string]int{"S07": run - 3, "S55": run - 2} {
			with, without := fmt.Sprint(stored), fmt.Sprint(stored+2)
			l.samePredictions(stored, stored+2)
			path := func(run string) []pathPoint { return rowsOf[pathPoint](l, "report", "path", run, "--sample", sample) }
			if !slices.EqualFunc(path(with), path(without), func(a, b pathPoint) bool {
				return a.T == b.T && near(a.Predicted, b.Predicted, 1e-9) && near(a.R/b.R, 1, 1e-9) && a.Selected == b.Selected
			}) {
				t.Errorf("run %s has another path than run %s", without, with)
			}
			page := filepath.Join(l.dir, "page.html")
			l.do("report", "html", without, "--out", page)
			if !strings.Contains(l.do("report", "path", without, "--sample", sample), "recomputed") ||
				strings.Contains(l.do("report", "path", with, "--sample", sample), "recomputed") ||
				!strings.Contains(string(l.read(page)), "stored no paths") {
				t.Errorf("run %s does not say that its paths are recomputed, or run %s does", without, with)
			}
			l.do("explain", without, "--sample", sample)
			l.do("replay", without)
			l.do("export", "run", without, "--out", filepath.Join(l.dir, "run.zip"))
			if points := l.count("SELECT count(*) FROM v_paths WHERE run_id = " + without); points != 0 {
				t.Errorf("run %s stored %d points", without, points)
			}
		}
	}
}
