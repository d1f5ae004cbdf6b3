package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// vectorPaths lists the paths that this processor has besides the portable one.
func vectorPaths() []path {
	return map[path][]path{avx2: {avx2}, avx512: {avx2, avx512}, neon: {neon}}[widestPath()]
}

// onEveryPath runs a test once for each path that this processor has.
func onEveryPath(t *testing.T, test func(t *testing.T, rng *rand.Rand)) {
	t.Helper()
	defer func() { active = widestPath() }()
	for _, active = range append(vectorPaths(), portable) {
		t.Run(Instructions(), func(t *testing.T) { test(t, newRand()) })
	}
}

func newRand() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func randomVector(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = 2*rng.Float64() - 1
	}
	return x
}

// border surrounds the matrices under test. Reading it spoils a result, and
// checkBorder notices a write.
const border = 1e9

// framed returns a random matrix as a view into a frame of border values.
func framed(rng *rand.Rand, rows, cols int) (view, frame Matrix) {
	frame = New(rows+2, cols+3)
	for i := range frame.Data {
		frame.Data[i] = border
	}
	view = frame.Slice(1, rows+1, 1, cols+1)
	for i := range rows {
		copy(view.Row(i), randomVector(rng, cols))
	}
	return view, frame
}

func randomMatrix(rng *rand.Rand, rows, cols int) Matrix {
	view, _ := framed(rng, rows, cols)
	return view
}

func checkBorder(t *testing.T, view, frame Matrix) {
	t.Helper()
	intact := 0
	for _, v := range frame.Data {
		if v == border {
			intact++
		}
	}
	if want := len(frame.Data) - view.Rows*view.Cols; intact != want {
		t.Fatalf("%d × %d: %d border values are intact, want %d", view.Rows, view.Cols, intact, want)
	}
}

func rowsOf(m Matrix) [][]float64 {
	rows := make([][]float64, m.Rows)
	for i := range rows {
		rows[i] = m.Row(i)
	}
	return rows
}

func dense(m Matrix) *mat.Dense {
	d := mat.NewDense(m.Rows, m.Cols, nil)
	for i := range m.Rows {
		d.SetRow(i, m.Row(i))
	}
	return d
}

// tolerance allows a few roundings for each of so many terms of size about 1.
func tolerance(terms int) float64 { return 4 * 0x1p-52 * float64(terms) }

func checkClose(t *testing.T, what string, got, want []float64, within float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= within) {
			t.Fatalf("%s: entry %d of %d is %v, want %v", what, i, len(want), got[i], want[i])
		}
	}
}

func checkMatrix(t *testing.T, what string, got Matrix, want *mat.Dense, within float64) {
	t.Helper()
	for i := range got.Rows {
		checkClose(t, what, got.Row(i), want.RawRowView(i), within)
	}
}
