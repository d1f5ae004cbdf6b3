package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// warningsOf returns a run's stored warnings on one topic.
func (l *lab) warningsOf(run int, topic string) string {
	l.Helper()
	text := ""
	query := fmt.Sprintf("SELECT text FROM v_warnings WHERE run_id = %d AND topic = '%s'", run, topic)
	for _, row := range rowsOf[struct{ Text string }](l, "sql", query) {
		text += row.Text + "\n"
	}
	return text
}

func (l *lab) wantWarning(run int, topic string, parts ...string) {
	l.Helper()
	text := l.warningsOf(run, topic)
	for _, part := range parts {
		if !strings.Contains(text, part) {
			l.Errorf("run %d's warnings on %q are %q, and lack %q", run, topic, text, part)
		}
	}
}

// samePredictions wants two runs to agree in every bit.
func (l *lab) samePredictions(a, b int) {
	l.Helper()
	first, second := l.predictions(a), l.predictions(b)
	if len(first) != len(second) || len(first) == 0 {
		l.Fatalf("run %d has %d predictions, and run %d has %d", a, len(first), b, len(second))
	}
	for key, p := range first {
		if p.Predicted != second[key].Predicted {
			l.Errorf("%s: %v in run %d, and %v in run %d", key, p.Predicted, a, second[key].Predicted, b)
		}
	}
}

func TestWhereAnalysesAsIfTheOthersWereNotThere(t *testing.T) {
	l, study := newLab(t), newClinic(20, 60, 10)
	l.ingestClinic("all", study)
	kept := 0
	for i := range study.samples {
		if age := study.get(i, "age"); age != "NA" && age >= "50" && slices.Contains([]string{"1", "3"}, study.get(i, "stage")) {
			kept++
		} else {
			study.set(i, "y", "NA")
		}
	}
	l.ingestClinic("some", study)
	l.analyse("all", asNumber, []string{"--where", "age>=50", "--where", "stage=1,3"})
	l.analyse("some", asNumber)
	l.samePredictions(1, 2)
	if got := l.count("SELECT count(*) FROM v_exclusions WHERE run_id = 1 AND reason LIKE 'it does not meet the condition %'"); got != 60-kept {
		t.Errorf("%d samples have the true reason, want %d", got, 60-kept)
	}
	l.do("replay", "1")
}

// tcgaStudy has a tumour and a normal sample of each patient.
func tcgaStudy() study {
	s := newStudy(21, 24, 30)
	for i := range s.samples {
		s.samples[i] = fmt.Sprintf("TCGA-AB-%04d-%sA", i/2, []string{"01", "11"}[i%2])
	}
	return s
}

func TestBarcodesGivePatientsAndSampleTypes(t *testing.T) {
	l := newLab(t)
	l.ingest("study", tcgaStudy())
	l.analyse("study", []string{"--outcome", "y"})
	l.wantWarning(1, "repeated subjects", "--group auto")
	l.analyse("study", []string{"--outcome", "y", "--group", "auto"})
	if text := l.warningsOf(2, "repeated subjects"); text != "" || l.count("SELECT count(DISTINCT group_id) FROM v_predictions WHERE run_id = 2") != 12 {
		t.Errorf("--group auto did not find 12 patients: %s", text)
	}
	l.do("replay", "2")
	l.do("explain", "2", "--sample", "TCGA-AB-0003-11A")
	if l.count("SELECT count(*) FROM v_annotations WHERE name = 'auto'") != 0 || l.count("SELECT count(*) FROM v_datasets") != 1 {
		t.Error("--group auto changed the stored data")
	}
	for run, value := range []string{"01", "1", "primary tumour"} {
		l.analyse("study", []string{"--outcome", "y", "--where", "tcga_sample_type=" + value})
		query := fmt.Sprint("SELECT sum(iif(sample LIKE '%-01A', 1, 100)) FROM v_predictions WHERE method = 'mean' AND run_id = ", run+3)
		if got := l.count(query); got != 2*12 {
			t.Errorf("%s: the tumours and normals count to %d", value, got)
		}
	}
}

func TestRunWarnsOfDataThatMisleads(t *testing.T) {
	for topic, c := range map[string]struct {
		spoil func(s study)
		flags []string
		names []string
	}{
		"identical samples": {func(s study) { copy(s.x[7], s.x[2]); copy(s.x[9], s.x[4]) }, nil, []string{"S03", "S08"}},
		"missing code":      {func(s study) { s.y[5], s.y[6] = 999, 999 }, nil, []string{"999", "S06"}},
		"scale":             {func(study) {}, []string{"--transform", "log2"}, []string{"--transform none"}},
		"sample scale": {func(s study) {
			for j, x := range s.x[11] {
				s.x[11][j] = math.Round(math.Exp2(x))
			}
		}, nil, []string{"S12"}},
	} {
		l, s := newLab(t), newStudy(22, 24, 200)
		for _, row := range s.x {
			for j := range row {
				row[j] += float64(j%8 - 13)
			}
		}
		l.ingest("clean", s)
		c.spoil(s)
		l.ingest("spoilt", s)
		l.analyse("clean", []string{"--outcome", "y"})
		l.analyse("spoilt", []string{"--outcome", "y"}, c.flags)
		l.wantWarning(2, topic, c.names...)
		if warnings := l.count("SELECT count(*) FROM v_warnings WHERE run_id = 1"); warnings != 0 {
			t.Errorf("clean data drew %d warnings", warnings)
		}
	}
}

