package main

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// patientsTable has a row for each sample, as the manual's code wants it.
func (c clinic) patientsTable() string {
	text := strings.Join(slices.Concat(clinicColumns, c.features), ",") + "\n"
	for i, row := range c.rows {
		text += strings.Join(row, ",")
		for _, x := range c.x[i] {
			text += "," + strings.Replace(fmt.Sprint(x), "NaN", "NA", 1)
		}
		text += "\n"
	}
	return text
}

// TestExportedModelsApplyOutsideTheProgram runs the manual's own lines of R and Python.
func TestExportedModelsApplyOutsideTheProgram(t *testing.T) {
	skipIfShort(t)
	for _, kind := range everyKind {
		l, study := newLab(t), newClinic(11, 70, 15)
		study.features[1] = "=HYPERLINK(1)"
		study.x[61][2], study.x[62][3], study.x[5][4] = math.NaN(), 900, math.NaN()
		study.set(63, "age", "NA")
		study.set(64, "stage", "4")
		study.set(65, "sex", "NA")
		patients := study.part(60, 70)
		l.ingestClinic("train", study.part(0, 60))
		l.ingestClinic("new", patients)
		l.analyse("train", kind, withCovariates)
		l.do("predict", "1", "new")
		want := l.predictions(2)
		l.write("patients.csv", patients.patientsTable())
		for _, method := range []string{"", "clinical"} {
			l.do("export", "model", "1", "--method", method, "--out", filepath.Join(l.dir, "model.csv"))
			for language, out := range map[string]string{"R": l.applyInR(), "Python": l.applyInPython()} {
				got := strings.Fields(out)
				if len(got) != len(patients.samples) {
					t.Fatalf("%s printed %s", language, out)
				}
				for i, sample := range patients.samples {
					if p := want["new "+cmp.Or(method, "cv5")+" "+sample]; !near(l.number(got[i]), p.Predicted, 1e-9) {
						t.Errorf("%v, %s: %s gives %s, and predict %v", kind, p.key(), language, got[i], p.Predicted)
					}
				}
			}
		}
	}
}

func (l *lab) applyInR() string {
	return l.runProgram("Rscript", l.write("apply.R", `patients <- read.csv("patients.csv", check.names = FALSE)`+"\n"+
		l.codeBlocks("docs/models.md", "r")+`cat(sprintf("%.17g", predicted))`+"\n"))
}

func (l *lab) applyInPython() string {
	const debians = "/usr/bin/python3" // It sees the packages that CI installs.
	return l.runProgram(debians, "-c", "import numpy as np, pandas as pd\n"+
		`patients = pd.read_csv("patients.csv", dtype={"stage": str})`+"\n"+
		l.codeBlocks("docs/models.md", "python")+"print(*predicted)")
}

func TestOnlyOneLinearModelIsExported(t *testing.T) {
	l := newLab(t)
	l.ingestClinic("study", newClinic(12, 30, 8))
	l.analyse("study", asNumber)
	for _, method := range []string{"pav", "blend"} {
		out, message, status := l.try("export", "model", "--method", method)
		if out != "" || status != exitFailed || !strings.Contains(message, "no single table") || !strings.Contains(message, "workbench predict 1") {
			t.Errorf("%s: exit status %d and %q", method, status, message)
		}
	}
}

type featureRow struct {
	Feature string
	Weight  float64
	NTop    int `json:"n_top"`
	NFits   int `json:"n_fits"`
}

func TestFeaturesFindThePlantedGenes(t *testing.T) {
	l, s := newLab(t), newStudy(13, 60, 200)
	for i, row := range s.x {
		s.y[i] = 5*(row[10]-row[11]) + math.Sin(float64(i))
	}
	l.ingest("study", s)
	l.analyse("study", asNumber)
	rows := rowsOf[featureRow](l, "report", "features")
	first := map[string]featureRow{rows[0].Feature: rows[0], rows[1].Feature: rows[1]}
	if len(rows) != 200 || !(first["g11"].Weight > 0) || !(first["g12"].Weight < 0) || rows[0].NTop != 5 || rows[0].NFits != 5 {
		t.Errorf("%d rows, which begin %+v", len(rows), rows[:2])
	}

	// A weight is the exported coefficient times the feature's standard deviation.
	weights := rowsOf[featureRow](l, "report", "features", "--method", "cv5", "--top", "1")
	j := slices.Index(s.features, weights[0].Feature)
	var column []float64
	for _, row := range s.x {
		column = append(column, row[j])
	}
	for _, row := range rowsOf[struct {
		Name        string
		Coefficient float64
	}](l, "export", "model") {
		if want := row.Coefficient * stat.StdDev(column, nil); row.Name == weights[0].Feature && !near(weights[0].Weight, want, 1e-9) {
			t.Errorf("%s has the weight %v, want %v", row.Name, weights[0].Weight, want)
		}
	}
}
