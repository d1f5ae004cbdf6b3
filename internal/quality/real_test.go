package quality

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"workbench/internal/cohort"
	"workbench/internal/ingest"
	"workbench/internal/sharedtest"
)

func read(t *testing.T, folder, matrix string, outcomes ...string) *cohort.Cohort {
	t.Helper()
	o := ingest.Options{Paths: []string{filepath.Join(folder, matrix)}}
	for _, name := range outcomes {
		o.Outcomes = append(o.Outcomes, filepath.Join(folder, name))
	}
	c, err := ingest.Read(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	c.Canonicalise()
	return c
}

func checkAll(c *cohort.Cohort) []Finding { return CheckDataset(c, TakeSurvey(c.Values)) }

func TestKnownFaults(t *testing.T) {
	for _, c := range []struct{ folder, outcomes, want string }{
		{"code-999", "o.csv", `2 values of 999 in "age"`},
		{"code-999", "minus9.csv", `of -9 in "age"`},
		{"code-999", "na.csv", ""},
		{"identical-samples", "o.csv", "6 pairs of samples have identical values (S1 = S7, "},
	} {
		folder := sharedtest.Path(t, "faults", "results", c.folder)
		expect(t, c.folder, checkAll(read(t, folder, "m.tsv", c.outcomes)), c.want)
	}
	c := read(t, sharedtest.Path(t, "faults", "results", "logged-twice"), "m.tsv")
	expect(t, "logged twice", CheckScale(c.Samples, TakeSurvey(c.Values), logCPM), "the largest is 9.83")
	c = read(t, sharedtest.Path(t, "faults", "results", "tcga-patient-repeats"), "m.tsv", "c.tsv")
	expect(t, "a patient column", FindPatients(c).Check(c.Samples, nil), "--group _PATIENT")
	c = read(t, sharedtest.Path(t, "faults", "results", "geo-repeated-key"), "GSE1_series_matrix.txt")
	age, _ := c.Annotation("age")
	expect(t, "a repeated key", CheckColumn(c, age, c.Samples), "GSM1 has 40 and 41")
}

func TestRealCohortsDrawOnlyTrueFindings(t *testing.T) {
	want := map[string][]string{
		"lupus_blood": {TopicRepeats}, "brain_cortex_a": {TopicRepeats}, "brain_cortex_b": {TopicRepeats},
		"labour_proteome": {TopicRepeats}, "labour_proteome_test": {TopicRepeats},
		"breast_expo":      {TopicAlike},       // GSM53027 and GSM53059 are far nearer than any other pair
		"mouse_snps":       {TopicAlike},       // two cage mates agree in 3,447 of 3,449 genotypes
		"wheat_yield":      {TopicAlike},       // seven pairs of lines agree in 97% of their markers or more
		"stool_colorectal": {TopicMissingCode}, // the controls have the stage -1
	}
	files, _ := filepath.Glob(filepath.Join(sharedtest.Path(t, "data"), "c*", "*", "expression.tsv.gz"))
	for _, file := range files {
		folder := filepath.Dir(file)
		findings := checkAll(read(t, folder, "expression.tsv.gz", "outcomes.tsv"))
		hasTopic := func(f Finding, topic string) bool { return f.Topic == topic }
		if !slices.EqualFunc(findings, want[filepath.Base(folder)], hasTopic) {
			t.Errorf("%s: got %v", filepath.Base(folder), findings)
		}
	}
}

// Log ratios stay near 1 when unlogged, so only cohorts of log intensities are tried with an unlogged sample.
func TestFaultsPlantedInRealCohorts(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(sharedtest.Path(t, "data"), "cohorts", "*", "expression.tsv.gz"))
	for _, file := range files {
		c := read(t, filepath.Dir(file), "expression.tsv.gz")
		first := c.Values[0]
		c.Values[0] = mapped(c.Values[9], func(x float64) float64 { return math.Round(100*x) / 100 })
		got := FindCopies(c.Samples, c.Values).Check(c.Samples, nil)
		if len(got) != 1 || !slices.Equal(got[0].Samples, []string{c.Samples[0], c.Samples[9]}) {
			t.Errorf("%s with a copy: got %v", file, got)
		}
		if c.Values[0] = mapped(first, math.Exp2); slices.Max(first) > 5 {
			expect(t, file, CheckScale(c.Samples, TakeSurvey(c.Values), noTransform), "sample "+c.Samples[0]+" is on")
		}
	}
}
