package eigen

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"workbench/internal/kernel"
)

var sizes = []int{1, 2, 3, 8, 9, 16, 17, 25, 33, 64, 123}

// checkSmall wants no entry of got − want above 4·n·ε·norm. LAPACK's own tests allow 50.
func checkSmall(t *testing.T, what string, got, want mat.Matrix, norm float64) {
	t.Helper()
	var difference mat.Dense
	difference.Sub(got, want)
	n, _ := got.Dims()
	worst := floats.Norm(difference.RawMatrix().Data, math.Inf(1))
	if limit := 4 * float64(n) * epsilon * norm; !(worst <= limit) || math.IsNaN(mat.Sum(&difference)) {
		t.Errorf("n = %d: %s is off by %g, above %g", n, what, worst, limit)
	}
}

func identity(n int) mat.Matrix { return mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)) }

// checkFactors checks that the rows of basis are orthonormal and that a = basisᵀ·middle·basis.
func checkFactors(t *testing.T, a, basis, middle mat.Matrix) {
	t.Helper()
	n, _ := a.Dims()
	var overlaps, rebuilt mat.Dense
	overlaps.Mul(basis, basis.T())
	checkSmall(t, "orthogonality", &overlaps, identity(n), 1)
	rebuilt.Product(basis.T(), mat.DenseCopyOf(middle), basis)
	checkSmall(t, "the product of the factors", &rebuilt, a, mat.Norm(middle, 1))
}

func decompose(t *testing.T, a mat.Matrix, threads int) (*mat.Dense, []float64) {
	t.Helper()
	vectors := toMatrix(a)
	values := make([]float64, vectors.Rows)
	if err := Symmetric(vectors, values, threads); err != nil {
		t.Fatal(err)
	}
	return toDense(vectors), values
}

func checkSymmetric(t *testing.T, a *mat.SymDense) {
	t.Helper()
	vectors, values := decompose(t, a, 1)
	n := len(values)
	checkFactors(t, a, vectors, mat.NewDiagDense(n, values))
	var reference mat.EigenSym
	if !reference.Factorize(a, false) {
		t.Fatal("gonum found no eigenvalues")
	}
	want := reference.Values(nil)
	checkSmall(t, "an eigenvalue", mat.NewVecDense(n, values), mat.NewVecDense(n, want), floats.Norm(want, math.Inf(1)))
	if !slices.IsSorted(values) {
		t.Errorf("n = %d: the eigenvalues do not ascend", n)
	}
}

func checkReduction(t *testing.T, a *mat.SymDense) {
	t.Helper()
	n := a.SymmetricDim()
	reduction := Tridiagonalize(toMatrix(a), 1)
	basis := toMatrix(identity(n))
	reduction.FromBasis(basis)
	checkFactors(t, a, toDense(basis), mat.NewTridiag(n, reduction.OffDiagonal, reduction.Diagonal, reduction.OffDiagonal))

	// Half the rows go back one by one and half together, as the two take different routes.
	for i := range n / 2 {
		reduction.ToBasis(basis.Slice(i, i+1, 0, n))
	}
	reduction.ToBasis(basis.Slice(n/2, n, 0, n))
	checkSmall(t, "the round trip", toDense(basis), identity(n), 1)
}

func TestHardMatrices(t *testing.T) {
	for name, generate := range families {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rng := newRand()
			for _, n := range sizes {
				a := generate(rng, n)
				checkSymmetric(t, a)
				checkReduction(t, a)
			}
		})
	}
}

func TestLargeMatrixOnAnyThreads(t *testing.T) {
	a := gaussian(newRand(), 431)
	checkSymmetric(t, a)
	wantVectors, wantValues := decompose(t, a, 1)
	vectors, values := decompose(t, a, 3)
	if !mat.Equal(vectors, wantVectors) || !slices.Equal(values, wantValues) {
		t.Error("three threads give other bits than one")
	}
}

func TestScaleChangesOnlyTheValues(t *testing.T) {
	// Small whole numbers stay exact even when scaled to subnormal size.
	a := families["wilkinson"](nil, 41)
	wantVectors, wantValues := decompose(t, a, 1)
	for _, scale := range []float64{0x1p-1060, 0x1p-1000, 0x1p-500, 0x1p500, 0x1p1019} {
		var scaled mat.Dense
		scaled.Scale(scale, a)
		vectors, values := decompose(t, &scaled, 1)
		if !mat.Equal(vectors, wantVectors) || !slices.Equal(values, floats.ScaleTo(make([]float64, 41), scale, wantValues)) {
			t.Errorf("scaling by %g changed the decomposition", scale)
		}
	}
}

func TestNonFiniteInput(t *testing.T) {
	const n = 40
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		for _, at := range [][2]int{{0, 0}, {n - 1, 3}, {n - 1, n - 1}} {
			a := gaussian(newRand(), n)
			a.SetSym(at[0], at[1], bad)
			if err := Symmetric(toMatrix(a), make([]float64, n), 1); !errors.Is(err, errNotFinite) {
				t.Errorf("%v at %v gave the error %v", bad, at, err)
			}
			if trace := floats.Sum(Tridiagonalize(toMatrix(a), 1).Diagonal); !math.IsNaN(trace) && !math.IsInf(trace, 0) {
				t.Errorf("%v at %v was reduced to a finite diagonal", bad, at)
			}
		}
	}
	checkSymmetric(t, gaussian(newRand(), n-3)) // Nothing bad lingers in the pooled memory.

	overflowing := mat.NewDense(2, 2, slices.Repeat([]float64{math.MaxFloat64}, 4))
	if err := Symmetric(toMatrix(overflowing), make([]float64, 2), 1); !errors.Is(err, errNotFinite) {
		t.Errorf("an eigenvalue that overflows gave the error %v", err)
	}
}

func TestEmptyMatrix(t *testing.T) {
	if err := Symmetric(kernel.Matrix{}, nil, 1); err != nil {
		t.Error(err)
	}
	reduction := Tridiagonalize(kernel.Matrix{}, 1)
	reduction.ToBasis(kernel.New(100, 0))
	reduction.FromBasis(kernel.New(1, 0))
	if len(reduction.Diagonal)+len(reduction.OffDiagonal) != 0 {
		t.Errorf("an empty matrix was reduced to %+v", reduction)
	}
}

func benchmarkSizes(b *testing.B, decompose func(a kernel.Matrix, values []float64) error) {
	b.Helper()
	for _, n := range []int{25, 50, 122, 200, 1000, 2000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			source := mat.DenseCopyOf(gaussian(newRand(), n)).RawMatrix().Data
			a, values := kernel.New(n, n), make([]float64, n)
			for b.Loop() {
				copy(a.Data, source)
				if err := decompose(a, values); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkSymmetric(b *testing.B) {
	benchmarkSizes(b, func(a kernel.Matrix, values []float64) error { return Symmetric(a, values, 1) })
}

func BenchmarkTridiagonalize(b *testing.B) {
	benchmarkSizes(b, func(a kernel.Matrix, values []float64) error {
		copy(values, Tridiagonalize(a, 1).Diagonal)
		return nil
	})
}
