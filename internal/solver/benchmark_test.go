package solver

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"workbench/internal/outcome"
)

const (
	usualMethods = "pav,cv5,cv10,mean"
	foldMethods  = "pav,cv5,blend,mean"
	quickMethods = "pav,loocv,mean"
	allMethods   = "pav,pav-ridge,cv5,cv10,loocv,fridge,mean"
)

func benchmarkStudy(b *testing.B, s study, outcomes int, scaling Scaling, methods string) {
	b.Helper()
	s.Scaling = scaling
	benchmarkMethods(b, s.asStudy(slices.Repeat([][]float64{s.y}, outcomes)...), methods)
}

// benchmarkMethods also reports what Estimate expects, to keep its rates honest.
func benchmarkMethods(b *testing.B, s Study, methods string) {
	b.Helper()
	s.Settings.Methods, s.Settings.Threads = strings.Split(methods, ","), runtime.GOMAXPROCS(0)
	b.ReportAllocs()
	for b.Loop() {
		must(s.Evaluate(b.Context(), nil))
	}
	cost := s.Estimate()
	b.ReportMetric(cost.Seconds*1e9, "expected-ns")
	b.ReportMetric(float64(cost.Bytes), "expected-B")
}

func BenchmarkFolds(b *testing.B) {
	for _, c := range []struct {
		name                  string
		n, p, outcomes, folds int
		kind                  outcome.Kind
		methods               string
	}{
		{"yes-no", 168, 2905, 1, 10, outcome.YesNo, foldMethods},
		{"yes-no-cv5", 168, 2905, 1, 10, outcome.YesNo, "pav,cv5,mean"},
		{"survival", 233, 3833, 1, 10, outcome.Survival, foldMethods},
		{"survival-cv5", 233, 3833, 1, 10, outcome.Survival, "pav,cv5,mean"},
		{"tall", 333, 124, 1, 10, outcome.YesNo, foldMethods},
		{"many-features", 168, 29050, 1, 10, outcome.YesNo, foldMethods},
		{"large", 1000, 20000, 1, 10, outcome.Number, foldMethods},
		{"one-outcome", 800, 17000, 1, 5, outcome.Number, "pav,cv5,mean"},
		{"198-outcomes", 800, 17000, 198, 5, outcome.Number, "pav,cv5,mean"},
	} {
		b.Run(c.name, func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 1))
			base := plainStudy(rng, c.n, c.p)
			base.Clip = UsualClip
			s, y := base.asStudy(), outcomeOf(c.kind, base.y, rng)
			s.Outcomes = slices.Repeat([]Outcome{y}, c.outcomes)
			s.Folds.Outer = DealOuterFolds(s.Data.Groups, y, 1, c.folds)
			benchmarkMethods(b, s, c.methods)
		})
	}
}

func BenchmarkFeatureWeights(b *testing.B) {
	s := plainStudy(rand.New(rand.NewPCG(1, 1)), 1000, 20000)
	s.Scaling, s.Threads = Once, runtime.GOMAXPROCS(0)
	for _, method := range []string{"pav", "cv5"} {
		b.Run(method, func(b *testing.B) {
			for b.Loop() {
				must(s.asStudy().FeatureWeights(b.Context(), method, nil))
			}
		})
	}
}

func BenchmarkEvaluate(b *testing.B) {
	for _, c := range []struct {
		name           string
		n, p, outcomes int
		scaling        Scaling
		methods        string
	}{
		{"leukaemia-loocv", 123, 12625, 1, PerFold, quickMethods},
		{"kidney-loocv", 26, 28869, 1, PerFold, quickMethods},
		{"leukaemia-default", 123, 12625, 1, PerFold, usualMethods},
		{"leukaemia-20-outcomes", 123, 12625, 20, PerFold, usualMethods},
		{"large-pav", 1000, 20000, 1, Once, "pav,mean"},
		{"large-default", 1000, 20000, 1, Once, usualMethods},
		{"large-fridge", 1000, 20000, 1, Once, "loocv,fridge"},
		{"tall-pav", 5000, 50, 1, Once, "pav,mean"},
		{"tall-default", 5000, 50, 1, Once, usualMethods},
		{"tall-per-fold", 400, 50, 1, PerFold, allMethods},
		{"tall-all", 1000, 50, 1, Once, allMethods},
		{"just-tall", 400, 398, 1, Once, allMethods},
		{"just-wide", 400, 402, 1, Once, allMethods},
		{"just-tall-per-fold", 150, 147, 1, PerFold, allMethods},
		{"just-wide-per-fold", 150, 152, 1, PerFold, allMethods},
		{"medium-all", 300, 5000, 1, Once, allMethods},
		{"medium-default", 300, 5000, 1, Once, usualMethods},
		{"medium-20-outcomes", 300, 5000, 20, Once, usualMethods},
	} {
		b.Run(c.name, func(b *testing.B) {
			benchmarkStudy(b, plainStudy(rand.New(rand.NewPCG(1, 1)), c.n, c.p), c.outcomes, c.scaling, c.methods)
		})
	}
}

// everyValue replaces each feature value.
func everyValue(value func(rng *rand.Rand, feature int, old float64) float64) func(*study, *rand.Rand) {
	return func(s *study, rng *rand.Rand) {
		for _, row := range s.X {
			for j, old := range row {
				row[j] = value(rng, j, old)
			}
		}
	}
}

func duplicateSamples(s *study, _ *rand.Rand) {
	for i := 0; i < 20; i += 2 {
		copy(s.X[i], s.X[i+1])
	}
}

// BenchmarkShapes shows that no ordinary kind of data is far slower than "plain".
func BenchmarkShapes(b *testing.B) {
	for _, c := range []struct {
		name  string
		apply func(*study, *rand.Rand)
	}{
		{"plain", func(*study, *rand.Rand) {}},
		{"pairs", inGroups(2, math.MaxInt)},
		{"fives", inGroups(5, math.MaxInt)},
		{"twenties", inGroups(20, math.MaxInt)},
		{"one-twenty", inGroups(20, 20)},
		{"duplicates", duplicateSamples},
		{"grouped-duplicates", func(s *study, rng *rand.Rand) {
			duplicateSamples(s, rng)
			inGroups(2, math.MaxInt)(s, rng)
		}},
		{"missing", everyValue(func(rng *rand.Rand, _ int, old float64) float64 {
			if rng.IntN(10) == 0 {
				return math.NaN()
			}
			return old
		})},
		{"sparse", everyValue(func(rng *rand.Rand, feature int, _ float64) float64 {
			if rng.IntN(1+feature/5) > 0 {
				return 0
			}
			return math.Ceil(5 * rng.ExpFloat64())
		})},
	} {
		run := func(n int, scaling Scaling, methods string) {
			b.Run(c.name+"/"+string(scaling)+"/"+methods, func(b *testing.B) {
				rng := rand.New(rand.NewPCG(1, 1))
				s := plainStudy(rng, n, 5000)
				c.apply(&s, rng)
				benchmarkStudy(b, s, 1, scaling, methods)
			})
		}
		run(500, Once, usualMethods)
		run(500, Once, "loocv,fridge")
		run(200, PerFold, allMethods)
	}
}
