package simulate

import (
	"context"
	"encoding/csv"
	"errors"
	"math"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"workbench/internal/kernel"
	"workbench/internal/sharedtest"
	"workbench/internal/solver"
)

func setting(n, p, replicates int) Setting {
	return Setting{
		N: n, P: p, Recipe: Described, Replicates: replicates, Tests: 100, SNR: 0.5, Delta: 0.05,
		Solver: solver.Settings{
			Methods: []string{"pav", "cv5", "cv10"}, Grid: solver.LogGrid(1e-5, 1e5, 300),
			Loss: solver.Absolute, Seed: 1, Threads: 2,
		},
	}
}

// run returns the result without its times, once it has checked that they are there.
func run(t *testing.T, s Setting) Result {
	t.Helper()
	result, err := Run(t.Context(), s, nil)
	if err != nil {
		t.Fatal(err)
	}
	for k, row := range result.Rows {
		if !(row.Seconds >= 0) {
			t.Errorf("%s took %g s", row.Name, row.Seconds)
		}
		result.Rows[k].Seconds = 0
	}
	return result
}

func (o Outcome) miss() float64 { return math.Abs(o.Truth - o.Predicted) }

func (r Result) meanError(name string) float64 {
	row := r.Rows[slices.IndexFunc(r.Rows, func(row Row) bool { return row.Name == name })]
	sum := 0.0
	for _, o := range row.Outcomes {
		sum += o.miss()
	}
	return sum / float64(len(row.Outcomes))
}

