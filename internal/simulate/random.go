package simulate

import (
	"math"
	"math/rand/v2"
)

// source draws from PCG by transforms written here, because the standard
// library may change its own between releases and stored runs are replayed.
type source struct{ generator *rand.PCG }

// newSource returns a stream for one replicate, so that threads do not matter.
func newSource(seed int64, replicate int) source {
	state := mix(uint64(seed))
	return source{rand.NewPCG(state, mix(state+uint64(replicate)))}
}

// mix is a step of SplitMix64, which sends neighbouring seeds far apart.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// uniform draws from [−1, 1).
func (s source) uniform() float64 { return float64(s.generator.Uint64()>>11)*0x1p-52 - 1 }

// normal draws from N(0, 1) by Marsaglia's polar method.
func (s source) normal() float64 {
	for {
		u, v := s.uniform(), s.uniform()
		// The conversions forbid a fused multiply-add, which only some processors would use.
		if square := float64(u*u) + float64(v*v); square > 0 && square < 1 {
			return u * math.Sqrt(-2*math.Log(square)/square)
		}
	}
}

// vector returns n draws.
func vector(n int, draw func() float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = draw()
	}
	return values
}
