package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// A sample's outcome sets its stratum, so the changes here keep each in its class, and so in its fold.
func TestAHeldOutOutcomeNeverReachesItsOwnPrediction(t *testing.T) {
	for _, c := range []struct {
		flags         []string
		column, value string
	}{{asNumber, "y", "500"}, {asSurvival, "months", "0.01"}} {
		l, study := newLab(t), newClinic(1, 60, 30)
		l.ingestClinic("before", study)
		study.set(7, c.column, c.value)
		l.ingestClinic("after", study)
		l.analyse("before", c.flags, withCovariates)
		l.analyse("after", c.flags, withCovariates)
		before, after := l.predictions(1), l.predictions(2)
		fold := *before["kfold pav "+study.samples[7]].Fold
		for key, p := range before {
			if p.Evaluation != "kfold" || p.Method == "mean" {
				continue
			}
			if unchanged := p.Predicted == after[key].Predicted; unchanged != (*p.Fold == fold) {
				t.Errorf("%s in fold %d went from %v to %v, after a change in fold %d", key, *p.Fold, p.Predicted, after[key].Predicted, fold)
			}
		}
	}
}

// Holding a fold out is predicting it from a run on the others. Only pav needs no inner folds, which that run would deal anew.
func TestAFoldIsPredictedAsNewPatientsWouldBe(t *testing.T) {
	l, study := newLab(t), newClinic(2, 50, 30)
	l.ingestClinic("all", study)
	l.analyse("all", asNumber, withCovariates)
	heldOut := l.predictions(1)
	for i, sample := range study.samples {
		if *heldOut["kfold pav "+sample].Fold == 0 {
			study.set(i, "y", "NA")
		}
	}
	l.ingestClinic("rest", study)
	l.analyse("rest", asNumber, withCovariates)
	l.do("predict", "2")
	compared := 0
	for _, p := range l.predictions(3) {
		if slices.Contains([]string{"pav", "clinical", "mean"}, p.Method) {
			compared++
			if want := heldOut["kfold "+p.Method+" "+p.Sample].Predicted; !near(p.Predicted, want, 1e-9) {
				t.Errorf("%s: %v, and held out %v", p.key(), p.Predicted, want)
			}
		}
	}
	if compared != 3*10 {
		t.Errorf("compared %d predictions", compared)
	}
}

func TestEveryKindPredictsExplainsAndReplays(t *testing.T) {
	for _, kind := range everyKind {
		l, study := newLab(t), newClinic(3, 80, 25)
		l.ingestClinic("train", study.part(0, 60))
		l.ingestClinic("new", study.part(60, 80))
		l.analyse("train", kind, withCovariates, []string{"--group", "patient"})
		l.do("predict", "1", "new")
		isNumber := slices.Equal(kind, asNumber)
		for _, p := range l.predictions(2) {
			if hasInterval := p.Lower != p.Upper; hasInterval != isNumber || !isNumber && !(p.Predicted > 0 && p.Predicted < 1) {
				t.Errorf("%v: %+v", kind, p)
			}
		}
		if measured := l.count("SELECT count(DISTINCT method) FROM v_measures WHERE run_id = 2 AND lower < upper"); measured != 5 {
			t.Errorf("%v: %d methods were measured on the new patients", kind, measured)
		}
		for _, method := range []string{"pav", "cv5", "blend", "clinical"} {
			l.checkExplanation("1", "S04", method)
			l.checkExplanation("2", "S70", method)
		}
		l.do("replay", "1")
		l.do("replay", "2")
		l.do("audit", "verify")
	}
}

// checkExplanation adds up what explain prints. Blend's views add up where its slopes do not.
func (l *lab) checkExplanation(run, sample, method string) {
	l.Helper()
	var predicted, sum, shares, features float64
	var link string
	for _, row := range rowsOf[struct {
		Section, Link, Feature               string
		Predicted, Value, Coefficient, Share float64
		Contribution                         float64
	}](l, "explain", run, "--sample", sample, "--method", method, "--all") {
		predicted, link = predicted+row.Predicted, link+row.Link
		sum, shares = sum+row.Value*row.Coefficient, shares+row.Share
		if row.Section == "features" && row.Feature != "(intercept)" {
			features += row.Contribution
		}
	}
	linear := map[string]float64{
		"identity": predicted, "logit": math.Log(predicted / (1 - predicted)), "cloglog": math.Log(-math.Log(1 - predicted)),
	}[link]
	if method != "blend" && !near(sum, linear, 1e-8) {
		l.Errorf("%s of %s in run %s: the terms add up to %v, want %v", method, sample, run, sum, linear)
	}
	if (shares != 0) != (method == "blend" && features != 0) {
		l.Errorf("%s of %s in run %s: the views add %v and the features %v", method, sample, run, shares, features)
	}
}

