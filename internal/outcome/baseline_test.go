package outcome

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func mustFit(t *testing.T, kind Kind, y Observations, c [][]float64) Baseline {
	t.Helper()
	baseline, err := kind.FitBaseline(y, c)
	if err != nil {
		t.Fatal(err)
	}
	return baseline
}

func mustAddScore(t *testing.T, kind Kind, y Observations, baseline Baseline, scores []float64) Model {
	t.Helper()
	model, err := kind.AddScore(y, baseline, scores)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func predictAll(model Model, baseline Baseline, c [][]float64, scores []float64) []float64 {
	predicted := make([]float64, len(c))
	for i, row := range c {
		predicted[i] = model.Predict(baseline.EtaOf(row), scores[i])
	}
	return predicted
}

func TestBaselinesMatchR(t *testing.T) {
	r := loadReference(t)
	c, scores := r.covariates("age", "male", "female", "rare"), r.columns["score"]
	for _, kind := range Kinds() {
		name := kind.Traits().Name
		y, _ := r.of(kind)
		baseline := mustFit(t, kind, y, c)
		r.check(name+" coefficients", baseline.Coefficients...)
		r.check(name+" working", baseline.Working...)
		r.check(name+" baseline", predictAll(baseline.Model, baseline, c, scores)...)
		if kind.Traits().NeedsHeldOutScores {
			r.check(name+" with score", predictAll(mustAddScore(t, kind, y, baseline, scores), baseline, c, scores)...)
		}
	}
}

func TestUnpenalisedFitsMatchGLMAndCoxph(t *testing.T) {
	r := loadReference(t)
	for kind, fit := range map[Kind]regression{YesNo: fitLogistic, Survival: fitCox} {
		y, _ := r.of(kind)
		baseline, err := fit(y, design{columns: r.covariates("age", "male")})
		if err != nil {
			t.Fatal(err)
		}
		r.check(kind.Traits().Name+" unpenalised", baseline.Coefficients...)
	}
}

func TestBaselineWithoutCovariates(t *testing.T) {
	y := Observations{Observed: []float64{1, 1, 0, 1}, Time: []float64{0, 2, 2, 3}, Horizon: 2}
	for kind, want := range map[Kind]float64{Number: 0.75, YesNo: 0.75, Survival: 1 - math.Exp(-1.0/4-1.0/3)} {
		for _, c := range [][][]float64{nil, make([][]float64, 4), {{0}, {0}, {0}, {0}}} {
			baseline := mustFit(t, kind, y, c)
			got := []float64{baseline.Predict(baseline.Eta[3], 5), floats.Sum(baseline.Working)}
			checkClose(t, kind.Traits().Name, got, []float64{want, 0}, 1e-15)
		}
	}
}

func TestNumberAddsTheScoreAsItIs(t *testing.T) {
	y := Observations{Observed: []float64{1, 2, 6}}
	if got := mustAddScore(t, Number, y, mustFit(t, Number, y, nil), nil).Predict(0.5, -2); got != 1.5 {
		t.Errorf("got %v, want 3 + 0.5 − 2", got)
	}
}

func TestScoresWithoutSignalLeaveTheBaseline(t *testing.T) {
	r := loadReference(t)
	backwards := floats.ScaleTo(make([]float64, len(r.patients)), -1, r.columns["score"])
	constant := slices.Repeat([]float64{0.1}, len(r.patients))
	for _, kind := range []Kind{YesNo, Survival} {
		y, _ := r.of(kind)
		baseline := mustFit(t, kind, y, r.covariates("age"))
		for _, scores := range [][]float64{backwards, constant, make([]float64, len(constant))} {
			if model := mustAddScore(t, kind, y, baseline, scores); model != baseline.Model {
				t.Errorf("%s: got %+v, want the baseline %+v", kind.Traits().Name, model, baseline.Model)
			}
		}
	}
}

func TestTrainingSetsWithNothingToLearn(t *testing.T) {
	c, times, scores := [][]float64{{-1}, {0}, {1}}, []float64{1, 2, 3}, []float64{3, 2, 1}
	for _, test := range []struct {
		name string
		kind Kind
		y    Observations
		want float64
	}{
		{"all yes", YesNo, Observations{Observed: []float64{1, 1, 1}}, 1},
		{"all no", YesNo, Observations{Observed: []float64{0, 0, 0}}, 0},
		{"no event", Survival, Observations{Observed: []float64{0, 0, 0}, Time: times, Horizon: 2}, 0},
		{"no event by the horizon", Survival, Observations{Observed: []float64{0, 1, 1}, Time: times, Horizon: 1}, 0},
	} {
		baseline := mustFit(t, test.kind, test.y, c)
		predicted := predictAll(mustAddScore(t, test.kind, test.y, baseline, scores), baseline, c, scores)
		checkClose(t, test.name, append(predicted, floats.Sum(baseline.Working)),
			[]float64{test.want, test.want, test.want, 0}, 1e-14)
	}
}

// At the peak of either likelihood, Cᵀe = 2·penalty·θ. Separation and outliers make it hard to reach.
func TestFitsReachThePeakUnderSeparation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		n, k := 10+random.IntN(400), 1+random.IntN(6)
		y, c := Observations{Horizon: 1}, make([][]float64, n)
		for i := range c {
			for range k {
				c[i] = append(c[i], random.NormFloat64()/(0.02+random.Float64()))
			}
			y.Observed = append(y.Observed, max(0, math.Copysign(1, c[i][0])))
			y.Time = append(y.Time, math.Exp(-c[i][0]))
		}
		for _, kind := range []Kind{YesNo, Survival} {
			baseline, gradient := mustFit(t, kind, y, c), make([]float64, k)
			for i, row := range c {
				floats.AddScaled(gradient, baseline.Working[i]/(2*priorPenalty), row)
			}
			checkClose(t, fmt.Sprint(kind.Traits().Name, " ", trial), gradient, baseline.Coefficients, 1e-8)
		}
	}
}

func TestLinksInvert(t *testing.T) {
	for _, link := range []Link{Identity, Logit, CLogLog} {
		for _, p := range []float64{1e-200, 0.3, 0.999} {
			checkClose(t, string(link), []float64{link.Inverse(link.Apply(p)) / p}, []float64{1}, 1e-12)
		}
	}
}

// randomCohort has tied times, tied predictions, and about two samples a patient.
func randomCohort(random *rand.Rand, n int) (y Observations, predicted []float64) {
	y.Horizon = float64(n / 8)
	for range n {
		y.Observed = append(y.Observed, float64(random.IntN(2)))
		y.Time = append(y.Time, float64(random.IntN(n/4)))
		y.Patients = append(y.Patients, fmt.Sprint(random.IntN(n/2)))
		predicted = append(predicted, (0.5+float64(random.IntN(n/2)))/float64(n/2))
	}
	return y, predicted
}

func BenchmarkSurvival(b *testing.B) {
	for _, n := range []int{200, 2000, 20000} {
		random := rand.New(rand.NewPCG(1, 2))
		y, predicted := randomCohort(random, n)
		c := make([][]float64, n)
		for i := range c {
			for range 8 {
				c[i] = append(c[i], random.NormFloat64())
			}
		}
		b.Run(fmt.Sprint("baseline/", n), func(b *testing.B) {
			for b.Loop() {
				if _, err := Survival.FitBaseline(y, c); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(fmt.Sprint("measures/", n), func(b *testing.B) {
			for b.Loop() {
				Assess(Survival, y, "cv5", predicted)
			}
		})
	}
}
