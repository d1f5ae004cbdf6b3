package endpoint

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"workbench/internal/cohort"
	"workbench/internal/outcome"
)

// sheet builds a cohort from columns written as "name: a | b | c". Shorter columns repeat.
func sheet(samples int, columns ...string) *cohort.Cohort {
	c := &cohort.Cohort{}
	for i := range samples {
		c.Samples = append(c.Samples, fmt.Sprintf("S%02d", i))
	}
	for _, column := range columns {
		name, list, _ := strings.Cut(column, ": ")
		texts, annotation := strings.Split(list, " | "), cohort.Annotation{Name: name, Cells: map[string]cohort.Cell{}}
		for i, sample := range c.Samples {
			cell := cohort.Cell{Text: texts[i%len(texts)], Value: math.NaN()}
			if value, err := strconv.ParseFloat(cell.Text, 64); err == nil {
				cell.Value = value
			}
			annotation.Cells[sample] = cell
		}
		c.Annotations = append(c.Annotations, annotation)
	}
	return c
}

// series writes a column whose i-th value is f(i).
func series(name string, samples int, f func(i float64) float64) string {
	texts := make([]string, samples)
	for i := range texts {
		texts[i] = fmt.Sprint(f(float64(i)))
	}
	return name + ": " + strings.Join(texts, " | ")
}

func scattered(i float64) float64 { return math.Mod(i*i*37+11*i, 101) + i/100 + 1 }

// observed writes each sample's reading as 1, 0 or ?.
func observed(c *cohort.Cohort, e Endpoint) string {
	text := ""
	for _, sample := range c.Samples {
		text += strings.Replace(fmt.Sprint(e.Read(sample).Observed), "NaN", "?", 1)
	}
	return text
}

func TestEventsAsPeopleWriteThem(t *testing.T) {
	for _, c := range []struct{ column, positive, want, message string }{
		{"e: 1 | 0 | 1.0 | NA", "", "101?", ""},
		{"e: Dead | Alive | Dead | unknown", "", "101?", ""},
		{"e: 1:DECEASED | 0:LIVING", "", "1010", ""},
		{"e: 1:DECEASED | 0:LIVING", "deceased", "1010", ""},
		{"e: 0:DiseaseFree | 1:Recurred/Progressed", "1", "0101", ""},
		{"e: TRUE | FALSE", "", "1010", ""},
		{"e: 2 | 1", "2", "1010", ""},
		{"e: 2 | 1", "", "", "say with --positive"},
		{"e: Dead | DEAD | Alive", "", "", "say with --positive"},
		{"e: Dead | DEAD | Alive", "Dead", "1001", `if "DEAD" means "Dead"`},
		{"e: 0 | 1 | 2", "1", "0100", "more than two values"},
		{"e: dead | alive", "died", "", `its values: "alive" (2), "dead" (2)`},
		{"alive: yes | no", "", "", "say with --positive"},
		{"censored: 1 | 0", "", "1010", "the name suggests the opposite"},
	} {
		study := sheet(4, "time: 3 | 0 | 5 | 8", c.column)
		e, warnings, err := Resolve(study, outcome.Source{Outcome: "time", Event: study.Annotations[1].Name, Positive: c.positive})
		message := strings.Join(warnings, "; ")
		if err != nil {
			message = err.Error()
		} else if got := observed(study, e); got != c.want {
			t.Errorf("%s: read as %s, want %s", c.column, got, c.want)
		}
		if (err != nil) != (c.want == "") || !strings.Contains(message, c.message) || (message == "") != (c.message == "") {
			t.Errorf("%s with --positive %q: got %q, want %q", c.column, c.positive, message, c.message)
		}
	}
}

func TestMinusIsNegativeOnlyBesideAPlus(t *testing.T) {
	for column, want := range map[string]string{"y: + | - | NA | +": "10?1", "y: yes | - | no | yes": "1?01"} {
		study := sheet(4, column)
		e, _, err := Resolve(study, outcome.Source{Outcome: "y", Positive: study.Annotations[0].Cell("S00").Text})
		if err != nil || observed(study, e) != want {
			t.Errorf("%s: read as %s, want %s: %v", column, observed(study, e), want, err)
		}
	}
}

