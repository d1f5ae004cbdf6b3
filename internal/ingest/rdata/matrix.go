package rdata

import (
	"fmt"
	"slices"
)

// isMatrix recognises R's own matrices and those of the package Matrix.
func (v *value) isMatrix() bool { return v.dimensions().length() == 2 }

func (v *value) dimensions() *value {
	if v.is(typeS4) {
		return v.attribute("Dim")
	}
	return v.attribute("dim")
}

// matrix converts a matrix. Its columns share the vector in which R keeps them, one after another.
func (f *File) matrix(v *value) (*Table, error) {
	rows, width := v.dimensions().index(0), v.dimensions().index(1)
	if rows <= 0 || width <= 0 {
		return nil, errEmpty
	}
	var all Column
	var err error
	if v.is(typeS4) {
		all.Numbers, err = f.dense(v, rows, width)
	} else {
		all, err = f.cells(v)
	}
	if err != nil {
		return nil, err
	}
	if all.length() != rows*width {
		return nil, damaged("%d values in a matrix of %d by %d", all.length(), rows, width)
	}
	rowNames, names := v.sideNames()
	columnNames, err := f.names(names, width)
	if err != nil {
		return nil, err
	}
	columns, err := allocate[Column](f.budget, width)
	if err != nil {
		return nil, err
	}
	for j := range columns {
		start, end := j*rows, (j+1)*rows
		if all.Numbers != nil {
			columns[j].Numbers = all.Numbers[start:end:end]
		} else {
			columns[j].Texts = all.Texts[start:end:end]
		}
		if columnNames != nil {
			columns[j].Name = columnNames[j]
		}
	}
	return f.newTable(rows, rowNames, columns)
}

// dense returns every value of a matrix of the package Matrix, column by column.
func (f *File) dense(v *value, rows, width int) ([]float64, error) {
	x, class := v.attribute("x"), v.class()
	if !slices.Contains([]string{"dgeMatrix", "dgCMatrix", "dgRMatrix", "dgTMatrix"}, class) || !x.is(typeDouble) {
		return nil, fmt.Errorf("a matrix of class %q is not read; in R, convert it with as.matrix and save that", class)
	}
	stored, err := f.numbers(x)
	if err != nil || class == "dgeMatrix" {
		return stored, err
	}
	values, err := allocate[float64](f.budget, rows*width)
	if err != nil {
		return nil, err
	}
	// The slots i and j give each stored value's row and column, from 0. In a compressed
	// matrix, the slot p replaces one of them: line k has the values from p[k] to p[k+1].
	rowOf, columnOf, starts := v.attribute("i"), v.attribute("j"), v.attribute("p")
	line := 0
	for at, number := range stored {
		for end := starts.index(line + 1); end >= 0 && end <= at; end = starts.index(line + 1) {
			line++
		}
		row, column := rowOf.index(at), columnOf.index(at)
		switch class {
		case "dgCMatrix":
			column = line
		case "dgRMatrix":
			row = line
		}
		if row < 0 || row >= rows || column < 0 || column >= width {
			return nil, damaged("a value outside its sparse matrix")
		}
		values[column*rows+row] += number // The repeated positions of a dgTMatrix add up.
	}
	return values, nil
}
