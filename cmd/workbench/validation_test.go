package main

import (
	"fmt"
	"strings"
	"testing"
)

type validationRow struct {
	Method       string
	Groups       int     `json:"n_groups"`
	MeanAbsError float64 `json:"mean_abs_error"`
	Bias         float64
	Coverage     *float64
	GainClaimed  int `json:"gain_claimed"`
}

func TestValidationLeadsWithTheNewPatients(t *testing.T) {
	l, study := newLab(t), newClinic(30, 100, 30)
	patients := study.part(60, 100)
	l.ingestClinic("train", study.part(0, 60))
	l.ingestClinic("same", patients)
	for i := range patients.samples {
		patients.set(i, "y", fmt.Sprint(130-patients.y[i]))
	}
	l.ingestClinic("failed", patients)
	l.analyse("train", asNumber)
	for dataset, want := range map[string]string{"same": "The model does better than a guess", "failed": "It is not shown"} {
		out := strings.Split(l.do("predict", "1", dataset, "--group", "patient"), "\n")
		if page := l.do("report", "html", "--out", "-"); !strings.HasPrefix(out[2], want) || !strings.Contains(page, `class="lead">`+want) {
			t.Errorf("%s: the output begins %q, and both it and the page should begin %q", dataset, out[2], want)
		}
		for _, row := range rowsOf[validationRow](l, "report", "validation") {
			bySQL := l.storedValues(fmt.Sprintf(`WITH p AS (SELECT * FROM v_predictions
					WHERE method = '%s' AND run_id = (SELECT max(run_id) FROM v_runs))
				SELECT 'bias' AS key, avg(predicted - observed) AS value FROM p
				UNION ALL SELECT 'coverage', avg(observed BETWEEN lower AND upper) FROM p`, row.Method))
			claimed := dataset == "same" && row.Method == "blend"
			if !near(row.Bias, bySQL["bias"], 1e-9) || !near(*row.Coverage, bySQL["coverage"], 1e-12) || row.Groups != 20 || (row.GainClaimed == 1) != claimed {
				t.Errorf("%s: got %+v, want %v", dataset, row, bySQL)
			}
		}
	}
}

// Without censoring before the horizon, Kaplan and Meier's risk is the plain share of events.
func TestBiasOfARiskIsAgainstTheShareOfEvents(t *testing.T) {
	l, study := newLab(t), newClinic(31, 90, 10)
	for i := 60; i < 90; i++ {
		study.set(i, "died", "1")
	}
	l.ingestClinic("train", study.part(0, 60))
	l.ingestClinic("new", study.part(60, 90))
	l.analyse("train", asSurvival)
	l.do("predict", "1", "new")
	want := l.storedValues("SELECT method AS key, avg(predicted - (time <= 12)) AS value FROM v_predictions WHERE run_id = 2 GROUP BY 1")
	for _, row := range rowsOf[validationRow](l, "report", "validation") {
		if !near(row.Bias, want[row.Method], 1e-12) || row.Coverage != nil {
			t.Errorf("got %+v, want the bias %v", row, want[row.Method])
		}
	}
}

// TestRealCohortsValidateEachOther takes each pair from ingest to verdict with the program's own flags.
func TestRealCohortsValidateEachOther(t *testing.T) {
	skipIfShort(t)
	l := newLab(t)
	endpoints := map[string][]string{}
	for _, task := range l.readTSV("data", "clinical", "tasks.tsv")[1:] {
		flags := []string{"--outcome", task[2]}
		for flag, value := range map[string]string{"--event": task[3], "--positive": task[4]} {
			if value != "" {
				flags = append(flags, flag, value)
			}
		}
		endpoints[task[0]+" "+task[2]] = flags
	}
	for _, pair := range l.readTSV("data", "clinical", "pairs.tsv")[1:] {
		t.Run(pair[0]+" to "+pair[1], func(t *testing.T) {
			l := newLab(t)
			l.ingestShared("train", "data/clinical/"+pair[0])
			l.ingestShared("test", "data/clinical/"+pair[1])
			l.analyse("train", endpoints[pair[0]+" "+pair[3]], []string{"--features-of", "test", "--folds", "3"})
			l.do(append([]string{"predict", "1", "test", "--align"}, endpoints[pair[1]+" "+pair[4]]...)...)
			if shared := l.count("SELECT n_features FROM v_runs WHERE run_id = 1"); shared != int(l.number(pair[5])) {
				t.Errorf("%d features are shared, want %s", shared, pair[5])
			}
			if rows := rowsOf[validationRow](l, "report", "validation"); len(rows) != 4 || rows[0].Groups < 20 {
				t.Errorf("got %+v", rows)
			}
			ranking := l.storedValues("SELECT measure AS key, value FROM v_measures WHERE run_id = 2 AND method = 'pav'")
			if skill := ranking["auc"] + ranking["c_index"]; pair[2] != "numeric" && skill < 0.5 {
				t.Errorf("pav ranks the new patients at %v", skill)
			}
		})
	}
}
