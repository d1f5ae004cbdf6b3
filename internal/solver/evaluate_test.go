package solver

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"workbench/internal/solver/indices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

var studies = flag.Uint64("studies", 600, "how many random studies to compare with plain refits")

// tolerance is for predictions in units of sd(y), and relative for r.
const tolerance = 1e-6

// nearTie is how close, relatively, two values of a criterion must be for
// rounding to decide between them.
const nearTie = 1e-11

func evaluateStudy(t *testing.T, s study) Result {
	t.Helper()
	results, err := s.asStudy().Evaluate(t.Context(), nil)
	if err != nil {
		t.Fatalf("%v: %v", s, err)
	}
	return results[0]
}

func studyCount(share uint64) uint64 {
	if testing.Short() {
		share *= 4
	}
	return *studies / share
}

func TestEvaluateEqualsPlainRefits(t *testing.T) {
	t.Parallel()
	for seed := range studyCount(1) {
		s := oddStudy(seed)
		if err := compareWithRefits(s, evaluateStudy(t, s)); err != nil {
			t.Errorf("seed %d, %v: %v", seed, s, err)
		}
	}
}

// Groups of every size up to one that is refitted, which the small studies lack.
func TestMixedGroupsEqualPlainRefits(t *testing.T) {
	t.Parallel()
	for _, sizes := range [][]int{{1, 2, 3, 5, 8, 12, 16, 4}, {1, 2, 3, 5, 8, 12, smallBlock + 1, 9}} {
		for _, p := range []int{7, 70} {
			s := plainStudy(rand.New(rand.NewPCG(3, 3)), 0, 0)
			for g, size := range sizes {
				group := plainStudy(rand.New(rand.NewPCG(3, uint64(g))), size, p)
				s.X, s.y = append(s.X, group.X...), append(s.y, group.y...)
				s.Groups = append(s.Groups, slices.Repeat([]string{fmt.Sprint("P", g)}, size)...)
			}
			s.Methods = []string{"pav", "cv4", "loocv", "fridge", "mean"}
			s.Grid, s.Scaling = LogGrid(1e-5, 1e5, 21), Once
			if err := compareWithRefits(s, evaluateStudy(t, s)); err != nil {
				t.Errorf("%v: %v", s, err)
			}
		}
	}
}

// With many groups and features, one beyond smallBlock is still solved as a block.
func TestOneLargeGroupAmongManyEqualsPlainRefits(t *testing.T) {
	t.Parallel()
	const n, size = 4 * (smallBlock + 1), smallBlock + 1
	for _, p := range []int{n, 2 * n} {
		s := plainStudy(rand.New(rand.NewPCG(4, 4)), n, p)
		inGroups(3, n)(&s, nil)
		copy(s.Groups[n-size:], slices.Repeat([]string{"large"}, size))
		if limit := blockLimit(s.Data, len(indices.ByLabel(s.Groups))); limit != size {
			t.Fatalf("%v: blocks have up to %d samples, want %d", s, limit, size)
		}
		s.Grid, s.Scaling = LogGrid(1e-5, 1e5, 11), Once
		for _, s.Methods = range [][]string{{"pav", "cv4"}, {"loocv", "fridge"}} {
			if err := compareWithRefits(s, evaluateStudy(t, s)); err != nil {
				t.Errorf("%v: %v", s, err)
			}
		}
	}
}

func compareWithRefits(s study, result Result) error {
	all := indices.Sequence(len(s.y))
	for i, want := range plainAnswers(s.Data, s.y, all, all, s.Settings) {
		if err := compareAnswer(s, result.InSample, i, want); err != nil {
			return fmt.Errorf("in-sample %d: %w", i, err)
		}
	}
	for _, group := range indices.ByLabel(s.Groups) {
		for k, want := range plainAnswers(s.Data, s.y, indices.Without(all, group), group, s.Settings) {
			if err := compareAnswer(s, result.HeldOut, group[k], want); err != nil {
				return fmt.Errorf("held-out %d: %w", group[k], err)
			}
		}
	}
	return nil
}

func compareAnswer(s study, e Evaluation, i int, want plainAnswer) error {
	path, unit := e.Paths[i], stat.StdDev(s.y, nil)
	if math.Abs(path.Intercept-want.path.Intercept) > 1e-11*unit ||
		math.Abs(path.Norm-want.path.Norm) > tolerance*(1+path.Norm) {
		return fmt.Errorf("intercept and ‖z‖ are %g and %g, want %g and %g",
			path.Intercept, path.Norm, want.path.Intercept, want.path.Norm)
	}
	for k, t := range s.Grid {
		if fit := want.path.Fit[k]; !(math.Abs(path.Fit[k]-fit) <= tolerance*max(unit, math.Abs(fit))) {
			return fmt.Errorf("ŷ(%g) = %.12g, want %.12g", t, path.Fit[k], fit)
		}
		if r := want.path.R[k]; !(math.Abs(path.R[k]-r) <= tolerance*r) && (path.R[k] != 0 || !want.zeroBeta) {
			return fmt.Errorf("r(%g) = %.12g, want %.12g", t, path.R[k], r)
		}
	}
	for _, m := range e.Methods {
		if err := compareSelection(m.Method, m.Selections[i], path, want); err != nil {
			return fmt.Errorf("%s: %w", m.Method, err)
		}
	}
	return nil
}

func compareSelection(method string, got Selection, path Path, want plainAnswer) error {
	if method == "mean" {
		if got.Index != NoPoint || math.Abs(got.Predicted-want.mean) > 1e-11 {
			return fmt.Errorf("got %v, want %g", got, want.mean)
		}
		return nil
	}
	if got.Predicted != path.Intercept+path.Fit[got.Index] {
		return fmt.Errorf("%v is not on the path", got)
	}
	criterion := want.criteria[method]
	best := floats.MinIdx(criterion)
	validated := method == "pav" || method == "pav-ridge"
	switch {
	case want.zeroScores && (validated || method == "fridge"), want.zeroBeta && validated,
		slices.Max(criterion) == criterion[best]:
		best = 0 // an exact tie
	case criterion[got.Index] <= (1+nearTie)*criterion[best]:
		return nil
	}
	if got.Index != best {
		return fmt.Errorf("selected point %d (%.15g), want %d (%.15g)",
			got.Index, criterion[got.Index], best, criterion[best])
	}
	return nil
}
