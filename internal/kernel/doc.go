// Package kernel has the dense float64 loops that an analysis spends its time
// in. Every function is safe for concurrent use, accepts empty operands and
// gives the same bits for any number of threads. A destination must not
// overlap an operand.
//
//   - matrix.go, scratch.go: Matrix, and memory that is reused.
//   - product.go, gram.go, weightedgrams.go: blocked products, from the panels
//     of pack.go and on the threads of parallel.go.
//   - vector.go, deviations.go, pivots.go, decay.go: elementwise loops.
//   - sweep.go, reflect.go, secular.go: the inner loops of package eigen.
//
// Each loop is written in Go, and all but Decay again in the files ending
// _amd64.s and _arm64.s, which assembly_*.go declare. The dispatch files choose
// among them by the processor's path (path.go). A new loop needs all three, a
// test under onEveryPath and a case in path_test.go.
package kernel
