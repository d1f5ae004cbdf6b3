package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"workbench/internal/db"
	"workbench/internal/sharedtest"
)

// screenRow is a row of `report screen`. NULL is 0.
type screenRow struct {
	RunID                    int `json:"run_id"`
	Samples                  int `json:"n_samples"`
	Outcome, Method          string
	Baseline, Status, Reason string
	Gain, Lower, Upper, P, Q float64
	Found                    int
}

// ingestScreen stores a study of 40 samples as "drugs". Expression predicts a, b and c, and not the three called
// noise. The outcomes have three sets of samples between them, and flat cannot be analysed.
func (l *lab) ingestScreen() study {
	l.Helper()
	s, random := newStudy(3, 40, 30), rand.New(rand.NewPCG(3, 3))
	sheet := "sample,a,noise1,b,flat,noise2,c,noise3\n"
	for i, sample := range s.samples {
		b, c := s.y[i]/100+0.03*random.NormFloat64(), 8*random.NormFloat64()-s.y[i]
		noise2, noise3 := random.NormFloat64(), random.ExpFloat64()
		if i < 3 {
			b, noise2 = math.NaN(), math.NaN()
		}
		if i > 34 {
			c = math.NaN()
		}
		sheet += fmt.Sprintf("%s,%v,%v,%v,1,%v,%v,%v\n", sample, s.y[i], random.NormFloat64(), b, noise2, c, noise3*noise3)
	}
	l.do("ingest", l.write("drugs.tsv", s.matrix()), "--outcomes", l.write("drugs.csv", sheet), "--name", "drugs")
	return s
}

func screenArgs(more ...string) []string {
	return append([]string{"run", "drugs", "--all-outcomes", "--folds", "5", "--grid", "0.01:1000:12"}, more...)
}

// failSaying runs a command that must fail with all the given words.
func (l *lab) failSaying(args []string, words ...string) string {
	l.Helper()
	_, stderr, status := l.try(args...)
	for _, word := range words {
		if status != exitFailed || !strings.Contains(strings.Join(strings.Fields(stderr), " "), word) {
			l.Fatalf("%v: want status 1 and %q, got %d:\n%s", args, word, status, stderr)
		}
	}
	return stderr
}

// pairedGain works out a run's row from its stored predictions, by the textbook's paired t test.
func (l *lab) pairedGain(run int) screenRow {
	var blend, mean []prediction
	for _, p := range rowsOf[prediction](l, "sql", fmt.Sprintf(
		"SELECT * FROM v_predictions WHERE run_id = %d AND evaluation = 'kfold' ORDER BY sample", run)) {
		switch p.Method {
		case "blend":
			blend = append(blend, p)
		case "mean":
			mean = append(mean, p)
		}
	}
	var own, ofMean, ofMedian []float64
	for i, p := range blend {
		var training []float64
		for _, other := range blend {
			if *other.Fold != *p.Fold {
				training = append(training, other.Observed)
			}
		}
		slices.Sort(training)
		median := (training[(len(training)-1)/2] + training[len(training)/2]) / 2
		own, ofMean = append(own, math.Abs(p.Observed-p.Predicted)), append(ofMean, math.Abs(p.Observed-mean[i].Predicted))
		ofMedian = append(ofMedian, math.Abs(p.Observed-median))
	}
	want, baseline := screenRow{Baseline: "mean", Samples: len(own)}, ofMean
	if stat.Mean(ofMedian, nil) < stat.Mean(ofMean, nil) {
		want.Baseline, baseline = "median", ofMedian
	}
	gains := make([]float64, len(own))
	for i := range gains {
		gains[i] = (baseline[i] - own[i]) / stat.Mean(baseline, nil)
	}
	t := distuv.StudentsT{Sigma: stat.StdDev(gains, nil) / math.Sqrt(float64(len(gains))), Nu: float64(len(gains) - 1)}
	want.Gain = stat.Mean(gains, nil)
	want.Lower, want.Upper, want.P = want.Gain+t.Quantile(0.025), min(want.Gain+t.Quantile(0.975), 1), t.CDF(-want.Gain)
	return want
}

