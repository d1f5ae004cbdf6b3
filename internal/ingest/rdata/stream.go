package rdata

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// ErrDamaged says that a file is not as R writes them.
var ErrDamaged = errors.New("the file is cut short or damaged; copy or download it again")

func damaged(format string, args ...any) error {
	return fmt.Errorf("%w (%s)", ErrDamaged, fmt.Sprintf(format, args...))
}

const bufferSize = 64 << 10

// stream reads the big-endian words of a file. It keeps the first error and
// returns zeros from then on, so only loops need to ask whether all is well.
type stream struct {
	source *bufio.Reader
	budget *budget
	err    error
}

func (s *stream) ok() bool { return s.err == nil }

func (s *stream) fail(err error) {
	if errors.Is(err, io.EOF) {
		err = damaged("it ends too soon")
	}
	if s.err == nil {
		s.err = err
	}
}

func (s *stream) charge(count int, size int64) { s.fail(s.budget.charge(count, size)) }

// take returns the next bytes, at most bufferSize of them, or nil after an error. They last until the next read.
func (s *stream) take(count int) []byte {
	if !s.ok() {
		return nil
	}
	data, err := s.source.Peek(count)
	if err != nil {
		s.fail(err)
		return nil
	}
	_, _ = s.source.Discard(count) // The bytes are in the buffer, so this cannot fail.
	return data
}

func (s *stream) skip(count int) {
	for ; count > 0 && s.ok(); count -= bufferSize {
		s.take(min(count, bufferSize))
	}
}

func (s *stream) integer() int32 {
	if data := s.take(4); data != nil {
		return decodeInteger(data)
	}
	return 0
}

func decodeInteger(data []byte) int32 { return int32(binary.BigEndian.Uint32(data)) }

// count reads an integer that cannot be negative.
func (s *stream) count() int {
	count := s.integer()
	if count < 0 {
		s.fail(damaged("a count of %d", count))
		return 0
	}
	return int(count)
}

// length reads the length of a vector. One of 2³¹ or more is written as −1 and then two halves.
func (s *stream) length() int {
	const longest = 1 << 52 // R's own limit
	length := int64(s.integer())
	if length == -1 {
		high, low := s.integer(), s.integer()
		length = int64(high)<<32 | int64(uint32(low))
	}
	if length < 0 || length > longest {
		s.fail(damaged("a length of %d", length))
		return 0
	}
	return int(length)
}

// readFixed reads total elements that each take width bytes.
func readFixed[T any](s *stream, total, width int, decode func([]byte) T) []T {
	var elements []T
	for len(elements) < total && s.ok() {
		if elements = makeRoom(s, elements, total); !s.ok() {
			break
		}
		data := s.take(width * min(cap(elements)-len(elements), bufferSize/width))
		for ; len(data) > 0; data = data[width:] {
			elements = append(elements, decode(data))
		}
	}
	return elements
}

// makeRoom ensures that one more element fits in a slice that is to reach total elements.
func makeRoom[T any](s *stream, elements []T, total int) []T {
	if len(elements) < cap(elements) {
		return elements
	}
	elements, err := extend(s.budget, elements, total)
	s.fail(err)
	return elements
}

// expectEnd reads past the last value, which also has a decompressor test its checksum.
func (s *stream) expectEnd() {
	if !s.ok() {
		return
	}
	switch _, err := s.source.Peek(1); {
	case err == nil:
		s.fail(damaged("more follows its last value"))
	case !errors.Is(err, io.EOF):
		s.fail(err)
	}
}

// guardedReader stops at the limit on unpacked size.
type guardedReader struct {
	source io.Reader
	budget *budget
	read   int64
}

func newStream(unpacked io.Reader, b *budget) stream {
	guarded := &guardedReader{source: unpacked, budget: b}
	return stream{source: bufio.NewReaderSize(guarded, bufferSize), budget: b}
}

func (g *guardedReader) Read(p []byte) (int, error) {
	if g.read > g.budget.plausible {
		return 0, g.budget.implausible()
	}
	n, err := g.source.Read(p)
	g.read += int64(n)
	return n, err
}
