package kernel

import "math"

const (
	stepsPerHalving = 256
	// One step, ln 2/stepsPerHalving, is split so that a whole number of stepHigh is exact.
	stepHigh = 0x1.62e42fep-9
	stepLow  = math.Ln2/stepsPerHalving - stepHigh
	// Up to here, exp(−x) is a normal number.
	largestDecay = 700
)

// decayBySteps holds the bits of 2^(−k/stepsPerHalving).
var decayBySteps = func() (table [stepsPerHalving]uint64) {
	for k := range table {
		table[k] = math.Float64bits(math.Exp2(-float64(k) / stepsPerHalving))
	}
	return table
}()

// Decay replaces each x with exp(−x), to within a few ε. It is several times as fast as math.Exp.
//
// With x = k steps − r for a whole k, exp(−x) = 2^(−k/stepsPerHalving)·exp(r). The first factor is an entry of a table
// with a lowered exponent, and r is so small that five terms of its series give the second.
func Decay(values []float64) {
	const mantissaBits = 52
	for i, x := range values {
		if !(x >= 0 && x <= largestDecay) {
			values[i] = math.Exp(-x)
			continue
		}
		// Adding 2⁵² rounds to a whole number, and leaves that in the low bits.
		rounded := x*(stepsPerHalving/math.Ln2) + 1<<mantissaBits
		k, steps := math.Float64bits(rounded), rounded-1<<mantissaBits
		r := (steps*stepHigh - x) + steps*stepLow
		power := math.Float64frombits(decayBySteps[k%stepsPerHalving] - k/stepsPerHalving<<mantissaBits)
		values[i] = power + power*(r+r*r*(0.5+r*(1.0/6)+r*r*(1.0/24)))
	}
}
