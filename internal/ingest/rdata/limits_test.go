package rdata

import (
	"bytes"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"testing"
)

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestASmallFileCannotClaimMuchMemory(t *testing.T) {
	for name, c := range map[string]struct {
		data []byte
		want error
	}{
		"doubles":     {serialised(int32(typeDouble), math.MaxInt32, 0, 0), ErrDamaged},
		"long vector": {serialised(int32(typeInteger), -1, 1<<19, 0, 0), ErrDamaged},
		"list":        {serialised(int32(typeList), math.MaxInt32, int32(typeNull)), ErrDamaged},
		"string":      {serialised(int32(typeCharacter), 1, int32(typeText), math.MaxInt32, 0), ErrDamaged},
		"sequence":    {fixture(t, "huge_frame.rds"), ErrTooBig},
	} {
		var err error
		allocated := allocatedBy(func() { _, err = datasetOf(t, c.data, Options{}, "", "") })
		if !errors.Is(err, c.want) || allocated > 1<<20 {
			t.Errorf("%s: got %v after allocating %d bytes", name, err, allocated)
		}
	}
}

func TestTheMemoryLimitCountsOnlyWhatIsKept(t *testing.T) {
	const numbers = 100_000
	vector := serialised(slices.Concat([]int32{int32(typeDouble), numbers}, make([]int32, 2*numbers))...)
	_, err := decode(t.Context(), vector, Options{MemoryLimit: 500_000})
	expectError(t, err, "more than the 500 kB of memory allowed; raise max_memory_mb")

	// The environment of a function in this file holds 8 MB.
	dataset, err := datasetOf(t, fixture(t, "ballast.rda"), Options{MemoryLimit: 500_000}, "", "")
	if err != nil {
		t.Fatal(err)
	}
	expectTable(t, dataset.Table, show(counts()))
}

func TestWhatIsSteppedOverIsLimitedToo(t *testing.T) {
	s := newStream(t.Context(), bytes.NewReader(make([]byte, 4*bufferSize)), &budget{plausible: bufferSize})
	if s.skip(4 * bufferSize); !errors.Is(s.err, ErrTooBig) {
		t.Errorf("got %v", s.err)
	}
}

func TestDepthIsLimitedAndLengthIsNot(t *testing.T) {
	repeated := func(start []int32, words ...int32) []byte {
		return serialised(slices.Concat(start, slices.Repeat(words, 2*maxDepth), []int32{int32(typeNull)})...)
	}
	null, bytecode := int32(typeNull), int32(typeBytecode)
	for name, c := range map[string]struct {
		data []byte
		want error
	}{
		"lists":              {repeated(nil, int32(typeList), 1), errTooDeep},
		"byte code":          {repeated([]int32{bytecode, 0}, null, 1, bytecode), errTooDeep},
		"calls in byte code": {repeated([]int32{bytecode, 0, null, 1}, int32(typeCall), null), errTooDeep},
		"a long pairlist":    {repeated(nil, int32(typePairlist), null), nil},
	} {
		if _, err := decode(t.Context(), c.data, Options{}); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestAFileThatIsCutShortIsRefused(t *testing.T) {
	for _, name := range []string{"matrix_v3_gzip.rds", "matrix_v3_bzip2.rda", "matrix_v2_xz.rds", "workspace.RData"} {
		whole := fixture(t, name)
		for length := 0; length < len(whole); length += 1 + len(whole)/1000 {
			_, err := decode(t.Context(), whole[:length], Options{})
			if !errors.Is(err, ErrDamaged) && (length > signatureBytes || !errors.Is(err, ErrNotR)) {
				t.Errorf("%s cut to %d of %d bytes: got %v", name, length, len(whole), err)
			}
		}
	}
}

// Checksums catch every change that matters. An uncompressed file has none.
func TestAChangedByteNeverChangesWhatIsRead(t *testing.T) {
	for _, name := range []string{"matrix_v3_gzip.rds", "matrix_v3_bzip2.rds", "matrix_v3_xz.rds"} {
		whole := fixture(t, name)
		for at := range whole {
			changed := slices.Clone(whole)
			changed[at] ^= 0x10
			if dataset, err := datasetOf(t, changed, Options{}, "", ""); err == nil && !dataset.equal(logged()) {
				t.Errorf("%s is misread with byte %d changed", name, at)
			}
		}
	}
}

func TestReadingCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := decode(ctx, fixture(t, "se.rds"), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
