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
		why := content.WhySetAside(strings.ToUpper(name))
		if (why != nil) != step.aside || why != nil && !strings.Contains(why.Error(), "y.csv:3: 5 and 6") {
			t.Errorf("after adding %s: %v", step.column, why)
		}
		if err := content.WhySetAside("crp"); err != nil {
			t.Errorf("another name: %v", err)
		}
	}
}