func TestViewsOfAClinicalRun(t *testing.T) {
	l := newLab(t)
	l.ingestClinic("study", newClinic(4, 60, 20))
	l.analyse("study", asYesNo, []string{"--note", "planned"})
	l.analyse("study", asSurvival[:4], withCovariates)
	l.analyse("study", []string{"--outcome", "y", "--methods", "blend", "--group", "patient"})
	for _, c := range []struct {
		query string
		want  int
	}{
		{"v_runs WHERE (run_id, outcome_kind, note) = (1, 'yes/no', 'planned') AND horizon IS NULL", 1},
		{"v_runs WHERE outcome_kind = 'number' AND run_id = 3", 1},
		{`v_runs WHERE outcome_kind = 'survival' AND horizon = (SELECT avg(time) FROM (
			SELECT time, row_number() OVER (ORDER BY time) AS place, count(*) OVER () AS n FROM v_predictions
			WHERE run_id = 2 AND evaluation = 'kfold' AND method = 'pav' AND observed) WHERE place IN ((n + 1) / 2, n / 2 + 1))`, 1},
		{"v_predictions WHERE (fold IS NOT NULL) <> (evaluation = 'kfold')", 0},
		{"v_predictions WHERE (time IS NOT NULL) <> (run_id = 2) OR (abs_error IS NULL) <> (run_id = 2)", 0},
		{"v_predictions WHERE (t IS NULL) <> (method IN ('blend', 'clinical', 'mean'))", 0},
		{"(SELECT DISTINCT fold FROM v_predictions WHERE run_id = 2 AND evaluation = 'kfold')", 10},
		{"v_comparison WHERE run_id = 2 AND evaluation = 'kfold' AND mean_abs_error IS NULL", 5},
		{`v_measures JOIN (SELECT run_id, evaluation, method, avg(abs_error * abs_error) AS mean FROM v_predictions GROUP BY 1, 2, 3)
			USING (run_id, evaluation, method) WHERE measure = 'brier' AND abs(value - mean) < 1e-12 AND lower < value AND value < upper`, 2 * 4},
		{"v_measures WHERE method = 'mean' AND measure IN ('auc', 'c_index')", 0},
		{"(SELECT sum(weight) AS total FROM v_blend GROUP BY run_id, evaluation, fold) WHERE abs(total - 1) < 1e-9", 6 + 11 + 31},
		{"(SELECT DISTINCT group_id FROM v_blend WHERE evaluation = 'loo')", 30},
	} {
		if got := l.count("SELECT count(*) FROM " + c.query); got != c.want {
			t.Errorf("%s: %d rows, want %d", c.query, got, c.want)
		}
	}
}

func TestOutcomesRunTogetherAsTheyDoAlone(t *testing.T) {
	l := newLab(t)
	l.ingestClinic("study", newClinic(5, 40, 20))
	covariates := []string{"--covariates", "sex", "--folds", "4"}
	l.analyse("study", []string{"--outcome", "y", "--outcome", "months"}, covariates)
	l.analyse("study", []string{"--outcome", "months"}, covariates)
	alone := l.predictions(3)
	for key, p := range l.predictions(2) {
		if p.Predicted != alone[key].Predicted {
			t.Errorf("%s: %v together, %v alone", key, p.Predicted, alone[key].Predicted)
		}
	}
}

func TestClinicalRefusalsStoreNothing(t *testing.T) {
	l, study := newLab(t), newClinic(6, 40, 10)
	l.ingestClinic("study", study)
	extra := "sample,days,vital,few,negative,coded\n"
	for i, sample := range study.samples {
		months := l.number(study.get(i, "months"))
		extra += fmt.Sprintf("%s,%.0f,%s,%v,%v,%v\n", sample, 30.4*months, map[string]string{"0": "alive", "1": "dead"}[study.get(i, "died")],
			i < 4, months-0.5*float64(i), 1+i%2)
	}
	l.do("ingest", "--name", "study", "--outcomes", l.write("extra.csv", extra))
	for flags, want := range map[string]string{
		"response":                                 `--positive: "`,
		"response --positive fine":                 `no sample has "fine"`,
		"few --positive true":                      "at least 5 of each",
		"response --positive good --folds 30":      "in the rarer class",
		"response --positive good --folds loo":     "no leave-one-out",
		"negative --event died":                    "is negative",
		"months --event coded":                     "say with --positive",
		"months --event months":                    "both the time and the event",
		"months --event died --horizon 0":          "no event comes by",
		"months --event died --horizon 1000":       "nobody is followed past",
		"months --event died --covariates days":    `"days" is the outcome itself`,
		"months --event died --covariates vital":   `"vital" is the outcome itself`,
		"y --covariates Y":                         `"y" is the outcome itself`,
		"y --covariates patient":                   "patient has 20 levels",
		"y --covariates age,sexx":                  `unknown covariate "sexx"`,
		"y --covariates age --categorical stage":   "add it to --covariates",
		"y --methods clinical":                     "name them with --covariates",
		"y --folds 5 --methods loocv":              "loocv belongs to the paper's",
		"y --covariates age --methods fridge":      "cannot go with --covariates",
		"months --event died --methods pav-ridge":  "cannot go with --event",
		"response --positive good --scaling once":  "--scaling once belongs to the paper's",
		"y --methods blend --preprocess paper":     "cannot go with the method blend",
		"y --folds 2 --group sex":                  "form only 2 groups",
		"y --where sex=f --where age>78 --folds 2": "not left out",
	} {
		args := append([]string{"run", "study", "--outcome"}, strings.Fields(flags)...)
		if _, message, status := l.try(args...); status != exitFailed || !strings.Contains(message, want) {
			t.Errorf("%s: exit status %d and %q, want %q", flags, status, message, want)
		}
	}
	if runs := l.count("SELECT count(*) FROM v_runs"); runs != 0 {
		t.Errorf("%d runs were stored", runs)
	}
}

