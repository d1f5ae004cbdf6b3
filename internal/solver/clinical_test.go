package solver

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/covariate"
	"workbench/internal/outcome"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/literal"
)

func TestThreadsChangeNoBitOfAnyKind(t *testing.T) {
	t.Parallel()
	for _, s := range largerClinicalStudies() {
		s.Settings.Threads = 1
		want := timeless(evaluateOne(t, s.Study))
		s.Settings.Threads = 7
		if !reflect.DeepEqual(timeless(evaluateOne(t, s.Study)), want) {
			t.Errorf("%v: threads change the result", s)
		}
	}
}

func TestKindsTogetherEqualEachAlone(t *testing.T) {
	t.Parallel()
	studies := largerClinicalStudies()
	for shape := range 2 {
		s := studies[shape].Study
		s.Outcomes = slices.Concat(s.Outcomes, studies[2+shape].Outcomes, studies[4+shape].Outcomes)
		together := must(s.Evaluate(t.Context(), nil))
		for o := range s.Outcomes {
			alone := s
			alone.Outcomes = s.Outcomes[o : o+1]
			if !reflect.DeepEqual(timeless(together[o]), timeless(evaluateOne(t, alone))) {
				t.Errorf("%v: outcome %d differs in company", studies[shape], o)
			}
		}
	}
}

func TestBlendChangesNoOtherMethodOfAPlainStudy(t *testing.T) {
	s := plainStudy(rand.New(rand.NewPCG(1, 1)), 14, 30)
	want := timeless(evaluateStudy(t, s))[0].HeldOut
	s.Methods, s.Clip = append(s.Methods, "blend"), UsualClip
	got := timeless(evaluateStudy(t, s))[0].HeldOut
	if !reflect.DeepEqual(got.Paths, want.Paths) || !reflect.DeepEqual(got.Methods[:len(want.Methods)], want.Methods) {
		t.Error("blend, or a limit that nothing reaches, changes the other results")
	}
	if len(got.Blends) != 14 || got.Blends[3].Fold != 3 || !slices.Equal(got.Blends[3].HeldOut, []int{3}) {
		t.Errorf("the blends are %+v", got.Blends)
	}
}

func TestHeldOutOutcomeOfAnyKindChangesNothingInItsFold(t *testing.T) {
	t.Parallel()
	for _, s := range largerClinicalStudies() {
		before, sets, y := evaluateOne(t, s.Study).HeldOut, s.heldOutSets(), s.Outcomes[0]
		for _, i := range sets[0] {
			y.Observed[i] = 1 - y.Observed[i]
			if y.Time != nil {
				y.Time[i] = 3*y.Time[i] + 1
			}
		}
		after := evaluateOne(t, s.Study).HeldOut
		for _, i := range sets[0] {
			if !sameAnswer(before, i, after, i, 0) || before.Paths[i].Intercept != after.Paths[i].Intercept {
				t.Errorf("%v: their own outcome changes the answer for sample %d", s, i)
			}
		}
		if other := sets[1][0]; sameAnswer(before, other, after, other, 0) {
			t.Errorf("%v: the change does not reach the other folds", s)
		}
	}
}

// withoutFold returns the study of the samples outside one outer fold, with their inner folds, and those inside.
func (s clinicalStudy) withoutFold(fold int) (Study, []int) {
	heldOut := s.heldOutSets()[fold]
	rest := indices.Without(indices.Sequence(len(s.Data.X)), heldOut)
	y := Outcome{s.Outcomes[0].Kind, s.Outcomes[0].Subset(rest)}
	training := Study{Data: subset(s.Data, rest), Outcomes: []Outcome{y}, Settings: s.Settings}
	training.Folds.Inner = must(s.InnerFolds())
	for k, folds := range training.Folds.Inner {
		training.Folds.Inner[k] = indices.Pick(folds, rest)
	}
	return training, heldOut
}

