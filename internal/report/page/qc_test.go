package page

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"workbench/internal/cohort"
	"workbench/internal/quality/inspect"
	"workbench/internal/record"
	"workbench/internal/report"
)

// qcPage has a confounded batch, a copy and an exclusion, and the given text in every name.
func qcPage(t *testing.T, text string, value func(batch int) float64) string {
	t.Helper()
	c := &cohort.Cohort{Matrix: cohort.Matrix{Features: make([]string, 30)}, Annotations: []cohort.Annotation{
		{Name: "batch " + text, Cells: map[string]cohort.Cell{}}, {Name: text, Cells: map[string]cohort.Cell{}},
	}}
	for i := range 24 {
		id, row := fmt.Sprint(text, i), make([]float64, len(c.Features))
		for j := range row {
			row[j] = value(i % 2)
		}
		c.Samples, c.Values = append(c.Samples, id), append(c.Values, row)
		for _, column := range c.Annotations {
			column.Cells[id] = cohort.Cell{Text: fmt.Sprint(text, i%2), Value: math.NaN()}
		}
	}
	copy(c.Values[2], c.Values[4])
	in, err := inspect.Inspect(c, inspect.Request{
		Dataset: text, Outcome: text, Transform: "none",
		Excluded: []record.Exclusion{{Sample: c.Samples[0], Reason: text}},
	})
	var page strings.Builder
	if err == nil {
		err = WriteQC(&page, report.QC{Inspection: &in})
	}
	if err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestQCPageKeepsTextAsText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	value := func(batch int) float64 { return float64(batch) + random.NormFloat64() }
	page := qcPage(t, "<script>x</script>\u202e", value)
	for _, want := range []string{"default-src &#39;none&#39;", "is confounded", "identical values", "Left out 1"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if strings.Contains(page, "<script") || strings.Contains(page, "\u202e") || strings.Count(page, "<svg") != 5 {
		t.Errorf("the page has a script, a change of direction or %d figures", strings.Count(page, "<svg"))
	}
}

func TestQCPageOfDataThatDoesNotVary(t *testing.T) {
	for _, value := range []float64{1, math.NaN()} {
		page := qcPage(t, "s", func(int) float64 { return value })
		if strings.Contains(page, "NaN") || strings.Contains(page, "PC1") || !strings.Contains(page, "s23") {
			t.Errorf("with every value %g, the page has a NaN or a component, or lacks a sample", value)
		}
	}
}
