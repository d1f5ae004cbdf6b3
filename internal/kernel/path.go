package kernel

// path names the instructions that the innermost loops use.
type path int

const (
	portable path = iota
	avx2
	avx512 // also uses the routines of avx2
	neon
)

// active is the widest path that this processor has. Only tests change it.
var active = widestPath()

// Instructions names the instruction set in use: portable, AVX2, AVX-512 or NEON.
func Instructions() string {
	return [...]string{portable: "portable", avx2: "AVX2", avx512: "AVX-512", neon: "NEON"}[active]
}