func TestPredictEqualsTheHeldOutFold(t *testing.T) {
	t.Parallel()
	for _, s := range largerClinicalStudies() {
		heldOut, fold := evaluateOne(t, s.Study).HeldOut, s.Folds.Outer[0]
		training, samples := s.withoutFold(fold)
		patients := slices.Repeat(samples, 8) // more than one batch
		e := must(training.Predict(t.Context(), subset(s.Data, patients)))
		for k, i := range patients {
			if !sameAnswer(e, k, heldOut, i, 1e-9) {
				t.Fatalf("%v: sample %d is predicted differently when new", s, i)
			}
		}
		if len(e.Clipped) != 8*len(heldOut.Clipped) || len(e.Clipped) == 0 || e.Blends[0].Fold != NoFold {
			t.Errorf("%v: clipped %+v, blends %+v", s, e.Clipped, e.Blends)
		}
	}
}

// If blend's feature weights had seen the samples that an inner fold holds out, the related views would fit noise. They
// would then take the weight, and their overconfident scores would do far worse than the mean.
func TestShuffledOutcomesGiveBlendNoGain(t *testing.T) {
	t.Parallel()
	const shuffles = 12
	rng := rand.New(rand.NewPCG(7, 7))
	base := plainStudy(rng, 60, 1500)
	s := newClinicalStudy(rng, base, outcome.YesNo).Study
	s.Data.Covariates, s.Settings.Methods = nil, []string{"blend", "mean"}
	y := s.Outcomes[0]
	brierRatio := func() float64 {
		s.Folds.Outer = DealOuterFolds(s.Data.Groups, y, 1, 3)
		var sums [2]float64
		for m, method := range evaluateOne(t, s).HeldOut.Methods {
			for i, selection := range method.Selections {
				sums[m] += literal.Square(selection.Predicted - y.Observed[i])
			}
		}
		return sums[0] / sums[1]
	}
	if ratio := brierRatio(); ratio > 0.75 {
		t.Errorf("with a signal, blend has %.2f of the mean's Brier score", ratio)
	}
	mean := 0.0
	for range shuffles {
		rng.Shuffle(len(y.Observed), reflect.Swapper(y.Observed))
		mean += brierRatio() / shuffles
	}
	if mean < 0.98 || mean > 1.15 {
		t.Errorf("on shuffled outcomes, blend has %.3f of the mean's Brier score", mean)
	}
}

func TestClippingEqualsPlainRefitsAndIsReported(t *testing.T) {
	for _, p := range []int{4, 30} {
		s := plainStudy(rand.New(rand.NewPCG(1, 1)), 12, p)
		for _, row := range s.X {
			row[2] = 0
		}
		s.X[0][2], s.X[7][2], s.X[7][1] = 1e-9, 5, -1e3
		s.Grid, s.Clip = LogGrid(1e-3, 1e3, 13), UsualClip
		for _, s.Preprocess = range []Preprocess{Standard, Paper} {
			for _, s.Scaling = range []Scaling{Once, PerFold} {
				result := evaluateStudy(t, s)
				if err := compareWithRefits(s, result); err != nil {
					t.Errorf("%v: %v", s, err)
				}
				clipped := result.HeldOut.Clipped
				if s.Scaling == Once {
					if clipped != nil {
						t.Errorf("%v: a sample that set the scale is clipped: %+v", s, clipped)
					}
					continue
				}
				rest := indices.Without(indices.Sequence(12), []int{7})
				scaled := literal.Scale(s.X, rest, s.Preprocess == Standard)[7]
				if len(clipped) != 1 || clipped[0].Sample != 7 || clipped[0].Count != 2 {
					t.Fatalf("%v: clipped %+v", s, clipped)
				}
				for k, feature := range []int{2, 1} {
					got := clipped[0].Farthest[k]
					if got.Feature != feature || math.Abs(got.Scaled/scaled[feature]-1) > 1e-9 {
						t.Errorf("%v: got %+v, want feature %d at %g", s, got, feature, scaled[feature])
					}
				}
			}
		}
	}
}

