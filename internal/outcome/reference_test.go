package outcome

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
)

// The values in testdata/reference.tsv were computed by testdata/reference.R, with
// R's lm, glm and nlm, survival's coxph, concordance, survfit and rttright, and pROC.
const (
	referenceHorizon   = 6
	referenceTolerance = 1e-9
)

// reference is a small cohort with what R makes of it.
type reference struct {
	t        *testing.T
	columns  map[string][]float64
	patients []string
	values   map[string][]float64
}

func loadReference(t *testing.T) reference {
	t.Helper()
	r := reference{t: t, columns: map[string][]float64{}, values: map[string][]float64{}}
	cohort := readFields(t, "testdata/cohort.tsv")
	for _, fields := range cohort[1:] {
		r.patients = append(r.patients, fields[0])
		for j, name := range cohort[0] {
			r.columns[name] = append(r.columns[name], parse(t, fields[j]))
		}
	}
	for _, fields := range readFields(t, "testdata/reference.tsv") {
		for _, field := range fields[1:] {
			r.values[fields[0]] = append(r.values[fields[0]], parse(t, field))
		}
	}
	return r
}

// of returns the cohort's outcome of one kind, and predictions of it.
func (r reference) of(kind Kind) (y Observations, predicted []float64) {
	switch kind {
	case Number:
		return Observations{Observed: r.columns["amount"], Patients: r.patients}, r.columns["guess"]
	case YesNo:
		return Observations{Observed: r.columns["yes"], Patients: r.patients}, r.columns["p"]
	}
	return Observations{r.columns["event"], r.columns["time"], referenceHorizon, r.patients}, r.columns["p"]
}

func (r reference) covariates(names ...string) [][]float64 {
	c := make([][]float64, len(r.patients))
	for i := range c {
		for _, name := range names {
			c[i] = append(c[i], r.columns[name][i])
		}
	}
	return c
}

func (r reference) check(name string, got ...float64) {
	r.t.Helper()
	if r.values[name] == nil {
		r.t.Fatalf("no reference value for %s", name)
	}
	checkClose(r.t, name, got, r.values[name], referenceTolerance)
}

func checkClose(t *testing.T, name string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d values, want %d", name, len(got), len(want))
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance) {
			t.Errorf("%s[%d] = %.14g, want %.14g", name, i, got[i], want[i])
			return
		}
	}
}

func (e Estimate) numbers() []float64 { return []float64{e.Value, e.Low, e.High} }

func readFields(t *testing.T, path string) [][]string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return splitFields(content)
}

func splitFields(content []byte) [][]string {
	var lines [][]string
	for line := range strings.Lines(string(content)) {
		lines = append(lines, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	return lines
}

func parse(t *testing.T, field string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(field, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}
