package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// startingInstructions is what a program would use, read before any test changes the path.
var startingInstructions = Instructions()

func TestArm64StartsWithNEON(t *testing.T) {
	if isArm64 := runtime.GOARCH == "arm64"; isArm64 != (startingInstructions == "NEON") {
		t.Errorf("%s starts with the %s path", runtime.GOARCH, startingInstructions)
	}
}

// farRoot lies well away from random poles, so that no quotient is large.
var farRoot = Root{Origin: 3, Offset: 0.1}

// elementwise has the loops that treat each element alone. Each reads and changes some rows of m.
var elementwise = map[string]func(m Matrix){
	"Axpy":          func(m Matrix) { Axpy(0.3, m.Row(0), m.Row(1)) },
	"MulAdd":        func(m Matrix) { MulAdd(m.Row(0), m.Row(1), m.Row(2)) },
	"ScaledMulAdd":  func(m Matrix) { ScaledMulAdd(0.3, m.Row(0), m.Row(1), m.Row(2)) },
	"AddAbs":        func(m Matrix) { AddAbs(m.Row(0), m.Row(1)) },
	"Scale":         func(m Matrix) { Scale(0.3, m.Row(0), m.Row(1)) },
	"Rotate":        func(m Matrix) { Rotate(0.6, 0.8, m.Row(0), m.Row(1)) },
	"MulGapRatios":  func(m Matrix) { MulGapRatios(m.Row(0), farRoot, 4, m.Row(1)) },
	"DivideByGaps":  func(m Matrix) { DivideByGaps(m.Row(0), m.Row(1), farRoot, m.Row(2)) },
	"InvertPivots":  func(m Matrix) { InvertPivots(3, 0.3, m.Row(0), m.Row(1), m.Row(2)) },
	"AddDeviations": func(m Matrix) { AddDeviations(m.Row(0), m.Row(1), m.Row(2), m.Row(3), m.Row(4)) },
}

const elementwiseRows = 5

// matchPortable runs compute on a random matrix on every path. The matrix must
// end as it does on the portable path, and nothing around it may change.
func matchPortable(t *testing.T, name string, rows, cols int, within float64, compute func(m Matrix)) {
	t.Helper()
	defer func() { active = widestPath() }()
	active = portable
	want := randomMatrix(newRand(), rows, cols)
	compute(want)
	for _, active = range vectorPaths() {
		got, frame := framed(newRand(), rows, cols)
		compute(got)
		checkMatrix(t, fmt.Sprintf("%s with %s, %d × %d", name, Instructions(), rows, cols), got, dense(want), within)
		checkBorder(t, got, frame)
	}
}

func TestElementwiseLoopsMatchThePortableOnes(t *testing.T) {
	for name, loop := range elementwise {
		for n := 1; n < 40; n++ {
			matchPortable(t, name, elementwiseRows, n, tolerance(1), loop)
		}
	}
}

func TestSumsMatchThePortableOnes(t *testing.T) {
	for n := 4; n < 40; n++ {
		matchPortable(t, "Dot", 2, n, tolerance(n), func(m Matrix) { m.Set(0, 0, Dot(m.Row(0), m.Row(1))) })
		matchPortable(t, "SumPoles", 2, n, tolerance(n), func(m Matrix) {
			poles, weights := m.Row(0), m.Row(1)
			for j := range n { // The poles lie on both sides of the root, and none is near it.
				poles[j], weights[j] = poles[j]+math.Copysign(1, poles[j]), math.Abs(weights[j])
			}
			sums := SumPoles(poles, weights, Root{Origin: 0.2, Offset: -0.1})
			copy(poles, []float64{sums.Below, sums.Above, sums.BelowSlope, sums.AboveSlope})
		})
	}
}

func TestMatrixLoopsMatchThePortableOnes(t *testing.T) {
	const depth = blockDepth + 7
	for _, n := range []int{1, 5, Lanes, 13, tileCols, 37} {
		a := randomMatrix(newRand(), n, depth)
		b := randomMatrix(newRand(), depth, n)
		matchPortable(t, "SubMul", n, n, tolerance(depth), func(m Matrix) { SubMul(m, a, b, 1) })

		a.Set(n/2, 2, math.NaN())
		shift, scale := randomVector(newRand(), depth), slices.Repeat([]float64{0.3}, depth)
		matchPortable(t, "Gram", n, n, tolerance(depth), func(m Matrix) { Gram(m, rowsOf(a), shift, scale, 1) })

		weights := [][]float64{shift, scale}
		matchPortable(t, "WeightedGrams", Pair(n, 0), len(weights), tolerance(depth), func(m Matrix) {
			WeightedGrams(m, rowsOf(a), shift, scale, weights, 1)
		})

		u := randomVector(newRand(), Padded(n))
		matchPortable(t, "Reflect", n, len(u), tolerance(len(u)), func(m Matrix) { Reflect(0.3, u, m) })

		size := Padded(n)
		matchPortable(t, "UpdateAndMultiply", size+4, size, tolerance(size), func(m Matrix) {
			UpdateAndMultiply(m, size, m.Row(size), m.Row(size+1), m.Row(size+2), m.Row(size+3))
		})
	}
}

// Threads cut a vector in different places, which moves an element between a
// loop's vector part and its remainder. Both must round it in the same way.
func TestAnElementHasTheSameBitsInAnyPosition(t *testing.T) {
	const n = 103
	onEveryPath(t, func(t *testing.T, _ *rand.Rand) {
		for name, loop := range elementwise {
			together, alone := randomMatrix(newRand(), elementwiseRows, n), randomMatrix(newRand(), elementwiseRows, n)
			loop(together)
			for j := range n {
				loop(alone.Slice(0, elementwiseRows, j, j+1))
			}
			checkMatrix(t, name, together, dense(alone), 0)
		}
	})
}