func TestNothingLeftToExplainGivesTheBaseline(t *testing.T) {
	for name, spoil := range map[string]func(s *Study){
		"no features": func(s *Study) { s.Data.X = indices.Table[float64](len(s.Data.X), 0) },
		"constant features": func(s *Study) {
			s.Data.X = slices.Repeat([][]float64{{1, 2, math.NaN()}}, len(s.Data.X))
		},
		"features that a covariate explains": func(s *Study) {
			for i, row := range s.Data.X {
				for j := range row {
					row[j] = math.Sin(float64((j + 1) * len(s.Data.Covariates[1].Levels[i]))) // a function of the stage
				}
			}
		},
		"one value of the outcome": func(s *Study) { clear(s.Outcomes[0].Observed) },
	} {
		for _, kind := range outcome.Kinds() {
			for _, p := range []int{3, 40} {
				rng := rand.New(rand.NewPCG(1, 1))
				s := newClinicalStudy(rng, plainStudy(rng, 24, p), kind)
				spoil(&s.Study)
				methods := evaluateOne(t, s.Study).HeldOut.Methods
				clinical := methods[slices.Index(s.Settings.Methods, "clinical")].Selections
				for _, method := range methods[:slices.Index(s.Settings.Methods, "clinical")] {
					for i, got := range method.Selections {
						if got.Predicted != clinical[i].Predicted || got.Index > 0 {
							t.Fatalf("%s, %v: %s gives %v, and clinical %v", name, s, method.Method, got, clinical[i])
						}
					}
				}
			}
		}
	}
}

// With every sample in one inner fold, no inner fit has rows to train on.
func TestOneInnerFoldTeachesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	s := newClinicalStudy(rng, plainStudy(rng, 24, 40), outcome.YesNo)
	s.Settings.Methods, s.Folds.Inner = []string{"clinical", "cv5", "blend"}, map[int][]int{5: make([]int, 24)}
	e := evaluateOne(t, s.Study).HeldOut
	for i, clinical := range e.Methods[0].Selections {
		if e.Methods[1].Selections[i] != (Selection{0, clinical.Predicted}) || e.Methods[2].Selections[i] != clinical {
			t.Fatalf("sample %d has %v and %v", i, e.Methods[1].Selections[i], e.Methods[2].Selections[i])
		}
	}
	if view := e.Blends[0].Views[0]; view.Weight != 1.0/7 || math.Abs(view.G/1e-4-1) > 1e-15 {
		t.Errorf("the first view has %+v", view)
	}
}

// The expected folds come from Python's hashlib.
func TestDealOuterFolds(t *testing.T) {
	labels, observed := []string{"A", "B", "C", "D", "E", "B", "F"}, []float64{1, 0, 0, 1, 0, 1, 0}
	for kind, want := range map[outcome.Kind][]int{
		outcome.Number: {1, 1, 2, 0, 2, 1, 0},
		outcome.YesNo:  {1, 2, 0, 0, 2, 2, 1},
	} {
		y := Outcome{kind, outcome.Observations{Observed: observed}}
		if got := DealOuterFolds(labels, y, 7, 3); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", kind.Traits().Name, got, want)
		}
	}
}

