package quality

import (
	"slices"
	"strings"
	"testing"

	"workbench/internal/cohort"
)

func TestMissingCodes(t *testing.T) {
	for values, want := range map[string]string{
		"35 52 999 70 999":              "as the others run from 35 to 70 (S3, S5)",
		"35 52 70 -9":                   "1 value of -9",
		"0 3 12 30 -9":                  "of -9",
		"35 52 70 -99 9999 NA":          "2 values of 9999 or -99",
		"35 52 70 998 999":              "of 999 or 998",
		"35 52 70 99":                   "of 99",
		"35 52 70 -1":                   "of -1",
		"-2.5 0.1 3 -99":                "of -99",
		"0 1 1 0 9 9":                   "of 9",
		"12 400 2100 3000 999 999 999":  "3 values of 999",
		"12 400 2100 3000 999":          "",
		"26 60 91 99":                   "",
		"10 50 80 99 100":               "",
		"-40 -21 -9 -3 0":               "",
		"-1 0 1 1 0":                    "",
		"-1 1 1 -1":                     "",
		"0 1 2 4 9":                     "",
		"-0.4 -1 0.3 0.5":               "",
		"1 2 3 4 5 6 7 8 9 9 10 77 500": "",
	} {
		texts := strings.Fields(values)
		expect(t, values, CheckCodes(column("x", texts...), names(len(texts))), want)
	}
}

func TestConflicts(t *testing.T) {
	age, again := column("age", "40", "50", "61"), column("age_2", "41", "50.0", "")
	c := cohortOf(names(3), age, again)
	expect(t, "the file's own name", CheckColumn(c, age, c.Samples), "")
	c.Notes = []cohort.Note{{Topic: "repeated heading", Text: `repeats are stored as "age_2"`}}
	expect(t, "the first", CheckColumn(c, age, c.Samples), "differ for 1 sample (S1 has 40 and 41)")
	expect(t, "the second", CheckColumn(c, again, c.Samples), "S1 has 41 and 40")
	expect(t, "left out", CheckColumn(c, age, c.Samples[1:]), "")
}

func TestRepeatedPatients(t *testing.T) {
	for _, c := range []struct {
		column cohort.Annotation
		want   string
	}{
		{column("PATIENT_ID", "x", "x", "y", "z"), "--group PATIENT_ID (x, for one, has S1, S2)"},
		{column("subject id", "x", "x", "y", "z"), "--group 'subject id'"},
		{column("_PATIENT", "x", "x", "y", "z"), "--group _PATIENT"},
		{column("X_PATIENT", "x", "x", "y", "z"), "--group X_PATIENT"},
		{column("bcr_patient_barcode", "x", "x", "y", "z"), "--group bcr_patient_barcode"},
		{column("cases.submitter_id", "x", "x", "y", "z"), "--group cases.submitter_id"},
		{column("title", "P1V1", "P1V2", "P2 visit 1", "P3_v1"), "4 visits by 3 subjects"},
		{column("title", "P1_pre", "P1_post", "P2_pre", "P3_pre"), "--group auto"},
		{column("aliquot", "TCGA.A1.A0SD.01A", "tcga-a1-a0sd-11", "TCGA-A1-A0SE-01", "TCGA-A2-A0SD"), "3 patients"},
		{column("patient", "w", "x", "y", "z"), ""},
		{column("patient", "NA", "NA", "y", "z"), ""},
		{column("subject", "case", "case", "control", "control"), ""},
		{column("patient stage", "I", "I", "II", "III"), ""},
		{column("treatment", slices.Repeat([]string{"IL2 day 3", "IL4 day 3", "IL6 day 3"}, 3)...), ""},
	} {
		ids := names(len(c.column.Cells))
		expect(t, c.column.Name, FindPatients(cohortOf(ids, c.column)).Check(ids, nil), c.want)
	}
}

func TestPatientsInBarcodes(t *testing.T) {
	ids := []string{"TCGA-A1-A0SD-01A-11R-1580-07", "TCGA.A1.A0SD.11", "TCGA-A1-A0SE-06", "TCGA-A1-A0SF", "control"}
	c := cohortOf(ids)
	patients := FindPatients(c)
	var groups, types []string
	codes, words, _ := SampleTypes(c)
	for _, id := range ids {
		groups = append(groups, patients.Annotation(ids).Cell(id).Text)
		types = append(types, codes.Cell(id).Text+words.Cell(id).Text)
	}
	want := []string{"TCGA-A1-A0SD", "TCGA-A1-A0SD", "TCGA-A1-A0SE", "TCGA-A1-A0SF", "control"}
	if !slices.Equal(groups, want) {
		t.Errorf("got patients %v", groups)
	}
	want = []string{"01primary tumour", "11normal tissue", "06metastasis", "", ""}
	if !slices.Equal(types, want) || codes.Cell(ids[1]).Value != 11 {
		t.Errorf("got sample types %v", types)
	}
	expect(t, "grouped", patients.Check(ids, groups), "")
	expect(t, "grouped by something else", patients.Check(ids, []string{"a", "b", "a", "b", "c"}), "--group auto")
	expect(t, "one sample each", patients.Check(ids[1:], nil), "")
	if _, _, found := SampleTypes(cohortOf(names(3))); found || FindPatients(cohortOf(names(3))).Found() {
		t.Error("plain ids showed patients or sample types")
	}
}

func TestCheckFilesDoesNotRepeatTheReader(t *testing.T) {
	c := cohortOf(names(4), column("age", "35", "52", "70", "-999"))
	expect(t, "not noted", CheckFiles(c), "1 value of -999")
	c.Notes = []cohort.Note{{Topic: "missing codes", Text: `1 in "age" ("-999")`}}
	expect(t, "noted", CheckFiles(c), "")
}
