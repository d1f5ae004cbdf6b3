package solver

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"workbench/internal/outcome"
	"workbench/internal/solver/indices"
)

func TestModelOfAnyKindReproducesThePredictions(t *testing.T) {
	t.Parallel()
	for _, s := range largerClinicalStudies() {
		s.Settings.Methods = []string{"pav", "cv3", "clinical", "mean"}
		result := evaluateOne(t, s.Study)
		// This fold has a missing feature and covariate, a level that training lacks, and a value that is clipped.
		fold := s.heldOutSets()[s.Folds.Outer[0]]
		for e, heldOut := range map[*Evaluation][]int{&result.InSample: nil, &result.HeldOut: fold} {
			for _, method := range e.Methods {
				request, index := ModelRequest{Method: method.Method, HeldOut: heldOut}, method.Selections[0].Index
				if method.Method == "pav" {
					request.T = s.Settings.Grid[index]
				}
				m := must(s.Model(t.Context(), request))
				if index != NoPoint && m.T != s.Settings.Grid[index] {
					t.Errorf("%v: %+v has t = %g, want %g", s, request, m.T, s.Settings.Grid[index])
				}
				for _, i := range fold {
					got, want := m.Link.Inverse(m.Linear(s.Data, i)), method.Selections[i]
					if want.Index == index && !(math.Abs(got-want.Predicted) <= 1e-10) {
						t.Errorf("%v: %+v gives %.13g for sample %d, want %.13g", s, request, got, i, want.Predicted)
					}
				}
			}
		}
	}
}

func TestModelMakesItsOwnChoiceInAPlainStudy(t *testing.T) {
	for _, s := range largerStudies() {
		s.Methods = []string{"cv5", "loocv", "mean"}
		group := indices.ByLabel(s.Groups)[0]
		for _, method := range evaluateStudy(t, s).HeldOut.Methods {
			m := must(s.asStudy().Model(t.Context(), ModelRequest{Method: method.Method, HeldOut: group}))
			if got, want := m.Linear(s.Data, 0), method.Selections[0].Predicted; !(math.Abs(got-want) <= 1e-10) {
				t.Errorf("%v: %s gives %.13g, want %.13g", s, method.Method, got, want)
			}
		}
	}
}

