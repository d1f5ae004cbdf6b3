package align

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

var nan = math.NaN()

func TestMatchFeatures(t *testing.T) {
	const gene, other = "ENSG00000000001", "ENSMUSG00000000002"
	for _, c := range []struct {
		name, wanted, offered string
		columns               []int
		warning               string
	}{
		{"exact", "A B C", "C A", []int{1, Absent, 0}, ""},
		{"versions", gene + ".5 " + other + ".5", other + ".12 " + gene + ".5", []int{1, 0}, "1 feature in d@1 by"},
		{"no versions", gene + ".5", gene, []int{0}, "Ensembl version"},
		{"the Y copy", gene + ".5 " + gene + ".5_PAR_Y", gene + ".6_PAR_Y " + gene + ".6", []int{1, 0}, "2 features"},
		{"other dots are no versions", "AC004.1 Hs.100", "AC004.2 Hs.101", []int{Absent, Absent}, ""},
		{"case", "Tp53 B", "B TP53", []int{1, 0}, "Tp53 with TP53"},
		{"exact before loose", "Ab AB", "AB Ab", []int{1, 0}, ""},
		{"two offered", "Ab", "AB ab", []int{Absent}, "not one to one"},
		{"two wanted", gene + ".1 " + gene + ".2", gene + ".2", []int{Absent, 0}, "not one to one"},
		{"repeats in both", "A A#2 B", "A A#2 B", []int{0, 1, 2}, "1 repeated id (A) were matched in d@1"},
		{"repeats offered", "A B", "A A#2 B", []int{0, 2}, "by their order"},
		{"repeats wanted", "A A#2", "A", []int{0, Absent}, "by their order"},
		{"repeats not wanted", "B", "A A#2 B", []int{2}, ""},
		{"the file's own numbers", "peak#1 peak#2", "peak#1 peak#2", []int{0, 1}, ""},
		{"blank ids", "row_7 B", "B row_7", []int{1, 0}, "by their position"},
	} {
		wanted := strings.Fields(c.wanted)
		m := MatchFeatures(wanted, strings.Fields(c.offered), "d@1")
		var absent []string
		for j, column := range c.columns {
			if column == Absent {
				absent = append(absent, wanted[j])
			}
		}
		if !slices.Equal(m.Columns, c.columns) || !slices.Equal(m.Absent, absent) {
			t.Errorf("%s: got %v, absent %v", c.name, m.Columns, m.Absent)
		}
		warned := len(m.Warnings) == 1 && strings.Contains(m.Warnings[0].Text, c.warning)
		if c.warning == "" && len(m.Warnings) > 0 || c.warning != "" && !warned {
			t.Errorf("%s: got %v, want %q", c.name, m.Warnings, c.warning)
		}
	}
}

func present(rows [][]float64, j int) []float64 {
	var values []float64
	for _, row := range rows {
		if !math.IsNaN(row[j]) {
			values = append(values, row[j])
		}
	}
	return values
}

func TestRescale(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	training, fresh := noise(30, 4, 1, random).X, noise(20, 4, 7, random).X
	training[0][0], fresh[0][0] = nan, nan
	for _, row := range fresh {
		row[1], row[2], row[3] = row[1]+1e6, 0.1, nan
	}
	before := fresh[5][0]
	got, warning, err := Rescale(training, fresh)
	if err != nil || !strings.Contains(warning.Text, "like mix of patients") || fresh[5][0] != before {
		t.Fatalf("got %v, %v", warning, err)
	}
	for j := range 3 {
		wantMean, wantSD := stat.MeanStdDev(present(training, j), nil)
		if j == 2 {
			wantSD = 0
		}
		if mean, sd := stat.MeanStdDev(present(got, j), nil); !(math.Abs(mean-wantMean)+math.Abs(sd-wantSD) < 1e-10) {
			t.Errorf("feature %d: got %g ± %g, want %g ± %g", j, mean, sd, wantMean, wantSD)
		}
	}
	if !math.IsNaN(got[0][0]) || len(present(got, 3)) > 0 {
		t.Error("a missing value was filled")
	}
	if r := stat.Correlation(present(got, 0), present(fresh, 0), nil); math.Abs(r-1) > 1e-12 {
		t.Errorf("the samples' order changed: r = %g", r)
	}
	if _, _, err := Rescale(training, fresh[:19]); err == nil || !strings.Contains(err.Error(), "at least 20") {
		t.Errorf("19 samples: got %v", err)
	}
}
