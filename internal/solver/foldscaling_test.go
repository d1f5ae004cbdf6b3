package solver

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"workbench/internal/solver/work"
)

// togetherStudy is just large enough for its folds to be scaled together.
func togetherStudy(rng *rand.Rand) study {
	s := plainStudy(rng, fewestTogether+1, 150)
	s.Methods, s.Grid, s.Scaling = []string{"pav", "cv2", "mean"}, LogGrid(1e-5, 1e5, 6), PerFold
	return s
}

func TestFoldsScaledTogetherEqualPlainRefits(t *testing.T) {
	t.Parallel()
	for i, oddity := range oddities {
		rng := rand.New(rand.NewPCG(5, uint64(i)))
		s := togetherStudy(rng)
		oddity.apply(&s, rng)
		s.Groups[1] = s.Groups[0]
		for _, s.Preprocess = range []Preprocess{Standard, Paper} {
			if err := compareWithRefits(s, evaluateStudy(t, s)); err != nil {
				t.Errorf("%s, %v: %v", oddity.name, s, err)
			}
		}
	}
}

func foldsScaledAlone(t *testing.T, s study) (alone []int) {
	t.Helper()
	p, err := newProblem(s.asStudy(), Data{})
	if err != nil {
		t.Fatal(err)
	}
	w := work.New(t.Context(), 1)
	if err := p.measure(w); err != nil {
		t.Fatal(err)
	}
	scaler, err := p.newFoldScaler(w, newCosts(s.asStudy()))
	if err != nil {
		t.Fatal(err)
	}
	for f, served := range scaler.served {
		if served == nil {
			alone = append(alone, f)
		}
	}
	return alone
}

func TestOnlyAnOutliersFoldIsScaledAlone(t *testing.T) {
	const outlier = 7
	s := togetherStudy(rand.New(rand.NewPCG(6, 6)))
	s.X[outlier][3] = 1e7
	for _, s.Clip = range []float64{0, UsualClip} {
		if alone := foldsScaledAlone(t, s); !slices.Equal(alone, []int{outlier}) {
			t.Errorf("with the clip %g, folds %v are scaled alone", s.Clip, alone)
		}
		if err := compareWithRefits(s, evaluateStudy(t, s)); err != nil {
			t.Errorf("with the clip %g: %v", s.Clip, err)
		}
	}
	s.X[0][0] = math.NaN()
	if alone := foldsScaledAlone(t, s); len(alone) != len(s.X) {
		t.Errorf("with a missing value, only folds %v are scaled alone", alone)
	}
}

func TestThreadsDoNotChangeFoldsScaledTogether(t *testing.T) {
	s := plainStudy(rand.New(rand.NewPCG(7, 7)), fewestTogether, 700)
	s.Methods, s.Scaling, s.Threads = []string{"pav"}, PerFold, 1
	want := evaluateStudy(t, s).HeldOut.Paths
	s.Threads = 3
	if !reflect.DeepEqual(evaluateStudy(t, s).HeldOut.Paths, want) {
		t.Error("three threads give other paths than one")
	}
}
