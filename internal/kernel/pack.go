package kernel

import "math"

// operand is a matrix read as a list of vectors: its rows or its columns.
type operand struct {
	Matrix
	columns bool
}

func byRows(m Matrix) operand    { return operand{m, false} }
func byColumns(m Matrix) operand { return operand{m, true} }

// shape returns the number of vectors and their length.
func (o operand) shape() (count, depth int) {
	if o.columns {
		return o.Cols, o.Rows
	}
	return o.Rows, o.Cols
}

// pack fills a panel from Lanes vectors, beginning with entry from of vector
// first. Lanes beyond the last vector get filler whose sums are never stored.
func (o operand) pack(panel []float64, first, from int) {
	depth := len(panel) / Lanes
	if o.columns {
		packColumns(panel, o.Slice(from, from+depth, first, min(first+Lanes, o.Cols)))
		return
	}
	var rows [Lanes][]float64
	for i := range rows {
		rows[i] = o.Row(min(first+i, o.Rows-1))[from : from+depth]
	}
	packRows(panel, &rows)
}

// packColumnsGo copies a matrix of at most Lanes columns into a panel.
func packColumnsGo(panel []float64, src Matrix) {
	for k := range src.Rows {
		step := panel[k*Lanes:][:Lanes]
		clear(step[copy(step, src.Row(k)):])
	}
}

// packRowsGo interleaves the rows into a panel, from entry from on.
func packRowsGo(panel []float64, rows *[Lanes][]float64, from int) {
	for i, row := range rows {
		for k := from; k < len(row); k++ {
			panel[k*Lanes+i] = row[k]
		}
	}
}

// packScaledGo is packRowsGo for (x − shift)·scale, with 0 where x is NaN.
func packScaledGo(panel []float64, rows *[Lanes][]float64, shift, scale []float64, from int) {
	for i, row := range rows {
		for k := from; k < len(row); k++ {
			z := (row[k] - shift[k]) * scale[k]
			if math.IsNaN(row[k]) {
				z = 0
			}
			panel[k*Lanes+i] = z
		}
	}
}

// scalePanelGo sets each step of a panel to that of src times one factor. The factors lie Lanes apart, as one lane
// of another panel does.
func scalePanelGo(panel, src, factors []float64) {
	for k := 0; k < len(panel); k += Lanes {
		scaleGo(factors[k], src[k:k+Lanes], panel[k:k+Lanes])
	}
}