func TestMethodsWithoutOneModelAreRefused(t *testing.T) {
	s := largerClinicalStudies()[1]
	for want, request := range map[string]ModelRequest{
		"not one linear model": {Method: "blend"},
		"name the penalty":     {Method: "pav"},
		"must be positive":     {Method: "cv5", T: -1},
		"each named once":      {Method: "cv5", HeldOut: []int{1, 1}},
	} {
		if _, err := s.Model(t.Context(), request); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	_, err := s.FeatureWeights(t.Context(), "mean", nil)
	if err == nil || !strings.Contains(err.Error(), "no features") {
		t.Errorf("the weights of mean give %v", err)
	}
}

func TestBlendExplanationAddsUp(t *testing.T) {
	t.Parallel()
	for _, s := range largerClinicalStudies() {
		s.Settings.Methods = []string{"blend"}
		heldOut := s.heldOutSets()[s.Folds.Outer[0]]
		x, want := must(s.ExplainBlend(t.Context(), heldOut, s.Data, 0)), evaluateOne(t, s.Study).HeldOut
		if predicted := want.Methods[0].Selections[0].Predicted; !(math.Abs(x.Predicted-predicted) <= 1e-10) {
			t.Errorf("%v: explained %.13g, predicted %.13g", s, x.Predicted, predicted)
		}
		sum := 0.0
		for _, view := range x.Views {
			sum += view.Share
		}
		rebuilt := x.Local.Link.Inverse(x.Local.Linear(s.Data, 0) + x.Remainder)
		if !(math.Abs(sum-x.Score) <= 1e-12) || !(math.Abs(rebuilt-x.Predicted) <= 1e-12) {
			t.Errorf("%v: the shares sum to %g of %g, and the parts to %g of %g", s, sum, x.Score, rebuilt, x.Predicted)
		}
		if len(x.Neighbours) != len(s.Data.X)-len(heldOut) || slices.Contains(heldOut, x.Neighbours[0].Sample) {
			t.Errorf("%v: the neighbours are %v", s, x.Neighbours)
		}
	}
}

// The slopes are compared with central differences of Predict, on the scale of the link.
func TestBlendSlopesAreDerivatives(t *testing.T) {
	t.Parallel()
	const step, patient = 1e-4, 20
	curved := 0
	for _, s := range largerClinicalStudies() {
		s.Settings.Methods = []string{"blend"}
		x := must(s.ExplainBlend(t.Context(), nil, s.Data, patient))
		if nearest := x.Neighbours[0]; nearest.Sample != patient || math.Abs(nearest.Likeness-1) > 1e-9 {
			t.Errorf("%v: the patient is most like %+v", s, nearest)
		}
		if math.Abs(x.Remainder) > 1e-6 {
			curved++
		}
		j := floats.MaxIdx(x.Slopes)
		moved := subset(s.Data, slices.Repeat([]int{patient}, 4))
		for k, change := range []float64{step, -step} {
			moved.X[k] = slices.Clone(moved.X[k])
			moved.X[k][j] += change
			moved.Covariates[0].Numbers[2+k] += change
		}
		predicted := must(s.Predict(t.Context(), moved)).Methods[0].Selections
		for k, got := range []float64{x.Local.Coefficient[j], x.Local.Covariates[0].Coefficient} {
			link := x.Local.Link
			want := (link.Apply(predicted[2*k].Predicted) - link.Apply(predicted[2*k+1].Predicted)) / (2 * step)
			if !(math.Abs(got-want) <= 1e-8) || want == 0 {
				t.Errorf("%v: slope %d is %.10g, want %.10g", s, k, got, want)
			}
		}
	}
	if curved == 0 {
		t.Error("no similar view has weight")
	}
}

// weightsByModels finds a fit's weights from its models, or for blend its explanations, at each of some patients.
func weightsByModels(t *testing.T, s Study, method MethodResult, heldOut, patients []int) []float64 {
	t.Helper()
	weights, models := make([]float64, len(s.Data.X[0])), map[int]Model{}
	training := indices.Without(indices.Sequence(len(s.Data.X)), heldOut)
	if method.Method == "blend" {
		patients = training
	}
	for _, i := range patients {
		index := method.Selections[i].Index
		if index == NoPoint {
			models[index] = must(s.ExplainBlend(t.Context(), heldOut, s.Data, i)).Local
		} else if _, found := models[index]; !found {
			request := ModelRequest{Method: method.Method, T: s.Settings.Grid[index], HeldOut: heldOut}
			models[index] = must(s.Model(t.Context(), request))
		}
		floats.AddScaled(weights, 1/float64(len(patients)), models[index].Coefficient)
	}
	if s.Settings.Scaling == Once {
		training = indices.Sequence(len(s.Data.X))
	}
	for j := range weights {
		var values []float64
		for _, i := range training {
			values = append(values, s.Data.X[i][j])
		}
		weights[j] *= stat.StdDev(values, nil)
	}
	return weights
}

func TestFeatureWeightsEqualThoseOfTheModels(t *testing.T) {
	t.Parallel()
	var studies []Study
	for _, size := range [][2]int{{18, 80}, {66, 55}} {
		rng := rand.New(rand.NewPCG(8, 8))
		base := plainStudy(rng, size[0], size[1])
		inGroups(size[0]/9, size[0])(&base, rng)
		base.Methods, base.Grid = []string{"pav", "cv3"}, LogGrid(1e-2, 1e2, 5)
		for _, base.Scaling = range []Scaling{Once, PerFold} {
			studies = append(studies, base.asStudy())
		}
		clinical := newClinicalStudy(rng, base, outcome.YesNo).Study
		clinical.Settings.Methods = base.Methods
		if size[0] < size[1] {
			clinical.Settings.Methods = []string{"pav", "cv3", "blend"}
		}
		base.Preprocess, base.Scaling = Paper, Once
		studies = append(studies, clinical, base.asStudy())
	}
	for n, s := range studies {
		result, sets := evaluateOne(t, s), clinicalStudy{Study: s}.heldOutSets()
		for m, method := range s.Settings.Methods {
			got := must(s.FeatureWeights(t.Context(), method, nil))
			want := weightsByModels(t, s, result.InSample.Methods[m], nil, indices.Sequence(len(s.Data.X)))
			if size := floats.Norm(want, 2); size == 0 || !(floats.Distance(got.Weight, want, 2) <= 1e-9*size) {
				t.Errorf("study %d, %s: the weights are %v, want %v", n, method, got.Weight[:3], want[:3])
			}
			inTop := make([]int, len(want))
			for _, heldOut := range sets {
				weights := weightsByModels(t, s, result.HeldOut.Methods[m], heldOut, heldOut)
				order := indices.Sequence(len(want))
				slices.SortFunc(order, func(a, b int) int {
					return cmp.Compare(math.Abs(weights[b]), math.Abs(weights[a]))
				})
				for _, j := range order[:TopFeatures] {
					if weights[j]*want[j] > 0 {
						inTop[j]++
					}
				}
			}
			if !slices.Equal(got.InTop, inTop) || got.Fits != len(sets) {
				t.Errorf("study %d, %s: in the top of %d fits %v, want %v", n, method, got.Fits, got.InTop, inTop)
			}
		}
	}
}
