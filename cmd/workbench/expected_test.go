package main

import (
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/sharedtest"
)

// readTSV returns a reference table, header first.
func (l *lab) readTSV(elements ...string) [][]string {
	l.Helper()
	file, err := os.Open(sharedtest.Path(l, elements...))
	l.check(err)
	defer file.Close()
	var content io.Reader = file
	if strings.HasSuffix(file.Name(), ".gz") {
		content, err = gzip.NewReader(file)
		l.check(err)
	}
	reader := csv.NewReader(content)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	l.check(err)
	return rows
}

// number reads NA as 0, as JSON's null is read.
func (l *lab) number(text string) float64 {
	l.Helper()
	if text == "NA" {
		return 0
	}
	x, err := strconv.ParseFloat(text, 64)
	l.check(err)
	return x
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("works on real cohorts")
	}
}

// TestExpectedValues holds all seven methods to a reference that refits everything by SVD.
func TestExpectedValues(t *testing.T) {
	skipIfShort(t)
	for _, c := range newLab(t).readTSV("expected", "cases.tsv")[1:] {
		name, folder, outcome, flags := c[0], c[1], c[2], strings.Fields(c[3])
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			l.do("ingest", sharedtest.Path(t, folder, "expression.tsv.gz"), "--outcomes", sharedtest.Path(t, folder, "outcomes.tsv"), "--name", name)
			l.do(append([]string{"run", name, "--outcome", outcome, "--methods", allMethods}, flags...)...)
			got, want := l.predictions(1), l.readTSV("expected", name+".tsv.gz")[1:]
			if len(got) != len(want) {
				t.Fatalf("%d predictions, want %d", len(got), len(want))
			}
			var y []float64
			for _, row := range want {
				y = append(y, l.number(row[3]))
			}
			sd := stat.StdDev(y, nil)
			for i, row := range want {
				p, predicted, penalty, r := got[strings.Join(row[:3], " ")], l.number(row[4]), l.number(row[5]), l.number(row[6])
				if !near(p.Observed, y[i], 1e-9*sd) || !near(p.Predicted, predicted, 1e-6*sd) || !near(p.T, penalty, 1e-6*penalty) || !near(p.R, r, 1e-6*r) {
					t.Errorf("got %+v, want %v", p, row)
				}
			}
		})
	}
}

func TestArrayExpressStudyNeedsNoFlag(t *testing.T) {
	skipIfShort(t)
	l := newLab(t)
	if out := l.do("ingest", sharedtest.Path(t, "data", "formats", "magetab", "E-GEOD-49454")); !strings.Contains(out, "177 samples × 47,323 features") {
		t.Errorf("ingest printed:\n%s", out)
	}
	out, warnings, _ := l.try("run", "E-GEOD-49454", "--outcome", "sledai", "--scaling", "once")
	if !strings.Contains(out, "157 samples") || !strings.Contains(warnings, "157 visits by 62 subjects") {
		t.Errorf("run printed:\n%s%s", out, warnings)
	}
}

// TestIntervalsCoverHiddenOutcomes hides every third outcome in each real cohort of over 100 samples.
func TestIntervalsCoverHiddenOutcomes(t *testing.T) {
	skipIfShort(t)
	covered, hidden := map[string]int{}, map[string]int{}
	for _, c := range []struct{ cohort, outcome, group string }{
		{"rat_eye_trim32", "TRIM32", ""}, {"mouse_liver_wgcna", "weight_g", ""}, {"gdsc2", "Camptothecin_1003", ""},
		{"lupus_blood", "SLEDAI", "patient"}, {"lupus_paediatric", "SLEDAI", ""}, {"leukaemia_all", "age", ""}, {"ovarian_gse51088", "age", ""},
	} {
		l, folder := newLab(t), filepath.Join("data", "cohorts", c.cohort)
		shown, truth := l.hideAThird(l.readTSV(folder, "outcomes.tsv"), c.outcome, c.group)
		l.do("ingest", sharedtest.Path(t, folder, "expression.tsv.gz"), "--outcomes", l.write("shown.tsv", shown), "--name", "cohort")
		l.do("run", "cohort", "--outcome", c.outcome, "--group", c.group, "--methods", allMethods)
		l.do("predict", "1")
		for _, p := range l.predictions(2) {
			if y, known := truth[p.Sample]; known {
				hidden[p.Method]++
				if p.Lower <= y && y <= p.Upper {
					covered[p.Method]++
				}
			}
		}
	}
	for method := range strings.SplitSeq(allMethods, ",") {
		share := float64(covered[method]) / float64(hidden[method])
		t.Logf("%s covers %d of %d, %.1f%%", method, covered[method], hidden[method], 100*share)
		if !(math.Abs(share-0.9) <= 0.05) {
			t.Errorf("%s: want 85%% to 95%%", method)
		}
	}
}

// hideAThird blanks the outcome of every third sample that has one, or of every third group.
func (l *lab) hideAThird(rows [][]string, outcome, group string) (shown string, truth map[string]float64) {
	column, unitColumn := slices.Index(rows[0], outcome), max(slices.Index(rows[0], group), 0)
	truth, units := map[string]float64{}, map[string]int{}
	for i, row := range rows {
		if i > 0 && row[column] != "NA" && row[column] != "" {
			if _, seen := units[row[unitColumn]]; !seen {
				units[row[unitColumn]] = len(units)
			}
			if units[row[unitColumn]]%3 == 2 {
				truth[row[0]], row[column] = l.number(row[column]), "NA"
			}
		}
		shown += fmt.Sprintln(strings.Join(row, "\t"))
	}
	return shown, truth
}
