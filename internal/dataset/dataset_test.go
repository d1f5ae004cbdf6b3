package dataset

import (
	"math"
	"strings"
	"testing"

	"workbench/internal/cohort"
	"workbench/internal/db"
)

var samples = []string{"a", "b", "c", "d"}

func textColumn(name string, texts ...string) cohort.Annotation {
	column := cohort.Annotation{Name: name, Cells: map[string]cohort.Cell{}}
	for i, text := range texts {
		column.Cells[samples[i]] = cohort.Cell{Text: text, Value: math.NaN()}
	}
	return column
}

func TestRepeatWarning(t *testing.T) {
	for _, c := range []struct {
		column cohort.Annotation
		want   string
	}{
		{textColumn("PATIENT_ID", "x", "x", "y", "z"), "--group PATIENT_ID"},
		{textColumn("subject id", "x", "x", "y", "z"), "--group 'subject id'"},
		{textColumn("title", "P1V1", "P1V2", "P2 visit 1", "P3_v1"), "4 visits by 3 subjects"},
		{textColumn("patient", "w", "x", "y", "z"), ""},
		{textColumn("patient", "NA", "NA", "y", "z"), ""},
		{textColumn("subject", "case", "case", "control", "control"), ""},
		{textColumn("patient stage", "I", "I", "II", "III"), ""},
	} {
		got := RepeatWarning(&cohort.Cohort{Annotations: []cohort.Annotation{c.column}}, samples)
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%v: got %q, want %q", c.column, got, c.want)
		}
	}
}

func TestScaleWarning(t *testing.T) {
	for want, values := range map[string][]float64{
		"log-cpm": {0, 5000, math.NaN()}, "--transform log2": {0.5, 5000}, "negative": {-214, 5000}, "": {-3, 14.2},
	} {
		if got := Survey([][]float64{values}).ScaleWarning(); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%v: got %q, want %q", values, got, want)
		}
	}
}

func TestLooksCensored(t *testing.T) {
	for name, want := range map[string]bool{
		"OS_MONTHS": true, "days_to_death": true, "overall survival": true, "t.rfs": true, "age": false, "doubling_time": false, "dose_days": false,
	} {
		if LooksCensored(name) != want {
			t.Errorf("%s: want %v", name, want)
		}
	}
}

func TestFollowUpCannotMixUnits(t *testing.T) {
	column := func(unit string, samples ...string) cohort.Annotation {
		cells := map[string]cohort.Cell{}
		for _, sample := range samples {
			cells[sample] = cohort.Cell{Text: "1", Value: 1}
		}
		return cohort.Annotation{Name: "age", Unit: unit, Cells: cells}
	}
	if _, err := mergeColumn(column("year", "a"), column("month", "b")); err == nil {
		t.Error("months were added to a column of years")
	}
	for followUp, want := range map[string]string{"": "year", "month": "month"} {
		if got, err := mergeColumn(column("year", "a"), column(followUp, "a", "b")); err != nil || got.Unit != want || len(got.Cells) != 2 {
			t.Errorf("got %v, %v; want two cells in %s", got, err, want)
		}
	}
}

func TestNameFrom(t *testing.T) {
	for path, want := range map[string]string{
		"data/E-GEOD-49454/": "E-GEOD-49454", "GSE4107_series_matrix.txt.gz": "GSE4107", "E-X-1.processed.1.zip": "E-X-1", "v1.2.TSV": "v1.2",
	} {
		if got, err := NameFrom(path); got != want || err != nil {
			t.Errorf("%s: got %q, %v", path, got, err)
		}
	}
}

func TestRepeatedBarcodes(t *testing.T) {
	barcodes := []string{"TCGA-AA-0001-01A", "TCGA-AA-0001-11A", "TCGA-AA-0002-01A", "TCGA-AA-0003-01A"}
	if got := RepeatWarning(&cohort.Cohort{}, barcodes); !strings.Contains(got, "4 samples from 3 patients") {
		t.Errorf("got %q", got)
	}
}

func TestAColumnThatWasSetAsideKeepsItsReason(t *testing.T) {
	const name = `crp: "late"`
	content := &db.Content{Cohort: cohort.Cohort{Notes: []cohort.Note{cohort.SetAside(name, "y.csv:3: 5 and 6")}}}
	for _, step := range []struct {
		column string
		aside  bool
	}{{"age", true}, {name, false}} {
		var err error
		if content, err = withFollowUp(content, &cohort.Cohort{Annotations: []cohort.Annotation{textColumn(step.column, "x")}}); err != nil {
			t.Fatal(err)
		}
		why := WhySetAside(&content.Cohort, strings.ToUpper(name))
		if (why != nil) != step.aside || why != nil && !strings.Contains(why.Error(), "y.csv:3: 5 and 6") {
			t.Errorf("after adding %s: %v", step.column, why)
		}
		if err := WhySetAside(&content.Cohort, "crp"); err != nil {
			t.Errorf("another name: %v", err)
		}
	}
}
