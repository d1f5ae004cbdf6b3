package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"workbench/internal/covariate"
	"workbench/internal/outcome"
	"workbench/internal/solver/indices"
)

// clinicalStudy is one made-up analysis with any kind of outcome.
type clinicalStudy struct {
	Study
	notes []string
}

func (s clinicalStudy) String() string {
	return fmt.Sprintf("%s, %d × %d, %d covariates, %v",
		s.Outcomes[0].Kind.Traits().Name, len(s.Data.X), len(s.Data.X[0]), len(s.Data.Covariates), s.notes)
}

// outcomeOf turns a number into an outcome of any kind that rises with it.
func outcomeOf(kind outcome.Kind, y []float64, rng *rand.Rand) Outcome {
	o, median := Outcome{Kind: kind}, slices.Sorted(slices.Values(y))[len(y)/2]
	for _, value := range y {
		switch traits := kind.Traits(); {
		case traits.Timed:
			o.Time = append(o.Time, math.Ceil(8*math.Exp((median-value)/3))) // Whole numbers give ties.
			value, o.Horizon = float64(min(rng.IntN(4), 1)), 8
		case traits.Binary && value > median:
			value = 1
		case traits.Binary:
			value = 0
		}
		o.Observed = append(o.Observed, value)
	}
	return o
}

// newClinicalStudy has three outer folds, and an age and a stage that are related to the outcome.
func newClinicalStudy(rng *rand.Rand, base study, kind outcome.Kind) clinicalStudy {
	s := clinicalStudy{Study{Data: base.Data, Settings: base.Settings}, base.notes}
	s.Outcomes = []Outcome{outcomeOf(kind, base.y, rng)}
	s.Settings.Methods = []string{"pav", "cv5", "cv3", "blend", "clinical", "mean"}
	s.Settings.Grid, s.Settings.Clip = LogGrid(1e-4, 1e4, 17), UsualClip
	s.Folds.Outer = DealOuterFolds(s.Data.Groups, s.Outcomes[0], s.Settings.Seed, 3)
	age, stage := covariate.Column{Name: "age"}, covariate.Column{Name: "stage"}
	for _, y := range base.y {
		age.Numbers = append(age.Numbers, 40+y+5*rng.NormFloat64())
		stage.Levels = append(stage.Levels, oneOf(rng, "I", "II", "III"))
	}
	s.Data.Covariates = []covariate.Column{age, stage}
	return s
}

// clinicalOddities are what real covariates and folds do to a solver.
var clinicalOddities = []struct {
	name  string
	apply func(s *clinicalStudy, rng *rand.Rand)
}{
	{"missing covariates", func(s *clinicalStudy, _ *rand.Rand) {
		s.Data.Covariates[0].Numbers[1], s.Data.Covariates[1].Levels[2] = math.NaN(), ""
	}},
	{"one-off level", func(s *clinicalStudy, _ *rand.Rand) { s.Data.Covariates[1].Levels[3] = "IV" }},
	{"collinear covariates", func(s *clinicalStudy, _ *rand.Rand) {
		months := covariate.Column{Name: "months"}
		for _, years := range s.Data.Covariates[0].Numbers {
			months.Numbers = append(months.Numbers, 12*years)
		}
		s.Data.Covariates = append(s.Data.Covariates, months)
	}},
	{"constant covariate", func(s *clinicalStudy, _ *rand.Rand) {
		site := covariate.Column{Name: "site", Numbers: slices.Repeat([]float64{0.1}, len(s.Data.X))}
		s.Data.Covariates = append(s.Data.Covariates, site)
	}},
	{"feature as covariate", func(s *clinicalStudy, _ *rand.Rand) {
		gene := covariate.Column{Name: "gene"}
		for _, row := range s.Data.X {
			gene.Numbers = append(gene.Numbers, row[0])
		}
		s.Data.Covariates = append(s.Data.Covariates, gene)
	}},
	{"no covariates", func(s *clinicalStudy, _ *rand.Rand) { s.Data.Covariates = nil }},
	{"far-out value", func(s *clinicalStudy, rng *rand.Rand) {
		row := oneOf(rng, s.Data.X...)
		row[len(row)-1] = oneOf(rng, -300.0, 500)
	}},
	{"empty inner fold", func(s *clinicalStudy, _ *rand.Rand) {
		folds := DealFolds(s.Data.Groups, 1, 5)
		for i, fold := range folds {
			folds[i] = max(fold, 1)
		}
		s.Folds.Inner = map[int][]int{5: folds}
	}},
	{"leave one out", func(s *clinicalStudy, _ *rand.Rand) {
		if s.Outcomes[0].Kind.Traits().LeaveOneOut {
			s.Folds.Outer = nil
		}
	}},
}

// oddClinicalStudy combines kinds, shapes and oddities at random.
func oddClinicalStudy(seed uint64) clinicalStudy {
	rng := rand.New(rand.NewPCG(seed, 2))
	n := oneOf(rng, 24, 27, 30)
	base := plainStudy(rng, n, oneOf(rng, 1, 3, 12, 17, 40, 40, 1100))
	for _, oddity := range oddities {
		if rng.IntN(5) == 0 && !slices.Contains([]string{"offset feature", "one-off outcome"}, oddity.name) {
			oddity.apply(&base, rng)
			base.notes = append(base.notes, oddity.name)
		}
	}
	inGroups(2, oneOf(rng, 0, 0, 8, n))(&base, rng)
	base.Loss = oneOf(rng, Absolute, Squared)
	s := newClinicalStudy(rng, base, outcome.Kinds()[seed%3])
	for _, oddity := range clinicalOddities {
		if rng.IntN(4) == 0 {
			oddity.apply(&s, rng)
			s.notes = append(s.notes, oddity.name)
		}
	}
	return s
}

// largerClinicalStudies have every kind of outcome, wide and tall, with missing values and one far out.
func largerClinicalStudies() []clinicalStudy {
	var studies []clinicalStudy
	for _, kind := range outcome.Kinds() {
		for _, size := range [][2]int{{60, 1300}, {90, 20}} {
			rng := rand.New(rand.NewPCG(6, 6))
			base := plainStudy(rng, size[0], size[1])
			inGroups(2, 10)(&base, rng)
			base.X[0][3], base.X[9][3], base.X[0][4] = math.NaN(), math.NaN(), 1e4
			s := newClinicalStudy(rng, base, kind)
			s.Data.Covariates[0].Numbers[0], s.Data.Covariates[1].Levels[1] = math.NaN(), "IV"
			studies = append(studies, s)
		}
	}
	return studies
}

// heldOutSets lists the samples of each outer fold.
func (s clinicalStudy) heldOutSets() [][]int {
	var sets [][]int
	for _, fold := range outerFolds(s.Folds.Outer, indices.ByLabel(s.Data.Groups)) {
		sets = append(sets, fold.samples)
	}
	return sets
}

func subset(d Data, samples []int) Data {
	part := Data{X: indices.Pick(d.X, samples), Groups: indices.Pick(d.Groups, samples)}
	for _, column := range d.Covariates {
		if column.Categorical() {
			column.Levels = indices.Pick(column.Levels, samples)
		} else {
			column.Numbers = indices.Pick(column.Numbers, samples)
		}
		part.Covariates = append(part.Covariates, column)
	}
	return part
}
