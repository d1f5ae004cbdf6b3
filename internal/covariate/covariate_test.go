package covariate

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

var (
	missing  = math.NaN()
	training = []int{0, 1, 2, 3}
	clinic   = []Column{
		{Name: "age", Numbers: []float64{40, 60, missing, 50, 80, missing, 81, 19}},
		{Name: "stage", Levels: []string{"II", "I", "II", "", "III", "", "I", "I"}},
	}
)

func TestCodingComesFromTheTrainingRowsAlone(t *testing.T) {
	coding := Fit(clinic, training)
	scale := 2 * math.Sqrt(200.0/4) // the filled value counts in n
	want := [][]float64{
		{-10 / scale, -1.0 / 3, 1.0 / 3},
		{10 / scale, 2.0 / 3, -2.0 / 3},
		{0, -1.0 / 3, 1.0 / 3},
		{0, 0, 0},
		{30 / scale, 0, 0},
		{0, 0, 0},
	}
	got := coding.Apply(clinic, []int{0, 1, 2, 3, 4, 5})
	if !slices.EqualFunc(got, want, func(a, b []float64) bool { return floats.EqualApprox(a, b, 1e-15) }) {
		t.Errorf("got %v, want %v", got, want)
	}
	wantTerms := []Term{
		{"age", "", 50, Scaling{50, scale}},
		{"stage", "I", 1.0 / 3, Scaling{1.0 / 3, 1}},
		{"stage", "II", 2.0 / 3, Scaling{2.0 / 3, 1}},
	}
	if !slices.Equal(coding.Terms(), wantTerms) {
		t.Errorf("got %v, want %v", coding.Terms(), wantTerms)
	}
	if got := Count(clinic); got != 4 {
		t.Errorf("Count = %d, want age and three stages", got)
	}
}

func TestCovariatesThatDoNotVaryBecomeZero(t *testing.T) {
	columns := []Column{
		{Name: "constant", Numbers: []float64{0.1, 0.1, 0.1, 7}},
		{Name: "rounding", Numbers: []float64{1e6, 1e6 + 1e-6, 1e6, 7}},
		{Name: "zero", Numbers: []float64{0, 0, 0, 7}},
		{Name: "unknown", Numbers: []float64{missing, missing, missing, 7}},
		{Name: "no level", Levels: []string{"", "", "", "a"}},
		{Name: "one level", Levels: []string{"a", "a", "", "a"}},
	}
	coding := Fit(columns, []int{0, 1, 2})
	for _, row := range coding.Apply(columns, training) {
		if !slices.Equal(row, make([]float64, 5)) {
			t.Errorf("got %v, want five zeros", row)
		}
	}
	if surprises := coding.Surprises(columns, training); surprises != nil {
		t.Errorf("got %v for covariates that have no effect", surprises)
	}
}

func TestNoCovariates(t *testing.T) {
	if got := Fit(nil, training).Apply(nil, training); len(got) != len(training) || len(got[0]) != 0 {
		t.Errorf("got %v, want an empty row for each sample", got)
	}
}

func TestStandardiseIgnoresUnitAndOrigin(t *testing.T) {
	for _, values := range [][]float64{{1, 3}, {1e-200, 3e-200}, {1e200, 3e200}, {1e9 + 1, 1e9 + 3}} {
		if got := Standardise(values).Apply(values[1]); math.Abs(got-0.5) > 1e-15 {
			t.Errorf("the larger of %v becomes %v, want 0.5", values, got)
		}
	}
}

func TestSurprises(t *testing.T) {
	got := Fit(clinic, training).Surprises(clinic, []int{3, 4, 5, 6, 7})
	want := []Surprise{
		{4, "stage", `has stage "III", which no training sample has`},
		{6, "age", "has age 81, far outside the training range of 40 to 60"},
		{7, "age", "has age 19, far outside"},
	}
	if !slices.EqualFunc(got, want, func(a, b Surprise) bool {
		return a.Row == b.Row && a.Covariate == b.Covariate && strings.HasPrefix(a.Text, b.Text)
	}) {
		t.Errorf("got %v, want %v", got, want)
	}
}