func TestScreenIsRankedByPairedLosses(t *testing.T) {
	l := newLab(t)
	l.ingestScreen()
	out := l.do(screenArgs()...)
	if !strings.Contains(out, "Expression predicts 3 of the 6 outcomes") ||
		!strings.Contains(out, `outcome "flat" is constant`) {
		t.Errorf("the run printed:\n%s", out)
	}
	l.do("run", "drugs", "--outcome", "a", "--grid", "1:1:1") // A later single run is not the newest screen.
	rows := rowsOf[screenRow](l, "report", "screen")
	last := rows[len(rows)-1]
	if len(rows) != 7 || last.Outcome != "flat" || last.Status != "skipped" || last.Reason == "" {
		t.Fatalf("got %+v", rows)
	}
	ranked, baselines := rows[:6], map[string]bool{}
	for i, got := range ranked {
		want := l.pairedGain(got.RunID)
		want.Q, baselines[got.Baseline] = 1, true
		for j := i; j < len(ranked); j++ {
			want.Q = min(want.Q, ranked[j].P*6/float64(j+1))
		}
		if got.Method != "blend" || got.Baseline != want.Baseline || got.Samples != want.Samples ||
			!near(got.Gain, want.Gain, 1e-12) ||
			!near(got.Lower, want.Lower, 1e-9) || !near(got.Upper, want.Upper, 1e-9) || !near(got.P/want.P, 1, 1e-6) ||
			!near(got.Q/want.Q, 1, 1e-12) {
			t.Errorf("got %+v, want %+v", got, want)
		}
		if i > 0 && got.P < ranked[i-1].P || (got.Found == 1) == strings.HasPrefix(got.Outcome, "noise") {
			t.Errorf("%s is out of place: %+v", got.Outcome, got)
		}
	}
	if len(baselines) != 2 {
		t.Errorf("the test should meet both baselines, and met %v", baselines)
	}

	// Retracting a poor run lowers no other's q.
	l.do("retract", fmt.Sprint(ranked[5].RunID), "--reason", "unwelcome")
	after := rowsOf[screenRow](l, "report", "screen", "2")
	if after[0].Q != ranked[0].Q || after[5].Reason != "retracted: unwelcome" {
		t.Errorf("after a retraction: %+v", after)
	}
}

func TestScreenPageKeepsNamesAsText(t *testing.T) {
	l, s := newLab(t), smallStudy()
	sheet := strings.Replace(s.outcomes(), "y,half,flat", "y,<i>half</i>,<script>flat", 1)
	l.do("ingest", l.write("x.tsv", s.matrix()), "--outcomes", l.write("y.csv", sheet))
	l.do("run", "x", "--all-outcomes", "--grid", "0.1:100:5")
	file := filepath.Join(l.dir, "screen.html")
	l.do("report", "screen", "--out", file)
	page := string(l.read(file))
	if strings.Contains(page, "<i>") || strings.Contains(page, "<script") || strings.Count(page, "&lt;i&gt;half") < 2 ||
		!strings.Contains(page, "&lt;script&gt;flat") || !strings.Contains(page, "<svg") ||
		!strings.Contains(page, l.head()) {
		t.Errorf("the page is:\n%s", page)
	}
	l.do("report", "screen", "--out", filepath.Join(l.dir, "screen.pdf"))
	if !strings.HasPrefix(string(l.read(filepath.Join(l.dir, "screen.pdf"))), "%PDF") {
		t.Error("the figure is no PDF")
	}
}