func TestSurvivalPairs(t *testing.T) {
	const n = 30
	for _, c := range []struct{ times, events, want string }{
		{"futime age", "fustat sex", "futime~fustat"},
		{"OS.time PFI.time", "PFI OS", "OS.time~OS PFI.time~PFI"},
		{"OS_MONTHS DFS_MONTHS", "DFS_STATUS OS_STATUS", "OS_MONTHS~OS_STATUS DFS_MONTHS~DFS_STATUS"},
		{"OS", "status", "OS~status"},
		{"t.dmfs t.os", "e.dmfs er", "t.dmfs~e.dmfs"},
		{"relapseFreeSurvivalDays", "dead Relapse01", "relapseFreeSurvivalDays~Relapse01"},
		{"age_at_death_years pack_years minutes", "dead", ""},
		{"months", "er smoker her2_status", ""},
	} {
		var columns, got []string
		for name := range strings.FieldsSeq(c.times) {
			columns = append(columns, series(name, n, scattered))
		}
		for name := range strings.FieldsSeq(c.events) {
			columns = append(columns, name+": 0 | 1 | 1")
		}
		for _, pair := range SurvivalPairs(sheet(n, columns...)) {
			got = append(got, pair.Outcome+"~"+pair.Event)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s beside %s: got %v, want %q", c.times, c.events, got, c.want)
		}
	}
	if pairs := SurvivalPairs(sheet(n, "day: 0 | 7 | 14", "status: 0 | 1")); pairs != nil {
		t.Errorf("a time course was taken for survival: %v", pairs)
	}
	pairs := SurvivalPairs(sheet(n, series("time", n, scattered), "status: 1 | 2"))
	if want := []string{"--outcome", "time", "--event", "status", "--positive", "VALUE"}; !slices.Equal(pairs[0].Flags(), want) {
		t.Errorf("codes 1 and 2 gave %v", pairs[0].Flags())
	}
}

func TestTheOutcomeIsKnownUnderAnyName(t *testing.T) {
	const n = 24
	study := sheet(n, series("days", n, func(i float64) float64 { return 30 * scattered(i) }), "died: 1 | 0 | 0",
		series("months", n, func(i float64) float64 { return math.Round(30 * scattered(i) / 30.4) }),
		series("logged", n, func(i float64) float64 { return -math.Log(scattered(i)) }),
		"vital: dead | alive | alive", "partly: NA | a | a | b | a | a",
		series("age", n, func(i float64) float64 { return scattered(i) + 20*math.Sin(i) }), "sex: f | m", "constant: 1",
	)
	e, _, err := Resolve(study, outcome.Source{Outcome: "days", Event: "died"})
	if err != nil {
		t.Fatal(err)
	}
	for i, column := range study.Annotations {
		if got := e.Disguises(column, study.Samples); got != (i < 6) {
			t.Errorf("%s: got %v", column.Name, got)
		}
	}
}

func TestConditions(t *testing.T) {
	study := sheet(4, "age: 17 | 18 | 40 | NA", "tissue: Tumour | normal | met, liver | NA", "Diam: <=2cm | >2cm", "a<b: 1 | 0")
	for text, want := range map[string]string{
		"age>=18": "0110", "age > 18": "0010", "age<18": "1000", "AGE<=18": "1100", "age=18.0": "0100", "age!=18": "1010",
		"tissue=tumour": "1000", "tissue==normal,Tumour": "1100", "tissue!=normal": "1010", "tissue=met, liver": "0010",
		"Diam=<=2cm": "1010", "a<b=1": "1010",
		"age": "has no =", "aeg>3": `unknown --where column "aeg"`, "tissue!=tumor": `no sample has "tumor"`,
		"age>1,5": "needs a number", "tissue>3": "holds text",
	} {
		condition, err := ParseCondition(study, text)
		got := fmt.Sprint(err)
		if err == nil {
			got = ""
			for _, sample := range study.Samples {
				got += map[bool]string{true: "1", false: "0"}[condition.Holds(sample)]
			}
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestNewPatientsTakeTheTrainingLevels(t *testing.T) {
	training := sheet(4, "grade: 1 | 2", "age: 50")
	columns := Covariates(training, []string{"grade", "age"}, []string{"grade"}, training.Samples)
	patients := sheet(3, "Grade: 2.0 | 3 | NA", "age: 61 | NA")
	got, err := NewCovariates(patients, columns, patients.Samples)
	if err != nil || !slices.Equal(got[0].Levels, []string{"2", "3", ""}) || got[1].Numbers[0] != 61 || CountAbsent(got[1]) != 1 {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := NewCovariates(sheet(3, "age: 1"), columns, patients.Samples); err == nil || !strings.Contains(err.Error(), "grade") {
		t.Errorf("a missing column gave %v", err)
	}
}