func TestAlignUndoesAShift(t *testing.T) {
	l, study := newLab(t), newClinic(23, 90, 40)
	patients := study.part(60, 90)
	l.ingestClinic("train", study.part(0, 60))
	l.ingestClinic("same", patients)
	for _, row := range patients.x {
		for j := range row {
			row[j] = 2*row[j] + float64(j%5) - 20
		}
	}
	l.ingestClinic("shifted", patients)
	l.ingestClinic("few", patients.part(0, 19))
	l.analyse("train", asNumber)
	for _, args := range [][]string{{"same"}, {"shifted"}, {"same", "--align"}, {"shifted", "--align"}} {
		l.do(append([]string{"predict", "1"}, args...)...)
	}
	l.wantWarning(3, "shift", "--align")
	l.wantWarning(5, "aligned", "mix of patients")
	if text := l.warningsOf(2, "shift") + l.warningsOf(5, "shift"); text != "" {
		t.Errorf("a cohort on the training scale drew: %s", text)
	}
	aligned := l.predictions(4)
	for key, p := range l.predictions(5) {
		if !near(p.Predicted, aligned[key].Predicted, 1e-8) {
			t.Errorf("%s: %v shifted, and %v not", key, p.Predicted, aligned[key].Predicted)
		}
	}
	l.do("replay", "5")
	l.do("explain", "5", "--sample", "S70")
	if _, message, status := l.try("predict", "1", "few", "--align"); status != exitFailed || !strings.Contains(message, "20") {
		t.Errorf("aligning 19 samples: exit status %d, %s", status, message)
	}
}

func TestFeaturesMatchAcrossVersionsAndCase(t *testing.T) {
	l, study := newLab(t), newClinic(24, 40, 10)
	rename := func(format string) {
		for j := range study.features {
			study.features[j] = fmt.Sprintf(format, j)
		}
	}
	rename("ENSG%011d.5")
	l.ingestClinic("train", study.part(0, 30))
	l.ingestClinic("exact", study.part(30, 40))
	rename("ensg%011d.7")
	l.ingestClinic("loose", study.part(30, 40))
	copy(study.features, []string{"a", "b", "c", "d"})
	l.ingestClinic("part", study.part(30, 40))

	l.analyse("train", asNumber)
	l.do("predict", "1", "exact")
	l.do("predict", "1", "loose")
	l.samePredictions(2, 3)
	l.wantWarning(3, "feature ids", "10")
	if _, message, status := l.try("predict", "1", "part"); status != exitFailed || !strings.Contains(message, "--features-of part") {
		t.Errorf("with 4 of 10 features absent: exit status %d, %s", status, message)
	}
	l.analyse("train", asNumber, []string{"--features-of", "part"})
	l.do("predict", "4", "part")
	if kept := l.count("SELECT count(*) FROM v_run_features WHERE run_id = 4"); kept != 6 || l.warningsOf(5, "absent features") != "" {
		t.Errorf("--features-of kept %d features", kept)
	}
	l.do("replay", "3")
	l.do("replay", "5")
}

func TestAColumnThatWasSetAsideSaysWhyWhenItIsAskedFor(t *testing.T) {
	l, c := newLab(t), newClinic(3, 30, 5)
	second := slices.Clone(c.rows[0])
	second[slices.Index(clinicColumns, "age")] = "99"
	c.rows = append(c.rows, second)
	l.ingestClinic("clinic", c)
	l.analyse("clinic", asNumber)
	for _, flags := range [][]string{
		{"--outcome", "age"},
		{"--outcome", "y", "--covariates", "age"},
		{"--outcome", "y", "--group", "age"},
		{"--outcome", "y", "--where", "age>50"},
		{"--outcome", "months", "--event", "age"},
	} {
		_, message, status := l.try(append([]string{"run", "clinic"}, flags...)...)
		message = strings.Join(strings.Fields(message), " ")
		if status != exitFailed || !strings.Contains(message, `"99" here and`) || !strings.Contains(message, "--names-from") {
			t.Errorf("%v: exit status %d, %s", flags, status, message)
		}
	}
}
