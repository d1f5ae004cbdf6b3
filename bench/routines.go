package main

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"time"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"workbench/internal/eigen"
	"workbench/internal/kernel"
)

// duel is one of our numeric routines, and the one from a library that would do its work.
type duel struct {
	work, against string
	ours, theirs  func()
}

// timeRoutines times each duel on one thread, at sizes that a study of 200 samples meets.
func timeRoutines(context.Context, *lab) ([]result, error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	const samples, features, points = 200, 5000, 300
	x, gram := randomMatrix(samples, features), kernel.New(samples, samples)
	kernel.MulT(gram, x, x, 1)
	var failure error
	var results []result
	for _, d := range slices.Concat(productDuels(x, gram, points), eigenDuels(gram, &failure), vectorDuels(points)) {
		ours := result{work: d.work, unit: milliseconds, ours: leastMilliseconds(d.ours)}
		results = append(results, ours.versus(d.against, leastMilliseconds(d.theirs), faster(0, 0)))
	}
	return results, failure
}

func leastMilliseconds(work func()) float64 {
	const patience = 300 * time.Millisecond
	least := math.Inf(1)
	for first := time.Now(); time.Since(first) < patience; {
		start := time.Now()
		work()
		least = min(least, 1000*time.Since(start).Seconds())
	}
	return least
}

func randomMatrix(rows, cols int) kernel.Matrix {
	m := kernel.New(rows, cols)
	fillNormal(newRand(), m.Data, 0)
	return m
}

func asDense(m kernel.Matrix) *mat.Dense { return mat.NewDense(m.Rows, m.Cols, m.Data) }

func productDuels(x, square kernel.Matrix, points int) []duel {
	n := x.Rows
	rows, gram, symmetric := slices.Collect(slices.Chunk(x.Data, x.Cols)), kernel.New(n, n), mat.NewSymDense(n, nil)
	weights, paths := randomMatrix(n, points), kernel.New(n, points)
	return []duel{{
		"Gram matrix, " + dimensions(n, x.Cols), "gonum's `SymOuterK`",
		func() { kernel.Gram(gram, rows, nil, nil, 1) },
		func() { symmetric.SymOuterK(1, asDense(x)) },
	}, {
		"product, " + dimensions(n, n) + " by " + dimensions(n, points), "gonum's `Mul`",
		func() { kernel.Mul(paths, square, weights, 1) },
		func() { asDense(paths).Mul(asDense(square), asDense(weights)) },
	}}
}

func eigenDuels(gram kernel.Matrix, failure *error) []duel {
	const blockSize = 64 // more than LAPACK asks for
	n := gram.Rows
	a, vectors, spare := kernel.New(n, n), kernel.New(3, n), make([]float64, blockSize*n)
	fresh := func() kernel.Matrix {
		a.CopyFrom(gram)
		return a
	}
	return []duel{{
		"eigendecomposition, " + dimensions(n, n), "gonum's `EigenSym`",
		func() { *failure = errors.Join(*failure, eigen.Symmetric(fresh(), vectors.Row(0), 1)) },
		func() {
			if !new(mat.EigenSym).Factorize(mat.NewSymDense(n, gram.Data), true) {
				*failure = errors.New("gonum's eigenvalues did not converge")
			}
		},
	}, {
		"tridiagonal form, " + dimensions(n, n), "gonum's `Dsytrd`",
		func() { eigen.Tridiagonalize(fresh(), 1) },
		func() {
			gonum.Implementation{}.Dsytrd(blas.Lower, n, fresh().Data, n, vectors.Row(0), vectors.Row(1), vectors.Row(2),
				spare, len(spare))
		},
	}}
}

func vectorDuels(points int) []duel {
	const calls = 1000
	m := randomMatrix(3, points)
	x, y, squares := m.Row(0), m.Row(1), m.Row(2)
	floats.MulTo(squares, x, x)
	repeated := func(work func()) func() {
		return func() {
			for range calls {
				work()
			}
		}
	}
	size := ", " + dimensions(calls, points)
	return []duel{{
		"dot products" + size, "gonum's `Dot`",
		repeated(func() { keep(kernel.Dot(x, y)) }), repeated(func() { keep(floats.Dot(x, y)) }),
	}, {
		"scaled sums" + size, "gonum's `AddScaled`",
		repeated(func() { kernel.Axpy(0.5, x, y) }), repeated(func() { floats.AddScaled(y, 0.5, x) }),
	}, {
		"exponentials" + size, "Go's `math.Exp`",
		repeated(func() { kernel.Decay(y[:copy(y, squares)]) }),
		repeated(func() {
			for i, square := range squares {
				y[i] = math.Exp(-square)
			}
		}),
	}}
}
