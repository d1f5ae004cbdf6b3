package kernel

import "math"

// Epsilon is the gap between 1 and the next float64.
const Epsilon = 0x1p-52

// Dot returns x·y. Here and below, the other slices must be at least as long as x.
func Dot(x, y []float64) float64 { return dot(x, y[:len(x)]) }

// Norm returns the Euclidean norm of x.
func Norm(x []float64) float64 { return math.Sqrt(Dot(x, x)) }

// Axpy adds alpha·x to y.
func Axpy(alpha float64, x, y []float64) { axpy(alpha, x, y[:len(x)]) }

// MulAdd adds x∘y, the elementwise product, to dst.
func MulAdd(x, y, dst []float64) { mulAdd(x, y[:len(x)], dst[:len(x)]) }

// ScaledMulAdd adds (alpha·x)∘y to dst.
func ScaledMulAdd(alpha float64, x, y, dst []float64) {
	scaledMulAdd(alpha, x, y[:len(x)], dst[:len(x)])
}

// AddAbs adds |x|, elementwise, to dst.
func AddAbs(x, dst []float64) { addAbs(x, dst[:len(x)]) }

// Scale sets dst = alpha·x. The two may be the same slice.
func Scale(alpha float64, x, dst []float64) { scale(alpha, x, dst[:len(x)]) }

// Rotate replaces x with c·x + s·y and y with c·y − s·x.
func Rotate(c, s float64, x, y []float64) { rotate(c, s, x, y[:len(x)]) }

// Centre subtracts the mean from values, of which there must be some, and returns it. It subtracts the first value
// and then the mean of the rest twice over, so a large offset leaves nothing behind and equal values become exact
// zeros.
func Centre(values []float64) float64 {
	mean := values[0]
	for i := range values {
		values[i] -= mean
	}
	for range 2 {
		sum := 0.0
		for _, v := range values {
			sum += v
		}
		rest := sum / float64(len(values))
		for i := range values {
			values[i] -= rest
		}
		mean += rest
	}
	return mean
}

func dotGo(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func axpyGo(alpha float64, x, y []float64) {
	for i, v := range x {
		y[i] += alpha * v
	}
}

func mulAddGo(x, y, dst []float64) {
	for i, v := range x {
		dst[i] += v * y[i]
	}
}

func scaledMulAddGo(alpha float64, x, y, dst []float64) {
	for i, v := range x {
		dst[i] += alpha * v * y[i]
	}
}

func addAbsGo(x, dst []float64) {
	for i, v := range x {
		dst[i] += math.Abs(v)
	}
}

func scaleGo(alpha float64, x, dst []float64) {
	for i, v := range x {
		dst[i] = alpha * v
	}
}

func rotateGo(c, s float64, x, y []float64) {
	for i, v := range x {
		x[i], y[i] = c*v+s*y[i], c*y[i]-s*v
	}
}
