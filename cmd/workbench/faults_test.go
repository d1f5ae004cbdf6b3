package main

import (
	"fmt"
	"strings"
	"testing"

	"workbench/internal/sharedtest"
)

// fault is one of the reference cases that once gave a confident wrong answer.
type fault struct {
	*lab
	folder string
}

func newFault(t *testing.T, name string) fault {
	return fault{newLab(t), sharedtest.Path(t, "faults", "results", name)}
}

// store ingests a matrix under its file's name, with outcomes if there are any.
func (f fault) store(matrix, outcomes string) string {
	name := strings.TrimSuffix(matrix, ".tsv") + strings.TrimSuffix(outcomes, ".csv")
	args := []string{"ingest", f.folder + "/" + matrix, "--name", name}
	if outcomes != "" {
		args = append(args, "--outcomes", f.folder+"/"+outcomes)
	}
	f.do(args...)
	return name
}

func (f fault) runAge(matrix, outcomes string, flags ...string) string {
	return f.do(append([]string{"run", f.store(matrix, outcomes), "--outcome", "age"}, flags...)...)
}

func (f fault) wantError(run int, method string, want float64) {
	f.Helper()
	query := fmt.Sprint("SELECT method AS key, mean_abs_error AS value FROM v_comparison WHERE evaluation = 'loo' AND run_id = ", run)
	if got := f.storedValues(query)[method]; !near(got, want, 5e-5*want) {
		f.Errorf("%s's mean error in run %d is %v, want %v", method, run, got, want)
	}
}

func (f fault) wantNoClaim(out string) {
	f.Helper()
	if strings.Contains(strings.Join(strings.Fields(out), " "), "beyond chance") {
		f.Errorf("a leak earned a claim:\n%s", out)
	}
}

func TestReferenceFaults(t *testing.T) {
	for name, check := range map[string]func(f fault){
		"batch-shift": func(f fault) {
			f.runAge("train.tsv", "o.csv")
			f.do("predict", "1", f.store("shifted.tsv", "new.csv"))
			f.do("predict", "1", f.store("same.tsv", "new.csv"))
			f.wantWarning(2, "shift", "intervals")
			if f.count("SELECT count(*) FROM v_warnings WHERE run_id = 3") != 0 {
				f.Error("same.tsv drew a warning")
			}
		},
		"code-999": func(f fault) {
			f.runAge("m.tsv", "o.csv")
			f.runAge("m.tsv", "minus9.csv")
			f.runAge("m.tsv", "na.csv")
			f.wantWarning(1, "missing code", "999")
			f.wantWarning(2, "missing code", "-9")
			f.wantError(3, "pav", 1.3087)
		},
		"ensembl-versions": func(f fault) {
			f.runAge("train.tsv", "o.csv")
			f.do("predict", "1", f.store("new.tsv", ""))
			f.do("predict", "1", f.store("bare.tsv", ""))
			f.wantWarning(2, "feature ids", "version")
			f.samePredictions(2, 3)
		},
		"geo-repeated-key": func(f fault) {
			f.runAge("GSE1_series_matrix.txt", "")
			f.wantWarning(1, "conflicting values", "GSM1", "40", "41")
		},
		"identical-samples": func(f fault) {
			f.wantNoClaim(f.runAge("m.tsv", "o.csv"))
			f.wantWarning(1, "identical samples", "S1", "S7")
		},
		"logged-twice": func(f fault) {
			f.runAge("m.tsv", "o.csv", "--transform", "log-cpm")
			f.runAge("m.tsv", "o.csv", "--transform", "log2")
			f.wantWarning(1, "scale", "9.83", "--transform none")
			f.wantWarning(2, "scale", "9.83", "--transform none")
		},
		"near-constant-gene": func(f fault) {
			f.runAge("m.tsv", "o.csv")
			f.wantWarning(1, "clipped", "S8", "RARE")
			if p := f.predictions(1)["loo pav S8"]; !near(p.Predicted, 70, 35) {
				f.Errorf("S8, who is 70, is predicted as %v", p.Predicted)
			}
		},
		"repeated-symbol-order": func(f fault) {
			f.runAge("train.tsv", "o.csv")
			f.do("predict", "1", f.store("reversed.tsv", ""))
			f.wantWarning(2, "feature ids", "order")
		},
		"tcga-patient-repeats": func(f fault) {
			f.wantNoClaim(f.runAge("m.tsv", "c.tsv"))
			f.wantWarning(1, "repeated subjects", "--group _PATIENT")
			f.runAge("m.tsv", "c.tsv", "--group", "auto")
			f.wantError(2, "pav", 13.873)
			f.wantError(2, "mean", 9.4)
		},
	} {
		t.Run(name, func(t *testing.T) { check(newFault(t, name)) })
	}
}
