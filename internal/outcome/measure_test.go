package outcome

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestMeasuresMatchR(t *testing.T) {
	r := loadReference(t)
	for _, kind := range Kinds() {
		y, predicted := r.of(kind)
		for _, measure := range kind.Traits().Measures {
			r.check(kind.Traits().Name+" "+measure.Name, measure.Of(y, predicted).numbers()...)
		}
	}
	y, predicted := r.of(Survival)
	r.check("survival losses", Survival.Losses(y, predicted)...)
}

func TestDifferencesMatchR(t *testing.T) {
	r := loadReference(t)
	for _, kind := range []Kind{YesNo, Survival} {
		y, predicted := r.of(kind)
		for _, measure := range []Measure{kind.Traits().Loss, kind.Traits().Skill} {
			r.check(kind.Traits().Name+" "+measure.Name+" difference",
				measure.Difference(y, predicted, r.columns["q"]).numbers()...)
		}
	}
}

// plainConcordance looks at every pair. Without times, it pairs each yes with each no.
func plainConcordance(y Observations, predicted []float64) float64 {
	var right, all float64
	for i := range predicted {
		for j := range predicted {
			outlasts := y.isNo(j)
			if y.Time != nil && y.Time[i] != y.Time[j] {
				outlasts = y.Time[j] > y.Time[i]
			}
			if y.isYes(i) && outlasts {
				all++
				if predicted[i] > predicted[j] {
					right++
				} else if predicted[i] == predicted[j] {
					right += 0.5
				}
			}
		}
	}
	return right / all
}

func plainSkill(kind Kind, y Observations, predicted []float64) float64 {
	switch kind {
	case Number:
		return stat.RSquaredFrom(predicted, y.Observed, nil)
	case YesNo:
		y.Time = nil
	}
	return plainConcordance(y, predicted)
}

func TestJackknivesMatchBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 40 {
		y, a := randomCohort(random, 24+trial)
		_, b := randomCohort(random, len(a))
		if trial%4 == 0 {
			y.Patients = nil
		}
		for _, kind := range Kinds() {
			var without []float64
			for left := range y.byPatient() {
				rows := slices.Concat(slices.Delete(y.byPatient(), left, left+1)...)
				rest := y.Subset(rows)
				without = append(without, plainSkill(kind, rest, pick(a, rows))-plainSkill(kind, rest, pick(b, rows)))
			}
			m, value := float64(len(without)), plainSkill(kind, y, a)-plainSkill(kind, y, b)
			se := (m - 1) * stat.StdDev(without, nil) / math.Sqrt(m)
			margin := distuv.StudentsT{Sigma: 1, Nu: m - 1}.Quantile(0.975) * se
			skill := kind.Traits().Skill
			want := []float64{value, value - margin, value + margin}
			checkClose(t, skill.Name, skill.Difference(y, a, b).numbers(), want, 1e-12)
		}
	}
}

func TestAssessOmitsWhatHasNoMeaning(t *testing.T) {
	mixed := Observations{Observed: []float64{1, 0, 1, 0, 1, 0}, Time: []float64{1, 2, 3, 4, 5, 6}, Horizon: 3}
	none := Observations{Observed: make([]float64, 6), Time: mixed.Time, Horizon: 3}
	ended := Observations{Observed: mixed.Observed, Time: mixed.Time, Horizon: 6}
	varied, constant := []float64{0.6, 0.7, 0.3, 0.2, 0.5, 0.4}, slices.Repeat([]float64{0.1}, 6)
	for _, test := range []struct {
		name, method string
		kind         Kind
		y            Observations
		predicted    []float64
		want         []string
	}{
		{"number", "pav", Number, mixed, varied, []string{"mean_abs_error", "rmse", "r2", "calibration_slope"}},
		{"yes/no", "pav", YesNo, mixed, varied, []string{"brier", "auc", "calibration_slope"}},
		{"survival", "pav", Survival, mixed, varied, []string{"brier", "c_index", "calibration_slope"}},
		{"mean of a number", "mean", Number, mixed, varied, []string{"mean_abs_error", "rmse", "r2"}},
		{"mean of yes/no", "mean", YesNo, mixed, varied, []string{"brier"}},
		{"mean of survival", "mean", Survival, mixed, varied, []string{"brier"}},
		{"constant number", "pav", Number, mixed, constant, []string{"mean_abs_error", "rmse", "r2"}},
		{"constant risk", "pav", Survival, mixed, constant, []string{"brier", "c_index"}},
		{"constant outcome", "pav", Number, none, varied, []string{"mean_abs_error", "rmse", "calibration_slope"}},
		{"one class", "pav", YesNo, none, varied, []string{"brier"}},
		{"no event", "pav", Survival, none, varied, []string{"brier"}},
		{"follow-up ends", "pav", Survival, ended, varied, []string{"c_index", "calibration_slope"}},
		{"separated", "pav", YesNo, mixed, []float64{0.9, 0.1, 0.8, 0.5, 0.5, 0.2}, []string{"brier", "auc"}},
		{"in order", "pav", Survival, mixed, []float64{0.6, 0.5, 0.4, 0.3, 0.2, 0.1}, []string{"brier", "c_index"}},
		{"certain", "pav", YesNo, mixed, []float64{1, 0.7, 0.3, 0.2, 0.5, 0.4}, []string{"brier", "auc"}},
		{"nobody", "pav", Survival, Observations{}, nil, nil},
		{"no numbers", "pav", Number, Observations{}, nil, nil},
	} {
		var got []string
		for _, measured := range Assess(test.kind, test.y, test.method, test.predicted) {
			got = append(got, measured.Name)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", test.name, got, test.want)
		}
	}
}

func TestNoIntervalRestsOnOnePatient(t *testing.T) {
	predicted := []float64{0.8, 0.3, 0.9, 0.1}
	onlyYes := Observations{Observed: []float64{1, 0, 0, 0}}
	onlyPatient := Observations{Observed: []float64{1, 0, 1, 0}, Patients: []string{"a", "a", "a", "a"}}
	for name, got := range map[string]Estimate{
		"auc":   YesNo.Traits().Skill.Of(onlyYes, predicted),
		"r2":    Number.Traits().Skill.Of(onlyYes, predicted),
		"brier": YesNo.Traits().Loss.Of(onlyPatient, predicted),
		"mean":  MeanByPatient(onlyPatient, predicted),
	} {
		if math.IsNaN(got.Value) || !math.IsNaN(got.Low) || !math.IsNaN(got.High) || got.ExcludesZero() {
			t.Errorf("%s = %v, want a value with no interval", name, got)
		}
	}
}

func TestPValueOfGain(t *testing.T) {
	y := Observations{Observed: make([]float64, 5)}
	a, b := []float64{1, 2, 3, 4, 5}, []float64{2, 4, 3, 7, 6}
	got := []float64{PValueOfGain(Number, y, a, b), PValueOfGain(Number, y, a, a)}
	// R: t.test(a, b, paired = TRUE, alternative = "less").
	checkClose(t, "p", got, []float64{0.0258029789056, 1}, 1e-10)
}
