package main

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/sharedtest"
)

// TestExpectedClinicalValues holds covariates, folds, every kind of outcome and blend to a reference that refits everything.
func TestExpectedClinicalValues(t *testing.T) {
	skipIfShort(t)
	for _, c := range newLab(t).readTSV("expected", "clinical", "cases.tsv")[1:] {
		name, folder, outcome, flags := c[0], c[1], c[2], strings.Fields(c[3])
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			l.ingestShared(name, folder)
			l.do(append([]string{"run", name, "--outcome", outcome}, flags...)...)
			l.checkPredictions(l.readTSV("expected", "clinical", name+".tsv.gz")[1:])
			l.checkMeasures(name)
			l.checkWeights(name)
		})
	}
}

// ingestShared stores a cohort of the reference data.
func (l *lab) ingestShared(name, folder string) {
	l.Helper()
	l.do("ingest", sharedtest.Path(l, folder, "expression.tsv.gz"),
		"--outcomes", sharedtest.Path(l, folder, "outcomes.tsv"), "--name", name)
}

func (l *lab) checkPredictions(want [][]string) {
	got := l.predictions(1)
	if len(got) != len(want) {
		l.Fatalf("%d predictions, want %d", len(got), len(want))
	}
	var y []float64
	for _, row := range want {
		y = append(y, l.number(row[4]))
	}
	sd := stat.StdDev(y, nil)
	for i, row := range want {
		p, predicted, penalty := got[strings.Join(row[:3], " ")], l.number(row[5]), l.number(row[6])
		sameFold := (p.Fold == nil) == (row[3] == "NA") && (p.Fold == nil || *p.Fold == int(l.number(row[3])))
		if !sameFold || !near(p.Observed, y[i], 1e-9*sd) || !near(p.Predicted, predicted, 1e-6*sd) || !near(p.T, penalty, 1e-6*penalty) {
			l.Errorf("got %+v, want %v", p, row)
		}
	}
}

// storedValues answers a query for the columns key and value.
func (l *lab) storedValues(query string) map[string]float64 {
	values := map[string]float64{}
	for _, row := range rowsOf[struct {
		Key   string
		Value float64
	}](l, "sql", query) {
		values[row.Key] = row.Value
	}
	return values
}

// rowsOfCase returns one case's rows of a reference table, of which there must be some.
func (l *lab) rowsOfCase(file, name string) (rows [][]string) {
	for _, row := range l.readTSV("expected", "clinical", file) {
		if row[0] == name {
			rows = append(rows, row[1:])
		}
	}
	if len(rows) == 0 {
		l.Fatalf("%s has no rows for %s", file, name)
	}
	return rows
}

func (l *lab) checkMeasures(name string) {
	got := l.storedValues("SELECT evaluation || ' ' || method || ' ' || measure AS key, value FROM v_measures")
	for _, row := range l.rowsOfCase("measures.tsv", name) {
		tolerance := 1e-5
		if row[2] == "auc" || row[2] == "c_index" {
			tolerance = 5e-3 // Predictions that tie in exact arithmetic may not tie here.
		}
		if value, stored := got[strings.Join(row[:3], " ")]; !stored || !near(value, l.number(row[3]), tolerance) {
			l.Errorf("got %v, want %v", value, row)
		}
	}
}

func (l *lab) checkWeights(name string) {
	got := l.storedValues("SELECT view AS key, weight AS value FROM v_blend WHERE fold IS NULL")
	for _, row := range l.rowsOfCase("weights.tsv", name) {
		if weight, stored := got[row[0]]; !stored || !near(weight, l.number(row[1]), 1e-5) {
			l.Errorf("got %v, want %v", weight, row)
		}
	}
}