func TestANumberThatLooksClinicalNamesTheFlag(t *testing.T) {
	l := newLab(t)
	l.ingestClinic("study", newClinic(7, 40, 10))
	for run, c := range []struct{ outcome, want string }{
		{"died", "--positive 1"}, {"months", "--outcome months --event died"}, {"y", ""},
	} {
		l.analyse("study", []string{"--outcome", c.outcome, "--group", "patient"})
		warnings := rowsOf[struct{ Text string }](l, "sql", fmt.Sprint("SELECT text FROM v_warnings WHERE run_id = ", run+1))
		if got := fmt.Sprint(warnings); !strings.Contains(got, c.want) || (len(warnings) == 0) != (c.want == "") {
			t.Errorf("%s: got %s, want %q", c.outcome, got, c.want)
		}
	}
}

// Replay must not deal the folds again, or a later change to the dealing would alter old runs.
func TestReplayTakesTheStoredFolds(t *testing.T) {
	for table, change := range map[string]string{"run_samples": "fold = (fold + 1) % 5 WHERE sample < 'S20'", "folds": "fold = 0 WHERE sample < 'S20'"} {
		l := newLab(t)
		l.ingestClinic("study", newClinic(8, 40, 10))
		l.analyse("study", asYesNo)
		l.check(l.exec(l.behindTriggers(table)("UPDATE " + table + " SET " + change)))
		if _, _, status := l.try("replay", "1"); status != exitFailed || l.count("SELECT count(*) FROM v_audit WHERE reason LIKE 'differs%'") != 1 {
			t.Errorf("other folds in %s gave the same results", table)
		}
	}
}

func TestNewPatientsWithAnotherCodingAreNotMisread(t *testing.T) {
	l, study := newLab(t), newClinic(9, 60, 10)
	l.ingestClinic("train", study.part(0, 40))
	for i := 40; i < 60; i++ {
		study.set(i, "response", map[string]string{"good": "R", "poor": "NR"}[study.get(i, "response")])
	}
	l.ingestClinic("new", study.part(40, 60))
	l.analyse("train", asYesNo)
	if _, warnings, _ := l.try("predict", "1", "new"); !strings.Contains(warnings, "say with --positive") {
		t.Errorf("the warnings were: %s", warnings)
	}
	l.do("predict", "1", "new", "--positive", "R")
	if known := l.count("SELECT count(observed) FROM v_predictions WHERE run_id = 2"); known != 0 {
		t.Errorf("%d outcomes were guessed", known)
	}
	predictions := l.predictions(3)
	for i := 40; i < 60; i++ {
		if got := predictions["new pav "+study.samples[i]].Observed; (got == 1) != (study.get(i, "response") == "R") {
			t.Errorf("%s is %s, and was read as %v", study.samples[i], study.get(i, "response"), got)
		}
	}
	l.do("replay", "3")
}

func TestAFeatureThatBarelyVariesIsClipped(t *testing.T) {
	l, s := newLab(t), newStudy(10, 20, 8)
	for i := range s.x {
		s.x[i][0] = 0
	}
	s.x[2][0], s.x[5][0] = 1e-9, 7
	l.ingest("study", s)
	if _, warnings, _ := l.try("run", "study", "--outcome", "y"); !strings.Contains(warnings, "sample S06 lies far outside the training samples in g01") {
		t.Errorf("the warnings were: %s", warnings)
	}
	// Unclipped, the scaled value is 7e9.
	if worst := l.count("SELECT CAST(max(abs_error) AS INTEGER) FROM v_predictions"); worst > 1000 {
		t.Errorf("an error is %d", worst)
	}
	if l.count("SELECT count(*) FROM v_warnings WHERE topic = 'clipped' AND sample = 'S06'") != 1 {
		t.Error("the warning was not stored")
	}
	l.do("explain", "1", "--sample", "S06")
}
