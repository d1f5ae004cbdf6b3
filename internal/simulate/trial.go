package simulate

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/kernel"
	"workbench/internal/solver"
)

// trial is the data of one replicate: y = Xβ* + u, and the test vectors.
type trial struct {
	data    solver.Data
	y, beta []float64
	noise   []float64 // Xᵀu, with the scaled X
	tests   [][]float64
}

// draw uses the design d, or draws one if that is nil.
func (s Setting) draw(d *design, replicate int) (trial, error) {
	random := newSource(s.Solver.Seed, replicate)
	if d == nil {
		rows := randomRows
		if s.Orthonormal {
			rows = orthonormalColumns
		}
		var err error
		if d, err = newDesign(rows(s.N, s.P, random), s.Recipe); err != nil {
			return trial{}, err
		}
	}
	t := trial{beta: d.span.project(vector(s.P, random.normal))}
	t.y = times(d.drawn, t.beta)
	sd := 1 / math.Sqrt(float64(s.N))
	if !s.Orthonormal {
		sd = stat.StdDev(t.y, nil) / math.Sqrt(s.SNR)
	}
	u := vector(s.N, func() float64 { return sd * random.normal() })
	kernel.Axpy(1, u, t.y)
	t.noise = transposeTimes(d.scaled, u)
	for i := range s.N {
		t.data.X, t.data.Groups = append(t.data.X, d.scaled.Row(i)), append(t.data.Groups, strconv.Itoa(i+1))
	}
	for range s.Tests {
		t.tests = append(t.tests, vector(s.P, random.uniform))
	}
	return t, nil
}