func TestOneOutcomeDoesNotStopTheRest(t *testing.T) {
	l, s := newLab(t), newStudy(2, 20, 10)
	sheet := "sample,y,vast,flat,minus\n"
	for i, sample := range s.samples {
		sheet += fmt.Sprintf("%s,%v,%ve305,1,%v\n", sample, s.y[i], s.y[i], -s.y[i])
	}
	l.do("ingest", l.write("x.tsv", s.matrix()), "--outcomes", l.write("y.csv", sheet))
	l.failSaying([]string{"run", "x", "--outcome", "flat"}, "is constant")
	l.failSaying([]string{"run", "x", "--outcome", "y", "--outcome", "typo"}, "unknown outcome")
	if runs := l.count("SELECT count(*) FROM v_runs"); runs != 0 {
		t.Fatalf("refusals stored %d runs", runs)
	}
	l.failSaying([]string{"run", "x", "--outcome", "y", "--outcome", "vast", "--outcome", "flat", "--outcome", "minus"},
		"no results for 2 of the 4 outcomes")
	var got []string
	for _, row := range rowsOf[screenRow](l, "report", "screen") {
		got = append(got, fmt.Sprintf("%s %s %t", row.Outcome, row.Status, row.Reason != ""))
	}
	slices.Sort(got)
	want := []string{"flat skipped true", "minus done false", "vast skipped true", "y done false"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	l.do("run", "x", "--outcome", "y")
	l.samePredictions(1, 3)
}

// A release of format 1 stored no screens, which is imitated here by taking them away.
func TestScreensAreFoundInAnOldLog(t *testing.T) {
	l := newLab(t)
	l.ingestScreen()
	for range 2 {
		l.do("run", "drugs", "--outcome", "a", "--outcome", "b", "--outcome", "noise1", "--grid", "1:10:2")
		l.do("run", "drugs", "--outcome", "c", "--grid", "1:10:2")
	}
	screens := func() []int64 {
		store, err := db.Open(t.Context(), l.db)
		l.check(err)
		defer store.Close()
		runs, err := store.Runs(t.Context(), db.RunFilter{})
		l.check(err)
		var ids []int64
		for _, run := range runs {
			ids = append(ids, run.ScreenID)
		}
		return ids
	}
	stored := screens()
	l.check(l.exec(l.behindTriggers("screen_runs")("DELETE FROM screen_runs")))
	if want := []int64{1, 1, 1, 0, 5, 5, 5, 0}; !slices.Equal(stored, want) || !slices.Equal(screens(), want) {
		t.Errorf("stored %v, and inferred %v", stored, screens())
	}
	l.failSaying([]string{"report", "screen", "1"}, "table screen_runs was altered")
}

func TestPredictTakesAWholeScreen(t *testing.T) {
	l := newLab(t)
	l.ingestScreen()
	l.do(screenArgs()...)
	type row struct {
		RunID           int `json:"run_id"`
		Outcome, Sample string
		Predicted       float64
	}
	rows := rowsOf[row](l, "predict", "4", "--screen")
	if len(rows) != 3+3+5 || rows[0].Outcome != "b" || rows[10].Sample != "S40" {
		t.Errorf("the samples that lack an outcome got %+v", rows)
	}
	if skipped := l.count("SELECT count(*) FROM v_skipped_outcomes WHERE screen_id = 7"); skipped != 3 {
		t.Errorf("%d outcomes are stored as having no one to predict", skipped)
	}

	fresh := newStudy(3, 70, 30)
	fresh = study{fresh.samples[40:], fresh.features, fresh.x[40:], fresh.y[40:]}
	sheet := strings.Replace(fresh.outcomes(), ",y,", ",a,", 1)
	l.do("ingest", l.write("new.tsv", fresh.matrix()), "--outcomes", l.write("new.csv", sheet), "--name", "new")
	if rows := rowsOf[row](l, "predict", "1", "new", "--screen", "--align"); len(rows) != 6*30 {
		t.Fatalf("got %d rows", len(rows))
	}
	for parent := 1; parent <= 6; parent++ {
		l.do("predict", fmt.Sprint(parent), "new", "--align")
		l.samePredictions(9+parent, 15+parent)
	}
	first := rowsOf[screenRow](l, "report", "screen", "10")[0]
	if first.Outcome != "a" || first.Found != 1 || first.Q != first.P {
		t.Errorf("the one outcome that is known in the new cohort is ranked as %+v", first)
	}
}

func TestDrugScreenIsRankedAndSmall(t *testing.T) {
	skipIfShort(t)
	outcomes := sharedtest.Path(t, "data", "cohorts", "gdsc2", "outcomes.tsv")
	found := func(outcomes string) (count int) {
		l := newLab(t)
		l.do("ingest", sharedtest.Path(t, "data", "cohorts", "gdsc2", "expression.tsv.gz"), "--outcomes", outcomes,
			"--name", "gdsc2")
		l.do("run", "gdsc2", "--all-outcomes", "--folds", "5", "--methods", "cv5", "--paths", "none")
		rows := rowsOf[screenRow](l, "report", "screen")
		info, err := os.Stat(l.db)
		l.check(err)
		if len(rows) != 198 || info.Size() > 100e6 {
			t.Errorf("%d outcomes, in %d bytes", len(rows), info.Size())
		}
		if said := strings.Count(l.do("report", "screen"), " of the 198 outcomes"); said != 2 {
			t.Errorf("the verdict is said %d times, want it before and after so long a table", said)
		}
		for _, row := range rows {
			if row.Status == "done" && row.Q < 0.05 {
				count++
			}
		}
		return count
	}
	if count := found(outcomes); count < 50 {
		t.Errorf("only %d drugs are found", count)
	}

	l := newLab(t)
	lines := strings.Split(strings.TrimSpace(string(l.read(outcomes))), "\n")
	shuffled := lines[0] + "\n"
	for i, other := range rand.New(rand.NewPCG(1, 1)).Perm(len(lines) - 1) {
		sample, _, _ := strings.Cut(lines[1+i], "\t")
		_, values, _ := strings.Cut(lines[1+other], "\t")
		shuffled += sample + "\t" + values + "\n"
	}
	if count := found(l.write("shuffled.tsv", shuffled)); count > 0 {
		t.Errorf("%d shuffled outcomes are found", count)
	}
}
