//go:build 386 || amd64 || arm || arm64 || loong64 || ppc64le || riscv64

package db

import "unsafe"

// A blob is little-endian float64, which on these processors is the values' own
// memory. Copying a matrix would cost as much as hashing it.

func blobOf(values []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 8*len(values))
}

// valuesOf needs a blob that is an allocation of its own, and so aligned.
func valuesOf(blob []byte) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(blob))), len(blob)/8)
}