func TestBadStudiesAreRefused(t *testing.T) {
	for _, c := range []struct {
		want  string
		spoil func(s *Study)
	}{
		{"loocv belongs to the paper's", func(s *Study) { s.Settings.Methods = []string{"loocv"} }},
		{"pav-ridge belongs to the paper's", func(s *Study) { s.Settings.Methods = []string{"pav-ridge"} }},
		{"use per-fold and standard", func(s *Study) { s.Settings.Scaling = Once }},
		{"use per-fold and standard", func(s *Study) { s.Settings.Preprocess = Paper }},
		{"blend needs the scaling", func(s *Study) {
			s.Outcomes[0].Kind, s.Folds.Outer, s.Data.Covariates, s.Settings.Scaling = outcome.Number, nil, nil, Once
		}},
		{"--folds", func(s *Study) { s.Folds.Outer = nil }},
		{"one outer fold", func(s *Study) { clear(s.Folds.Outer) }},
		{"23 outer folds", func(s *Study) { s.Folds.Outer = s.Folds.Outer[1:] }},
		{"outer fold -1", func(s *Study) { s.Folds.Outer[0] = -1 }},
		{"inner fold 5", func(s *Study) { s.Folds.Inner = map[int][]int{5: slices.Repeat([]int{5}, 24)} }},
		{"different outer folds", func(s *Study) { s.Data.Groups[1], s.Folds.Outer[1] = s.Data.Groups[0], 7 }},
		{"would change the training", func(s *Study) { s.Settings.Clip = 0.5 }},
		{"no kind", func(s *Study) { s.Outcomes[0].Kind = nil }},
		{"coded 0 and 1", func(s *Study) { s.Outcomes[0].Observed[0] = 2 }},
		{"0 times", func(s *Study) { s.Outcomes[0].Time = nil }},
		{"horizon is not", func(s *Study) { s.Outcomes[0].Horizon = math.NaN() }},
		{"values of the covariate", func(s *Study) { s.Data.Covariates[0].Numbers = []float64{1} }},
		{"infinite value", func(s *Study) { s.Data.Covariates[0].Numbers[0] = math.Inf(1) }},
	} {
		rng := rand.New(rand.NewPCG(1, 1))
		s := newClinicalStudy(rng, plainStudy(rng, 24, 5), outcome.Survival)
		c.spoil(&s.Study)
		if _, err := s.Evaluate(t.Context(), nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestNewPatientsNeedTheCovariates(t *testing.T) {
	s := largerClinicalStudies()[1]
	age, stage := s.Data.Covariates[0], s.Data.Covariates[1]
	for _, columns := range [][]covariate.Column{nil, {age}, {stage, age}} {
		_, err := s.Predict(t.Context(), Data{X: s.Data.X, Covariates: columns})
		if err == nil || !strings.Contains(err.Error(), "need the covariates") {
			t.Errorf("%d columns give %v", len(columns), err)
		}
	}
}

func TestProgressAndEstimateCoverFoldsAndBlend(t *testing.T) {
	s := largerClinicalStudies()[2].Study
	var shares []float64
	must(s.Evaluate(t.Context(), func(done, total int) { shares = append(shares, float64(done)/float64(total)) }))
	if last := len(shares) - 1; !slices.IsSorted(shares) || shares[last] != 1 || shares[last-1] < 0.99 || last < 4 {
		t.Errorf("progress %v", shares)
	}
	var seconds []float64
	for _, s.Settings.Methods = range [][]string{{"mean"}, {"cv5"}, {"cv5", "blend"}} {
		seconds = append(seconds, s.Estimate().Seconds)
	}
	s.Folds.Outer = DealOuterFolds(s.Data.Groups, s.Outcomes[0], 1, 10)
	seconds = append(seconds, s.Estimate().Seconds)
	if steps := floats.SubTo(make([]float64, 3), seconds[1:], seconds[:3]); !(slices.Min(steps) > 0) {
		t.Errorf("more work gives the estimates %v", seconds)
	}
}

// Tiny studies leave inner fits with one row or none, and outer ones with a single class.
func TestTinyStudiesStayFinite(t *testing.T) {
	t.Parallel()
	for seed := range studyCount(4) {
		base, rng := oddStudy(seed), rand.New(rand.NewPCG(seed, 3))
		base.Preprocess, base.Scaling = Standard, PerFold
		s := newClinicalStudy(rng, base, outcome.Kinds()[seed%3])
		s.Settings.Methods = []string{"pav", "cv2", "blend", "clinical"}
		s.Data.Covariates = s.Data.Covariates[:rng.IntN(3)]
		if _, err := s.Evaluate(t.Context(), nil); err != nil {
			t.Errorf("seed %d, %v: %v", seed, s, err)
		}
		if _, err := s.ExplainBlend(t.Context(), s.heldOutSets()[0], s.Data, 0); err != nil {
			t.Errorf("seed %d, %v: explaining: %v", seed, s, err)
		}
		for _, method := range []string{"pav", "blend"} {
			weights, err := s.FeatureWeights(t.Context(), method, nil)
			if err != nil || !allFinite(weights.Weight...) {
				t.Errorf("seed %d, %v: %s has the weights %v, %v", seed, s, method, weights.Weight, err)
			}
		}
	}
}
