package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func checkProducts(t *testing.T, rng *rand.Rand, rows, cols, depth int) {
	t.Helper()
	a, aT := randomMatrix(rng, rows, depth), randomMatrix(rng, depth, rows)
	b, bT := randomMatrix(rng, depth, cols), randomMatrix(rng, cols, depth)
	dst, frame := framed(rng, rows, cols)
	var want mat.Dense
	check := func(name string) {
		checkMatrix(t, fmt.Sprintf("%s %d×%d×%d", name, rows, cols, depth), dst, &want, tolerance(depth))
		checkBorder(t, dst, frame)
	}

	want.Mul(dense(a), dense(b))
	want.Sub(dense(dst), &want)
	SubMul(dst, a, b, 1)
	check("SubMul")

	want.Mul(dense(a), dense(b))
	Mul(dst, a, b, 1)
	check("Mul")

	want.Mul(dense(a), dense(bT).T())
	MulT(dst, a, bT, 1)
	check("MulT")

	want.Mul(dense(aT).T(), dense(b))
	TMul(dst, aT, b, 1)
	check("TMul")
}

func TestProductsMatchGonum(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rng *rand.Rand) {
		for rows := 1; rows <= 2*Lanes+1; rows++ {
			for cols := 1; cols <= 2*tileCols+1; cols++ {
				checkProducts(t, rng, rows, cols, 1+rng.IntN(13))
			}
		}
		checkProducts(t, rng, 37, blockCols+1, blockDepth+1)
		checkProducts(t, rng, 3, 2*blockCols+31, 2*blockDepth+7)
	})
}

// scaledCopy forms the Z that Gram avoids.
func scaledCopy(x Matrix, shift, scale []float64) *mat.Dense {
	z := dense(x)
	z.Apply(func(_, j int, v float64) float64 {
		if math.IsNaN(v) {
			return 0
		}
		if shift != nil {
			v -= shift[j]
		}
		if scale != nil {
			v *= scale[j]
		}
		return v
	}, z)
	return z
}

// accurateGram returns Z·Zᵀ by compensated sums. A plain sum of a thousand squares, such as gonum's,
// can itself be off by more than the tolerance.
func accurateGram(z *mat.Dense) *mat.Dense {
	n, p := z.Dims()
	gram, terms := mat.NewDense(n, n, nil), make([]float64, p)
	for i := range n {
		for k := range i + 1 {
			sum := floats.SumCompensated(floats.MulTo(terms, z.RawRowView(i), z.RawRowView(k)))
			gram.Set(i, k, sum)
			gram.Set(k, i, sum)
		}
	}
	return gram
}

func TestGramMatchesGonum(t *testing.T) {
	shapes := [][2]int{{1, 1}, {2, 3}, {7, 4}, {8, 256}, {9, 257}, {26, 1031}, {33, 515}, {123, 19}, {251, 263}}
	onEveryPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, shape := range shapes {
			n, p := shape[0], shape[1]
			x := randomMatrix(rng, n, p)
			for range n * p / 10 {
				x.Set(rng.IntN(n), rng.IntN(p), math.NaN())
			}
			for _, shift := range [][]float64{nil, randomVector(rng, p)} {
				for _, scale := range [][]float64{nil, randomVector(rng, p)} {
					want := accurateGram(scaledCopy(x, shift, scale))
					dst, frame := framed(rng, n, n)
					Gram(dst, rowsOf(x), shift, scale, 1)
					checkMatrix(t, fmt.Sprint("Gram ", shape), dst, want, tolerance(p))
					checkBorder(t, dst, frame)
				}
			}
		}
	})
}

func TestThreadsDoNotChangeTheBits(t *testing.T) {
	const n, depth = 371, 301
	onEveryPath(t, func(t *testing.T, rng *rand.Rand) {
		a, b := randomMatrix(rng, n, depth), randomMatrix(rng, depth, n)
		for name, compute := range map[string]func(Matrix, int){
			"Mul":  func(dst Matrix, threads int) { Mul(dst, a, b, threads) },
			"Gram": func(dst Matrix, threads int) { Gram(dst, rowsOf(a), a.Row(0), a.Row(1), threads) },
		} {
			want, got := New(n, n), New(n, n)
			compute(want, 1)
			for _, threads := range []int{0, 2, 7} {
				if compute(got, threads); !slices.Equal(got.Data, want.Data) {
					t.Errorf("%s on %d threads differs from one thread", name, threads)
				}
			}
		}
	})
}

func TestEmptyOperands(t *testing.T) {
	Mul(New(0, 3), New(0, 2), New(2, 3), 2)
	MulT(New(3, 0), New(3, 2), New(0, 2), 2)
	Gram(Matrix{}, nil, nil, nil, 2)

	product, gram := randomMatrix(newRand(), 2, 2), randomMatrix(newRand(), 2, 2)
	TMul(product, New(0, 2), New(0, 2), 2)
	Gram(gram, [][]float64{{}, {}}, nil, nil, 2)
	checkMatrix(t, "empty sum", product, mat.NewDense(2, 2, nil), 0)
	checkMatrix(t, "Gram of empty rows", gram, mat.NewDense(2, 2, nil), 0)
}

func reportRate(b *testing.B, flops int) {
	b.Helper()
	b.ReportMetric(float64(flops)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
}

func BenchmarkGram(b *testing.B) {
	for _, c := range [][3]int{{26, 28869, 1}, {123, 12625, 1}, {1000, 20000, 1}, {1000, 20000, 2}} {
		n, p, threads := c[0], c[1], c[2]
		b.Run(fmt.Sprintf("%dx%d/threads=%d", n, p, threads), func(b *testing.B) {
			rows, dst := rowsOf(randomMatrix(newRand(), n, p)), New(n, n)
			for b.Loop() {
				Gram(dst, rows, rows[0], rows[1], threads)
			}
			reportRate(b, n*n*p)
		})
	}
}

func BenchmarkMul(b *testing.B) {
	for _, c := range [][4]int{{25, 300, 25, 1}, {123, 123, 123, 1}, {1000, 300, 1000, 1}, {1000, 1000, 1000, 1}, {1000, 1000, 1000, 2}} {
		rows, cols, depth, threads := c[0], c[1], c[2], c[3]
		b.Run(fmt.Sprintf("%dx%dx%d/threads=%d", rows, cols, depth, threads), func(b *testing.B) {
			left, right := randomMatrix(newRand(), rows, depth), randomMatrix(newRand(), depth, cols)
			dst := New(rows, cols)
			for b.Loop() {
				Mul(dst, left, right, threads)
			}
			reportRate(b, 2*rows*cols*depth)
		})
	}
}
