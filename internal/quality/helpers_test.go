package quality

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"workbench/internal/cohort"
)

func names(n int) []string {
	ids := make([]string, n)
	for i := range ids {
		ids[i] = fmt.Sprint("S", i+1)
	}
	return ids
}

// logged makes values like an array's: each feature has its own level, and samples scatter around it.
func logged(n, p int, random *rand.Rand) [][]float64 {
	levels := make([]float64, p)
	for j := range levels {
		levels[j] = 8 + 1.5*random.NormFloat64()
	}
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = mapped(levels, func(x float64) float64 { return x + 0.5*random.NormFloat64() })
	}
	return rows
}

func mapped(row []float64, change func(float64) float64) []float64 {
	row = slices.Clone(row)
	for j, x := range row {
		row[j] = change(x)
	}
	return row
}

// column gives its texts to S1, S2 and so on.
func column(name string, texts ...string) cohort.Annotation {
	a := cohort.Annotation{Name: name, Cells: map[string]cohort.Cell{}}
	for i, id := range names(len(texts)) {
		value, err := strconv.ParseFloat(texts[i], 64)
		if err != nil {
			value = math.NaN()
		}
		a.Cells[id] = cohort.Cell{Text: texts[i], Value: value}
	}
	return a
}

func cohortOf(samples []string, columns ...cohort.Annotation) *cohort.Cohort {
	return &cohort.Cohort{Matrix: cohort.Matrix{Samples: samples}, Annotations: columns}
}

// expect wants one finding that has the words, or none if there are no words.
func expect(t *testing.T, name string, got []Finding, words string) {
	t.Helper()
	if words == "" && len(got) > 0 || words != "" && (len(got) != 1 || !strings.Contains(got[0].Text, words)) {
		t.Errorf("%s: got %v, want %q", name, got, words)
	}
}