// The reference figures are means of 400 replicates by NumPy, with the
// standard error of a mean of 100.
func TestAgreesWithReferenceFigures(t *testing.T) {
	file, err := os.Open(sharedtest.Path(t, "expected", "simulation.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	records, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	number := func(text string) float64 {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	results := map[string]Result{}
	for _, record := range records[1:] {
		key, s := strings.Join(record[:3], " "), setting(int(number(record[1])), int(number(record[2])), 100)
		if testing.Short() && s.N > 50 {
			continue
		}
		s.Recipe = Recipe(record[0])
		if _, done := results[key]; !done {
			results[key] = run(t, s)
		}
		got, want := results[key].meanError(record[3]), number(record[4])
		if se := number(record[6]) * math.Sqrt(1+1.0/4); math.Abs(got-want) > 3.5*se {
			t.Errorf("%s %s: mean error %g, want %g ± %g", key, record[3], got, want, se)
		}
	}
}

func TestSeedAloneDecides(t *testing.T) {
	s := setting(20, 30, 5)
	want := run(t, s)
	for _, s.Solver.Threads = range []int{1, 3, 16} {
		if !reflect.DeepEqual(run(t, s), want) {
			t.Errorf("%d threads change the result", s.Solver.Threads)
		}
	}
	s.Solver.Seed++
	if run(t, s).meanError(Zero) == want.meanError(Zero) {
		t.Error("another seed draws the same data")
	}
}

// Stored simulations are replayed, so these draws must never change.
func TestDrawsAreFixed(t *testing.T) {
	random := newSource(1, 2)
	got := []float64{random.uniform(), random.normal(), random.normal()}
	if want := []float64{-0.18317304373774124, 1.0525009932299778, -0.7270011304144745}; !floats.EqualApprox(got, want, 1e-15) {
		t.Errorf("drew %v, want %v", got, want)
	}
	if mean, sd := stat.MeanStdDev(vector(100000, random.normal), nil); math.Abs(mean) > 0.01 || math.Abs(sd-1) > 0.01 {
		t.Errorf("normal draws have mean %g and sd %g", mean, sd)
	}
}

func dense(m kernel.Matrix) *mat.Dense { return mat.NewDense(m.Rows, m.Cols, m.Data) }

// Each row is recomputed from the drawn data by solving the normal equations.
func TestRowsFollowTheirDefinitions(t *testing.T) {
	s := setting(12, 20, 1)
	s.Recipe, s.Tests, s.Solver.Grid = Published, 10, solver.LogGrid(1e-3, 1e3, 13)
	drawn, err := s.draw(nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	x := mat.NewDense(s.N, s.P, slices.Concat(drawn.data.X...))
	fit := func(test, point int) float64 {
		var normal mat.Dense
		var xy, beta mat.VecDense
		normal.Mul(x.T(), x)
		for j := range s.P {
			normal.Set(j, j, normal.At(j, j)+s.Solver.Grid[point])
		}
		xy.MulVec(x.T(), mat.NewVecDense(s.N, drawn.y))
		if err := beta.SolveVec(&normal, &xy); err != nil {
			t.Fatal(err)
		}
		return floats.Dot(drawn.tests[test], beta.RawVector().Data)
	}
	for _, row := range run(t, s).Rows {
		for _, o := range row.Outcomes {
			if row.Name == Zero {
				if o.Predicted != 0 || o.Index != solver.NoPoint {
					t.Errorf("zero gives %+v", o)
				}
				continue
			}
			if want := fit(o.Test, o.Index); math.Abs(o.Predicted-want) > 1e-7 {
				t.Errorf("%s predicts %g, want %g", row.Name, o.Predicted, want)
			}
			level, own := 2*math.Abs(floats.Dot(drawn.tests[o.Test], drawn.noise)), 2*s.Solver.Grid[o.Index]*math.Abs(o.Predicted)
			for point, penalty := range s.Solver.Grid {
				other := fit(o.Test, point)
				if row.Name == Optimal && math.Abs(other-o.Truth) < o.miss()-1e-7 {
					t.Errorf("point %d beats the optimal %+v", point, o)
				}
				if b := 2 * penalty * math.Abs(other); row.Name == Oracle && (own < level || b >= level && b < own*(1-1e-7)) {
					t.Errorf("%+v is not the oracle point", o)
				}
			}
		}
	}
}

func TestProjectionOnTheRowSpace(t *testing.T) {
	random := newSource(3, 0)
	for _, size := range []Size{{6, 15}, {15, 6}, {6, 6}} {
		x := randomRows(size.N, size.P, random)
		copy(x.Row(1), x.Row(0))
		span, err := newRowSpace(x)
		if err != nil {
			t.Fatal(err)
		}
		v := vector(size.P, random.normal)
		var svd mat.SVD
		var want mat.VecDense
		svd.Factorize(dense(x), mat.SVDThin)
		svd.SolveVecTo(&want, mat.NewVecDense(size.N, times(x, v)), svd.Rank(1e-10))
		if got := span.project(v); !floats.EqualApprox(got, want.RawVector().Data, 1e-8) {
			t.Errorf("%v: projection %v, want %v", size, got, want.RawVector().Data)
		}
	}
}

func TestGuaranteesHoldOnOrthonormalDesigns(t *testing.T) {
	x := dense(orthonormalColumns(9, 5, newSource(1, 0)))
	var product mat.Dense
	product.Mul(x.T(), x)
	if !mat.EqualApprox(&product, mat.NewDiagDense(5, []float64{1, 1, 1, 1, 1}), 1e-14) {
		t.Errorf("XᵀX = %v", mat.Formatted(&product))
	}
	s := setting(OrthonormalN, OrthonormalP, 10)
	s.Orthonormal, s.Solver.Methods = true, []string{"mean"}
	result := run(t, s)
	g := *result.Guarantees
	withOracle := len(result.Rows[1].Outcomes)
	if g.Vectors != 1000 || g.NoOracle == 0 || g.NoOracle != g.Vectors-withOracle || g.FactorThree != withOracle ||
		g.GaussianBound < 950 || g.SmallestT != g.Vectors {
		t.Errorf("%+v, with %d oracle points", g, withOracle)
	}
}

func TestRealDesignIsImputedAndLeftUnchanged(t *testing.T) {
	nan := math.NaN()
	s := setting(0, 0, 2)
	s.Solver.Methods = []string{"pav", "cv2"}
	s.Design = [][]float64{{1, 2, 0, 4, 1}, {3, 3, 0, 1, 2}, {5, 4, 0, 2, 8}}
	want := run(t, s)
	s.Design = [][]float64{{1, 2, nan, 4, 1}, {nan, 3, nan, 1, 2}, {5, 4, nan, 2, 8}}
	if got := run(t, s); !reflect.DeepEqual(got, want) || got.N != 3 || got.P != 5 || !math.IsNaN(s.Design[1][0]) {
		t.Error("a missing value does not act as its feature's mean")
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(s *Setting){
		"too small":           func(s *Setting) { s.N = 2 },
		"at least 1 of each":  func(s *Setting) { s.Tests = 0 },
		"too much memory":     func(s *Setting) { s.P = math.MaxInt },
		"unknown recipe":      func(s *Setting) { s.Recipe = "mine" },
		"signal-to-noise":     func(s *Setting) { s.SNR = math.NaN() },
		"cannot be orthonorm": func(s *Setting) { s.Orthonormal = true },
		"between 0 and 1":     func(s *Setting) { s.Orthonormal, s.P, s.Delta = true, 5, 1 },
		"fewer folds":         func(s *Setting) { s.N = 7 },
		"zero or missing":     func(s *Setting) { s.Design = [][]float64{{0}, {0}, {math.NaN()}} },
		"overflows":           func(s *Setting) { s.Design = [][]float64{{1}, {1e200}, {3}} },
	} {
		s := setting(20, 30, 3)
		spoil(&s)
		if _, err := Run(t.Context(), s, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestCancellingStopsTheRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	finished := 0
	_, err := Run(ctx, setting(20, 30, 1000), func(done, _ int) {
		finished = done
		cancel()
	})
	if !errors.Is(err, context.Canceled) || finished > 10 {
		t.Errorf("got %v after %d replicates", err, finished)
	}
}

func TestCancellingDoesNotWaitForAStep(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := unlessCancelled(ctx, func() (int, error) {
		cancel()
		<-t.Context().Done()
		return 0, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkPaper(b *testing.B) {
	for b.Loop() {
		for _, paper := range PaperSettings() {
			if _, err := Run(b.Context(), setting(paper.N, paper.P, 100), nil); err != nil {
				b.Fatal(err)
			}
		}
	}
}
