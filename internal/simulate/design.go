package simulate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/eigen"
	"workbench/internal/kernel"
)

// The standard deviation of the mean that each row of a random design gets.
const rowMeanSD = 10

// design is a matrix X in the two forms that a replicate needs.
type design struct {
	drawn  kernel.Matrix // y is drawn from this one
	scaled kernel.Matrix // and fitted on this one, whose columns have norm 1 or 0
	span   rowSpace      // of drawn
}

func newDesign(x kernel.Matrix, recipe Recipe) (*design, error) {
	squares := make([]float64, x.Cols)
	for i := range x.Rows {
		kernel.MulAdd(x.Row(i), x.Row(i), squares)
	}
	scale := make([]float64, x.Cols)
	for j, square := range squares {
		if !(square < 1e290) {
			return nil, errors.New("a value of the design is infinite or so large that its square overflows; rescale it or take logarithms")
		}
		if square > 0 {
			scale[j] = 1 / math.Sqrt(square)
		}
	}
	d := &design{drawn: x, scaled: kernel.New(x.Rows, x.Cols)}
	for i := range x.Rows {
		kernel.MulAdd(x.Row(i), scale, d.scaled.Row(i))
	}
	if recipe != Published {
		d.drawn = d.scaled
	}
	var err error
	d.span, err = newRowSpace(d.drawn)
	return d, err
}

// randomRows draws each row from N(μ, 1), with its own μ ~ N(0, 10²).
func randomRows(n, p int, random source) kernel.Matrix {
	x := kernel.New(n, p)
	for i := range n {
		mean := rowMeanSD * random.normal()
		for j := range p {
			x.Set(i, j, mean+random.normal())
		}
	}
	return x
}

// orthonormalColumns draws Gaussian columns and orthonormalises them, by
// Gram-Schmidt applied twice; p ≤ n.
func orthonormalColumns(n, p int, random source) kernel.Matrix {
	x := kernel.New(n, p)
	var columns [][]float64
	for j := range p {
		column := vector(n, random.normal)
		for _, earlier := range slices.Concat(columns, columns) {
			kernel.Axpy(-kernel.Dot(earlier, column), earlier, column)
		}
		kernel.Scale(1/math.Sqrt(kernel.Dot(column, column)), column, column)
		columns = append(columns, column)
		for i, value := range column {
			x.Set(i, j, value)
		}
	}
	return x
}

// imputed copies rows, giving a missing value its feature's mean, or 0 if it has none.
func imputed(rows [][]float64) kernel.Matrix {
	x := kernel.New(len(rows), len(rows[0]))
	observed := make([]float64, 0, len(rows))
	for j := range x.Cols {
		observed = observed[:0]
		for _, row := range rows {
			if !math.IsNaN(row[j]) {
				observed = append(observed, row[j])
			}
		}
		mean := 0.0
		if len(observed) > 0 {
			mean = stat.Mean(observed, nil)
		}
		for i, row := range rows {
			x.Set(i, j, row[j])
			if math.IsNaN(row[j]) {
				x.Set(i, j, mean)
			}
		}
	}
	return x
}

// rowSpace is an orthonormal basis, in rows, of the space that the rows of X span.
type rowSpace struct{ basis kernel.Matrix }

// newRowSpace takes the eigenvectors of XᵀX with a positive eigenvalue, or when
// X is wide gets them from those of XXᵀ, as Xᵀu/√λ.
func newRowSpace(x kernel.Matrix) (rowSpace, error) {
	side, wide := min(x.Rows, x.Cols), x.Rows < x.Cols
	vectors, values := kernel.New(side, side), make([]float64, side)
	if wide {
		kernel.MulT(vectors, x, x, 1)
	} else {
		kernel.TMul(vectors, x, x, 1)
	}
	if err := eigen.Symmetric(vectors, values, 1); err != nil {
		return rowSpace{}, fmt.Errorf("finding the row space of the design: %w", err)
	}
	level := 4 * float64(side) * 0x1p-52 * values[side-1]
	first := slices.IndexFunc(values, func(value float64) bool { return value > level })
	if first < 0 {
		return rowSpace{}, errors.New("every value of the design is zero or missing; choose another dataset")
	}
	vectors = vectors.Slice(first, side, 0, side)
	if !wide {
		return rowSpace{vectors}, nil
	}
	for k, value := range values[first:] {
		kernel.Scale(1/math.Sqrt(value), vectors.Row(k), vectors.Row(k))
	}
	basis := kernel.New(vectors.Rows, x.Cols)
	kernel.Mul(basis, vectors, x, 1)
	return rowSpace{basis}, nil
}

func (s rowSpace) project(v []float64) []float64 { return transposeTimes(s.basis, times(s.basis, v)) }

// times returns m·v.
func times(m kernel.Matrix, v []float64) []float64 {
	product := make([]float64, m.Rows)
	for i := range product {
		product[i] = kernel.Dot(m.Row(i), v)
	}
	return product
}

// transposeTimes returns mᵀ·v.
func transposeTimes(m kernel.Matrix, v []float64) []float64 {
	product := make([]float64, m.Cols)
	for i, factor := range v {
		kernel.Axpy(factor, m.Row(i), product)
	}
	return product
}
