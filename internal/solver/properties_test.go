package solver

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// timeless returns the results with their times set to zero.
func timeless(results ...Result) []Result {
	for _, r := range results {
		for _, e := range []Evaluation{r.InSample, r.HeldOut} {
			for m := range e.Methods {
				e.Methods[m].Seconds = 0
			}
		}
	}
	return results
}

// largerStudies are wide and tall enough for the kernels to use blocks and threads.
func largerStudies() []study {
	var studies []study
	for _, size := range [][2]int{{60, 700}, {90, 30}} {
		for _, scaling := range []Scaling{PerFold, Once} {
			s := plainStudy(rand.New(rand.NewPCG(5, 5)), size[0], size[1])
			s.Scaling, s.Grid = scaling, LogGrid(1e-5, 1e5, 40)
			s.Groups[1], s.Groups[7] = s.Groups[0], s.Groups[0]
			studies = append(studies, s)
		}
	}
	return studies
}

func someStudies(share uint64) []study {
	studies := largerStudies()
	for seed := range studyCount(share) {
		studies = append(studies, oddStudy(seed))
	}
	return studies
}

func TestThreadsChangeNoBit(t *testing.T) {
	t.Parallel()
	for _, s := range someStudies(10) {
		s.Threads = 1
		want := timeless(evaluateStudy(t, s))
		for _, s.Threads = range []int{2, 7} {
			if !reflect.DeepEqual(timeless(evaluateStudy(t, s)), want) {
				t.Errorf("%v: %d threads change the result", s, s.Threads)
			}
		}
	}
}

