package main

import (
	"runtime"
	"sync"
	"time"
)

// chains is the number of independent multiply-adds in a round: enough to keep every unit busy.
const chains = 12

// measurePeak returns the most operations a second that all processors
// together do on values held in registers.
func measurePeak() float64 {
	const rounds, attempts = 2_000_000, 100
	spin, lanes := widestSpinner()
	best := 0.0
	for range attempts {
		var spinners sync.WaitGroup
		start := time.Now()
		for range runtime.NumCPU() {
			spinners.Go(func() { spin(rounds) })
		}
		spinners.Wait()
		best = max(best, 2*chains*rounds*float64(lanes*runtime.NumCPU())/time.Since(start).Seconds())
	}
	return best
}

// spinScalar is the peak of plain Go, for processors on which the kernels use nothing else.
func spinScalar(rounds int) {
	x := 1 / float64(rounds)
	a, b, c, d, e, f, g, h, i, j, k, l := x, 2*x, 3*x, 4*x, 5*x, 6*x, 7*x, 8*x, 9*x, 10*x, 11*x, 12*x
	for range rounds {
		a, b, c, d, e, f = a*x+x, b*x+x, c*x+x, d*x+x, e*x+x, f*x+x
		g, h, i, j, k, l = g*x+x, h*x+x, i*x+x, j*x+x, k*x+x, l*x+x
	}
	keep(a + b + c + d + e + f + g + h + i + j + k + l)
}

// keep stops the compiler from dropping a sum that nothing reads.
//
//go:noinline
func keep(float64) {}
