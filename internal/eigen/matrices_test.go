package eigen

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"workbench/internal/kernel"
)

func newRand() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// family makes symmetric matrices of one kind.
type family func(rng *rand.Rand, n int) *mat.SymDense

// entries gives the family whose entry (i, j), for j ≤ i, comes from a formula.
func entries(entry func(rng *rand.Rand, i, j, n float64) float64) family {
	return func(rng *rand.Rand, n int) *mat.SymDense {
		a := mat.NewSymDense(n, nil)
		for i := range n {
			for j := range i + 1 {
				a.SetSym(i, j, entry(rng, float64(i), float64(j), float64(n)))
			}
		}
		return a
	}
}

// banded gives a tridiagonal family.
func banded(diagonal, offDiagonal func(i, n float64) float64) family {
	return entries(func(_ *rand.Rand, i, j, n float64) float64 {
		switch i - j {
		case 0:
			return diagonal(i, n)
		case 1:
			return offDiagonal(i, n)
		}
		return 0
	})
}

// spectrum gives the family with random eigenvectors and these eigenvalues, which must not be negative.
func spectrum(value func(i, n float64) float64) family {
	return func(rng *rand.Rand, n int) *mat.SymDense {
		var qr mat.QR
		var q mat.Dense
		qr.Factorize(gaussian(rng, n))
		qr.QTo(&q)
		q.Apply(func(_, j int, v float64) float64 { return v * math.Sqrt(value(float64(j), float64(n))) }, &q)
		var a mat.SymDense
		a.SymOuterK(1, &q)
		return &a
	}
}

func constant(c float64) func(_, _ float64) float64 { return func(_, _ float64) float64 { return c } }

var gaussian = entries(func(rng *rand.Rand, _, _, _ float64) float64 { return rng.NormFloat64() })

var families = map[string]family{
	"gaussian": gaussian,
	"zero":     banded(constant(0), constant(0)),
	"identity": banded(constant(1), constant(0)),
	"diagonal": banded(func(i, _ float64) float64 { return math.Sin(i) }, constant(0)),
	"ones":     entries(func(_ *rand.Rand, _, _, _ float64) float64 { return 1 }),
	"hilbert":  entries(func(_ *rand.Rand, i, j, _ float64) float64 { return 1 / (i + j + 1) }),
	"sparse":   entries(func(rng *rand.Rand, _, _, n float64) float64 { return math.Floor(rng.Float64() + 1/n) }),
	"graded down": entries(func(rng *rand.Rand, i, j, n float64) float64 {
		return rng.NormFloat64() * math.Pow(1e-160, (i+j)/n)
	}),
	"graded up": entries(func(rng *rand.Rand, i, j, n float64) float64 {
		return rng.NormFloat64() * math.Pow(1e-40, 2-(i+j)/n)
	}),
	"wild": entries(func(rng *rand.Rand, _, _, _ float64) float64 {
		return rng.NormFloat64() * math.Pow(1e-300, rng.Float64())
	}),
	"second difference": banded(constant(2), constant(-1)),
	"nearly identity":   banded(constant(1), constant(3*epsilon)),
	"clement":           banded(constant(0), func(i, n float64) float64 { return math.Sqrt(i * (n - i)) }),
	"wilkinson":         banded(func(i, n float64) float64 { return math.Abs(i - (n-1)/2) }, constant(1)),
	"glued wilkinson": banded(
		func(i, _ float64) float64 { return math.Abs(math.Mod(i, 21) - 10) },
		func(i, _ float64) float64 { return min(1, math.Mod(i, 21)+1e-8) }),
	"rank deficient": spectrum(func(i, n float64) float64 { return max(0, n/3-i) }),
	"clustered":      spectrum(func(i, _ float64) float64 { return 1 + math.Mod(i, 3) + i*1e-14 }),
	"repeated":       spectrum(func(i, _ float64) float64 { return math.Mod(i, 2) }),
	"geometric":      spectrum(func(i, n float64) float64 { return math.Pow(1e-18, i/n) }),
}

// toMatrix copies a into a view whose stride is not its width.
func toMatrix(a mat.Matrix) kernel.Matrix {
	rows, cols := a.Dims()
	m := kernel.New(rows, cols+3).Slice(0, rows, 1, cols+1)
	for i := range rows {
		mat.Row(m.Row(i), i, a)
	}
	return m
}

func toDense(m kernel.Matrix) *mat.Dense {
	d := mat.NewDense(m.Rows, m.Cols, nil)
	for i := range m.Rows {
		d.SetRow(i, m.Row(i))
	}
	return d
}