func TestOutcomesTogetherEqualEachAlone(t *testing.T) {
	t.Parallel()
	for _, s := range someStudies(10) {
		oneOff, reversed := make([]float64, len(s.y)), slices.Clone(s.y)
		oneOff[1] = 3
		slices.Reverse(reversed)
		outcomes := [][]float64{s.y, oneOff, reversed}
		together, err := s.asStudy(outcomes...).Evaluate(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		for o := range outcomes {
			s.y = outcomes[o]
			if !reflect.DeepEqual(timeless(together[o]), timeless(evaluateStudy(t, s))) {
				t.Errorf("%v: outcome %d differs in company", s, o)
			}
		}
	}
}

// sameAnswer compares patient i of one evaluation with patient j of another.
func sameAnswer(a Evaluation, i int, b Evaluation, j int, within float64) bool {
	for m, method := range a.Methods {
		first, second := method.Selections[i], b.Methods[m].Selections[j]
		if first.Index != second.Index || math.Abs(first.Predicted-second.Predicted) > within {
			return false
		}
	}
	return floats.EqualApprox(a.Paths[i].Fit, b.Paths[j].Fit, within) &&
		floats.EqualApprox(a.Paths[i].R, b.Paths[j].R, within)
}

func TestPredictEqualsLeaveOneOut(t *testing.T) {
	t.Parallel()
	for _, s := range largerStudies() {
		s.Methods = []string{"pav", "pav-ridge", "loocv", "fridge", "mean"}
		s.X[0][3], s.X[9][3] = math.NaN(), math.NaN()
		s.Preprocess = map[Scaling]Preprocess{PerFold: Standard, Once: Paper}[s.Scaling]
		s.Scaling = PerFold
		heldOut := evaluateStudy(t, s).HeldOut
		for _, group := range indices.ByLabel(s.Groups)[:4] {
			rest := indices.Without(indices.Sequence(len(s.y)), group)
			patients := slices.Repeat(group, 150) // more than one batch
			training := s.asStudy(indices.Pick(s.y, rest))
			training.Data = Data{X: indices.Pick(s.X, rest), Groups: indices.Pick(s.Groups, rest)}
			e, err := training.Predict(t.Context(), Data{X: indices.Pick(s.X, patients)})
			if err != nil {
				t.Fatal(err)
			}
			for k, i := range patients {
				if !sameAnswer(e, k, heldOut, i, 1e-9) {
					t.Fatalf("%v: sample %d is predicted differently when new", s, i)
				}
			}
		}
	}
}

func TestHeldOutOutcomeChangesNothingOfThatPatient(t *testing.T) {
	t.Parallel()
	for _, s := range largerStudies() {
		within := map[Scaling]float64{PerFold: 0, Once: 1e-9}[s.Scaling]
		before := evaluateStudy(t, s).HeldOut
		for _, change := range []float64{3, 1e3, 1e12} {
			group := indices.ByLabel(s.Groups)[0]
			for k, i := range group {
				s.y[i] += change * float64(k+1)
			}
			after := evaluateStudy(t, s).HeldOut
			for _, i := range group {
				if !sameAnswer(before, i, after, i, within) {
					t.Errorf("%v: adding %g to their outcome changes the answer for sample %d", s, change, i)
				}
			}
			if sameAnswer(before, 2, after, 2, within) {
				t.Errorf("%v: the change does not reach the other patients", s)
			}
		}
	}
}

func (m Model) predict(x []float64) float64 {
	prediction := m.Intercept
	for j, value := range x {
		if math.IsNaN(value) {
			value = m.Impute[j]
		}
		prediction += m.Coefficient[j] * value
	}
	return prediction
}

func TestModelReproducesThePaths(t *testing.T) {
	t.Parallel()
	for _, s := range someStudies(3) {
		s.Grid = []float64{1e-5, 0.3, 1e5}
		result, group := evaluateStudy(t, s), indices.ByLabel(s.Groups)[0]
		// A sum of terms as large as an offset of 1e6 can be no more exact than this.
		within := 1e-9 * stat.StdDev(s.y, nil)
		if slices.Contains(s.notes, "offset feature") {
			within *= 100
		}
		for k, penalty := range s.Grid {
			for e, heldOut := range map[*Evaluation][]int{&result.InSample: nil, &result.HeldOut: group} {
				m, err := s.asStudy().Model(t.Context(), ModelRequest{Method: "pav", T: penalty, HeldOut: heldOut})
				if err != nil {
					t.Fatal(err)
				}
				path := e.Paths[group[0]]
				if got, want := m.predict(s.X[group[0]]), path.Intercept+path.Fit[k]; !(math.Abs(got-want) <= within) {
					t.Errorf("%v: without %v at t = %g the model gives %.12g and the path %.12g",
						s, heldOut, penalty, got, want)
				}
			}
		}
	}
}

// Edr minimises ‖y − Xβ‖² + r‖β‖, so its solution has 2Xᵀ(y − Xβ) = r·β/‖β‖.
func TestRidgeSolvesEdrAtR(t *testing.T) {
	for _, size := range [][2]int{{12, 30}, {30, 5}} {
		s := plainStudy(rand.New(rand.NewPCG(2, 2)), size[0], size[1])
		s.Grid = LogGrid(1e-3, 1e3, 7)
		for _, s.Preprocess = range []Preprocess{Standard, Paper} {
			path := evaluateStudy(t, s).InSample.Paths[0]
			for k, penalty := range s.Grid {
				m, err := s.asStudy().Model(t.Context(), ModelRequest{Method: "pav", T: penalty})
				if err != nil {
					t.Fatal(err)
				}
				beta := floats.MulTo(make([]float64, size[1]), m.Coefficient, m.Scale)
				gradient := make([]float64, size[1])
				for i, x := range s.X {
					for j := range x {
						gradient[j] += 2 * (x[j] - m.Centre[j]) / m.Scale[j] * (s.y[i] - m.predict(x))
					}
				}
				floats.AddScaled(gradient, -path.R[k]/floats.Norm(beta, 2), beta)
				if miss := floats.Norm(gradient, 2); !(miss < 1e-8*path.R[k]) {
					t.Errorf("%v: at t = %g the condition is missed by %g, with r = %g", s, penalty, miss, path.R[k])
				}
			}
		}
	}
}

// Refits would also give the right numbers, so this checks that they are not needed.
func TestBlockFormulasServeOrdinaryData(t *testing.T) {
	for _, s := range largerStudies() {
		p, err := newProblem(s.asStudy(), Data{})
		if err != nil {
			t.Fatal(err)
		}
		w := work.New(t.Context(), 1)
		whole, err := p.trainWithout(w, nil, nil)
		if err != nil {
			t.Fatal(err)
		}
		fit, sheet := newDowndateFit(w, whole.directFit, downdateCosts{}), p.newSheet(len(s.y), len(p.groups))
		if err := sheet.runMethods(w, fit, whole.rows); err != nil {
			t.Fatal(err)
		}
		for _, group := range p.groups {
			if fit.toRefit(group, sheet.evaluations) != nil {
				t.Errorf("%v: samples %v would be refitted", s, group)
			}
		}
	}
}

func TestResolventExpansionIsShortAndExact(t *testing.T) {
	values, grid := append([]float64{0}, LogGrid(0.1, 1e3, 900)...), LogGrid(1e-12, 1e12, 49)
	left, right := expandResolvent(work.New(t.Context(), 1), values, grid)
	if left.Rows > 100 {
		t.Errorf("%d terms", left.Rows)
	}
	for k, lambda := range values {
		for l, penalty := range grid {
			sum, want := 0.0, 0.0
			for i := range left.Rows {
				sum += left.At(i, k) * right.At(i, l)
			}
			if lambda > 0 {
				want = 1 / (lambda + penalty)
			}
			if math.Abs(sum-want) > 1e-14*want {
				t.Fatalf("1/(%g + %g) comes out as %g", lambda, penalty, sum)
			}
		}
	}
}
