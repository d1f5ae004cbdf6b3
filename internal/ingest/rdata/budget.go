package rdata

import (
	"errors"
	"fmt"
	"unsafe"

	"workbench/internal/phrase"
)

// A file may unpack to freeBytes whatever its size, and beyond that to maxRatio
// times its size. The same holds for the memory that its contents take.
const (
	freeBytes = 128 << 20
	maxRatio  = 1000
	maxDepth  = 2000 // of values within values
)

// What is charged for each part of a value, in bytes.
const (
	valueSize   = int64(unsafe.Sizeof(value{}))
	bindingSize = int64(unsafe.Sizeof(binding{}))
	stringSize  = int64(unsafe.Sizeof(""))
	wordSize    = 8
	cellSize    = stringSize + 24 // a number written out
)

var (
	// ErrTooBig says that a file's contents exceed a limit on size.
	ErrTooBig = errors.New("it is too big to read")

	errTooDeep = fmt.Errorf("its values are nested more than %d deep, which is the limit; %s", maxDepth, saveAlone)
)

const saveAlone = "in R, save the one object that is needed with saveRDS"

// budget counts the memory that one file takes. Nothing is given back to it.
type budget struct {
	used      int64
	plausible int64 // for a file of this size
	memory    int64 // the caller's limit, or 0
}

func newBudget(o Options) *budget {
	return &budget{plausible: max(freeBytes, maxRatio*o.Size), memory: o.MemoryLimit}
}

// charge accounts for count things of a size, before they are allocated.
func (b *budget) charge(count int, size int64) error {
	switch {
	case int64(count) > (b.plausible-b.used)/size:
		return b.implausible()
	case b.memory > 0 && int64(count) > (b.memory-b.used)/size:
		return fmt.Errorf("%w: it needs more than the %s of memory allowed; raise max_memory_mb or, %s",
			ErrTooBig, phrase.Bytes(b.memory), saveAlone)
	}
	b.used += int64(count) * size
	return nil
}

func (b *budget) implausible() error {
	return fmt.Errorf("%w: it unpacks to more than %d times its size; "+
		"if it is sound, save it in R with compress = FALSE", ErrTooBig, maxRatio)
}

// allocate makes a slice within the budget.
func allocate[T any](b *budget, count int) ([]T, error) {
	var element T
	if err := b.charge(count, int64(unsafe.Sizeof(element))); err != nil {
		return nil, err
	}
	return make([]T, count), nil
}

// extend makes room in a full slice that a file claims will reach total
// elements. It grows through … total/256, total/16, total, so a false claim
// costs at most sixteen times what the file has really delivered.
func extend[T any](b *budget, full []T, total int) ([]T, error) {
	const factor, smallest = 16, 256
	capacity := total
	for capacity/factor > max(len(full), smallest) {
		capacity /= factor
	}
	larger, err := allocate[T](b, capacity)
	if err != nil {
		return nil, err
	}
	return larger[:copy(larger, full)], nil
}
