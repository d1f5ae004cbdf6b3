package solver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestLogGrid(t *testing.T) {
	for k, got := range LogGrid(1e-5, 1e5, 300) {
		if want := math.Pow(10, -5+10*float64(k)/299); math.Abs(got/want-1) > 1e-15 {
			t.Errorf("point %d is %g, want %g", k, got, want)
		}
	}
	if got := LogGrid(0.3, 7, 4); got[0] != 0.3 || got[3] != 7 {
		t.Errorf("the ends of %v are not exact", got)
	}
	if got := LogGrid(2, 5, 1); !slices.Equal(got, []float64{2}) {
		t.Errorf("one point gives %v", got)
	}
	if got := LogGrid(0.3, 0.3, 9); !slices.Equal(got, slices.Repeat([]float64{0.3}, 9)) {
		t.Errorf("equal ends give %v", got)
	}
}

// The expected folds come from Python's hashlib.
func TestDealFolds(t *testing.T) {
	units, want := []string{"A", "B", "C", "D", "E", "B", "F"}, []int{0, 0, 2, 1, 2, 0, 1}
	for range 2 {
		if got := DealFolds(units, 7, 3); !slices.Equal(got, want) {
			t.Errorf("%v are dealt %v, want %v", units, got, want)
		}
		slices.Reverse(units)
		slices.Reverse(want)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	for _, c := range []struct {
		want  string
		spoil func(s *study)
	}{
		{"unknown method", func(s *study) { s.Methods = []string{"lasso"} }},
		{"unknown preprocessing", func(s *study) { s.Preprocess = "" }},
		{"unknown scaling", func(s *study) { s.Scaling = "" }},
		{"unknown loss", func(s *study) { s.Loss = "" }},
		{"fewer folds", func(s *study) { s.Methods = []string{"cv13"} }},
		{"grid is empty", func(s *study) { s.Grid = nil }},
		{"must be positive", func(s *study) { s.Grid = []float64{0, 1} }},
		{"not increasing", func(s *study) { s.Grid = []float64{2, 1} }},
		{"no samples", func(s *study) { s.X = nil }},
		{"each needs one", func(s *study) { s.y = s.y[1:] }},
		{"all need the same", func(s *study) { s.X[3] = s.X[3][1:] }},
		{"one group", func(s *study) { s.Groups, s.Methods = make([]string, len(s.y)), nil }},
		{"square overflows", func(s *study) { s.X[2][1] = 1e200 }},
		{"square overflows", func(s *study) { s.X[0][1] = math.Inf(-1) }},
		{"outcome includes NaN", func(s *study) { s.y[0] = math.NaN() }},
		{"larger unit", func(s *study) { s.y[0] = 1e200 }},
		{"smaller unit", func(s *study) { clear(s.y); s.y[0] = 1e-200 }},
		{"prediction overflows", func(s *study) {
			for i, row := range s.X {
				row[0] = 1e-100 * float64(i)
			}
			s.X[0][0] = 1e100
		}},
	} {
		s := plainStudy(rand.New(rand.NewPCG(1, 1)), 12, 20)
		c.spoil(&s)
		_, err := s.asStudy().Evaluate(t.Context(), nil)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

// At the two ends of the number range, the path is least squares and zero.
func TestWidestGridStaysFinite(t *testing.T) {
	for seed := range studyCount(6) {
		s := oddStudy(seed)
		s.Grid = []float64{5e-324, 1e-300, 1, 1e300, math.MaxFloat64}
		for _, path := range evaluateStudy(t, s).HeldOut.Paths {
			if math.Abs(path.Fit[0]-path.Fit[1]) > 1e-9*math.Abs(path.Fit[0]) || math.Abs(path.Fit[3]) > 1e-280 ||
				math.Abs(path.R[3]-path.R[4]) > 1e-9*path.R[3] {
				t.Fatalf("%v: path %+v", s, path)
			}
		}
	}
}

func TestProgressRisesToItsTotal(t *testing.T) {
	for _, s := range largerStudies() {
		var shares []float64
		results, err := s.asStudy().Evaluate(t.Context(), func(done, total int) {
			shares = append(shares, float64(done)/float64(total))
		})
		if err != nil {
			t.Fatal(err)
		}
		if last := len(shares) - 1; !slices.IsSorted(shares) || shares[last] != 1 || shares[last-1] < 0.9 || last < 20 {
			t.Errorf("%v: progress %v", s, shares)
		}
		methods := results[0].HeldOut.Methods
		if pav, mean := methods[0].Seconds, methods[len(methods)-1].Seconds; !(pav > 0 && mean >= 0) {
			t.Errorf("%v: pav took %g s and mean %g s", s, pav, mean)
		}
	}
}

func TestCancellingStopsTheWork(t *testing.T) {
	for _, s := range largerStudies() {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		_, err := s.asStudy().Evaluate(ctx, func(int, int) {
			if calls++; calls == 5 {
				cancel()
			}
		})
		cancel()
		if !errors.Is(err, context.Canceled) || calls > 5+s.Threads {
			t.Errorf("%v: got %v after %d steps", s, err, calls)
		}
	}
}

func TestOutlierScores(t *testing.T) {
	s := plainStudy(rand.New(rand.NewPCG(1, 1)), 60, 200)
	training, usual := Data{X: s.X[:40]}, s.X[40:]
	for _, row := range s.X {
		row[0], row[1] = 0, math.NaN()
	}
	training.X[0][0], usual[0][0], usual[0][5], usual[1][7] = 1e-3, 9000, 1e9, math.NaN()
	for i, score := range OutlierScores(training, usual) {
		if score < 0.6 || score > 2.5 {
			t.Errorf("an ordinary patient, %d, has score %g", i, score)
		}
	}
	shifted := slices.Clone(usual[2])
	for j := range shifted {
		shifted[j] += 8
	}
	got := OutlierScores(training, [][]float64{shifted, slices.Repeat([]float64{math.NaN()}, 200)})
	if got[0] < OutlierThreshold || got[1] != 0 {
		t.Errorf("another platform and no values give %v", got)
	}
}

func TestEstimateGrowsWithTheWork(t *testing.T) {
	s := plainStudy(rand.New(rand.NewPCG(1, 1)), 200, 3000)
	perFold, many := s.asStudy().Estimate(), s.asStudy(slices.Repeat([][]float64{s.y}, 20)...).Estimate()
	s.Scaling = Once
	once := s.asStudy().Estimate()
	s.Methods = []string{"pav", "mean"}
	pav := s.asStudy().Estimate()
	if !(0 < pav.Seconds && pav.Seconds < once.Seconds && once.Seconds < perFold.Seconds &&
		perFold.Seconds < many.Seconds) {
		t.Errorf("PAV alone %v, once %v, per fold %v, 20 outcomes %v", pav, once, perFold, many)
	}
	if paths := int64(20 * 2 * 200 * 300 * 8); many.Bytes < paths {
		t.Errorf("%d bytes cannot hold paths of %d", many.Bytes, paths)
	}
}

func TestNoFeaturesPredictTheMean(t *testing.T) {
	s := plainStudy(rand.New(rand.NewPCG(1, 1)), 12, 0)
	for _, s.Scaling = range []Scaling{PerFold, Once} {
		if err := compareWithRefits(s, evaluateStudy(t, s)); err != nil {
			t.Error(err)
		}
	}
}

func TestPredictForNobody(t *testing.T) {
	s := plainStudy(rand.New(rand.NewPCG(1, 1)), 12, 20)
	e, err := s.asStudy().Predict(t.Context(), Data{})
	if err != nil || len(e.Paths) != 0 || len(e.Methods) != len(s.Methods) {
		t.Errorf("got %+v, %v", e, err)
	}
}
