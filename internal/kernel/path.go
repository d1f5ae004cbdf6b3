package kernel

// path names the instructions that the innermost loops use.
type path int

// Each path may also use the routines of those before it.
const (
	portable path = iota
	avx2
	avx512
)

// active is the widest path that this processor has. Only tests change it.
var active = widestPath()

// Instructions names the instruction set in use: portable, AVX2 or AVX-512.
func Instructions() string {
	return [...]string{portable: "portable", avx2: "AVX2", avx512: "AVX-512"}[active]
}
