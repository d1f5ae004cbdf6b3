package rdata

import (
	"bytes"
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
	_, err := decode(vector, Options{MemoryLimit: 500_000})
	expectError(t, err, "more than the 500 kB of memory allowed; raise max_memory_mb")

	// The environment of a function in this file holds 8 MB.
	dataset, err := datasetOf(t, fixture(t, "ballast.rda"), Options{MemoryLimit: 500_000}, "", "")
	if err != nil {
		t.Fatal(err)
	}
	expectTable(t, dataset.Table, show(counts()))
}

func TestWhatIsSteppedOverIsLimitedToo(t *testing.T) {
	s := newStream(bytes.NewReader(make([]byte, 4*bufferSize)), &budget{plausible: bufferSize})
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
		if _, err := decode(c.data, Options{}); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestAFileThatIsCutShortOrOverlongIsRefused(t *testing.T) {
	whole := fixture(t, "workspace.RData")
	for length := signatureBytes; length < len(whole); length += 11 {
		if _, err := decode(whole[:length], Options{}); !errors.Is(err, ErrDamaged) {
			t.Errorf("cut to %d of %d bytes: got %v", length, len(whole), err)
		}
	}
	_, err := decode(append(whole, 0), Options{})
	expectError(t, err, "more follows its last value")
}
