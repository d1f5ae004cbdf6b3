//go:build amd64 || arm64

package kernel

func packColumns(panel []float64, src Matrix) {
	if active == portable {
		packColumnsGo(panel, src)
		return
	}
	packColumnsSIMD(&panel[0], &src.Data[0], src.Stride, src.Rows, src.Cols)
}

func packRows(panel []float64, rows *[Lanes][]float64) {
	done := inQuads(len(rows[0]))
	if done > 0 {
		packRowsSIMD(&panel[0], rows, done)
	}
	if done < len(rows[0]) {
		packRowsGo(panel, rows, done)
	}
}

func packScaled(panel []float64, rows *[Lanes][]float64, shift, scale []float64) {
	done := inQuads(len(rows[0]))
	if done > 0 {
		packScaledSIMD(&panel[0], rows, done, &shift[0], &scale[0])
	}
	if done < len(rows[0]) {
		packScaledGo(panel, rows, shift, scale, done)
	}
}

func scalePanel(panel, src, factors []float64) {
	if active == portable {
		scalePanelGo(panel, src, factors)
		return
	}
	scalePanelSIMD(&panel[0], &src[0], &factors[0], len(panel)/Lanes)
}

func dot(x, y []float64) float64 {
	if active == portable {
		return dotGo(x, y)
	}
	return dotSIMD(x, y)
}

func axpy(alpha float64, x, y []float64) {
	if active == portable {
		axpyGo(alpha, x, y)
		return
	}
	axpySIMD(alpha, x, y)
}

func mulAdd(x, y, dst []float64) {
	if active == portable {
		mulAddGo(x, y, dst)
		return
	}
	mulAddSIMD(x, y, dst)
}

func scaledMulAdd(alpha float64, x, y, dst []float64) {
	if active == portable {
		scaledMulAddGo(alpha, x, y, dst)
		return
	}
	scaledMulAddSIMD(alpha, x, y, dst)
}

func addAbs(x, dst []float64) {
	if active == portable {
		addAbsGo(x, dst)
		return
	}
	addAbsSIMD(x, dst)
}

func scale(alpha float64, x, dst []float64) {
	if active == portable {
		scaleGo(alpha, x, dst)
		return
	}
	scaleSIMD(alpha, x, dst)
}

func rotate(c, s float64, x, y []float64) {
	if active == portable {
		rotateGo(c, s, x, y)
		return
	}
	rotateSIMD(c, s, x, y)
}

// inQuads says how many of n elements a routine that takes four at a time
// will do. The functions below return it, and leave the rest to their callers.
func inQuads(n int) int {
	if active == portable {
		return 0
	}
	return n &^ 3
}

func sumPoleQuads(poles, weights []float64, r Root, sums *PoleSums) int {
	n := inQuads(len(poles))
	if n > 0 {
		sumPolesSIMD(&poles[0], &weights[0], n, r.Origin, r.Offset, sums)
	}
	return n
}

func mulGapRatioQuads(poles []float64, r Root, pole float64, dst []float64) int {
	n := inQuads(len(poles))
	if n > 0 {
		mulGapRatiosSIMD(&poles[0], n, r.Origin, r.Offset, pole, &dst[0])
	}
	return n
}

func divideByGapQuads(poles, x []float64, r Root, dst []float64) int {
	n := inQuads(len(poles))
	if n > 0 {
		divideByGapsSIMD(&poles[0], &x[0], n, r.Origin, r.Offset, &dst[0])
	}
	return n
}

func invertPivotQuads(diagonal, coupling float64, shifts, previous, dst []float64) int {
	n := inQuads(len(shifts))
	if n > 0 {
		invertPivotsSIMD(diagonal, coupling, &shifts[0], &previous[0], n, &dst[0])
	}
	return n
}

func addDeviationQuads(x, centre, count, sum, squares []float64) int {
	n := inQuads(len(x))
	if n > 0 {
		addDeviationsSIMD(&x[0], &centre[0], n, &count[0], &sum[0], &squares[0])
	}
	return n
}

// reflectRowQuads counts rows, and does none unless their length is a multiple of four too.
func reflectRowQuads(tau float64, u []float64, m Matrix) int {
	rows := inQuads(m.Rows)
	if rows == 0 || len(u) == 0 || len(u)%4 != 0 {
		return 0
	}
	reflectSIMD(-tau, &u[0], len(u), &m.Data[0], m.Stride, rows)
	return rows
}
