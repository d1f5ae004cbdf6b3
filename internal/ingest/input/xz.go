package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"

	"github.com/ulikunitz/xz"
)

// An xz stream ends with a footer: a CRC-32 of the next six bytes, those bytes, and "YZ". Zeros may follow.
const xzFooterSize = 12

// wholeXZ insists on the footer. The library takes a file that is cut between two blocks for a whole one.
type wholeXZ struct {
	content io.Reader
	packed  *tailReader
}

func newXZReader(source io.Reader) (io.Reader, error) {
	packed := &tailReader{source: source}
	content, err := xz.NewReader(bufio.NewReader(packed))
	return wholeXZ{content, packed}, err
}

func (w wholeXZ) Read(p []byte) (int, error) {
	n, err := w.content.Read(p)
	if errors.Is(err, io.EOF) && !isXZFooter(withoutPadding(w.packed.tail)) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

func isXZFooter(tail []byte) bool {
	return len(tail) == xzFooterSize && string(tail[10:]) == "YZ" &&
		binary.LittleEndian.Uint32(tail) == crc32.ChecksumIEEE(tail[4:10])
}

func withoutPadding(tail []byte) []byte { return bytes.TrimRight(tail, "\x00") }

// tailReader remembers a footer's worth of the last bytes that it read, and as many of the zeros after them.
type tailReader struct {
	source io.Reader
	tail   []byte
}

func (t *tailReader) Read(p []byte) (int, error) {
	n, err := t.source.Read(p)
	t.tail = append(t.tail, p[:n]...)
	end := len(withoutPadding(t.tail))
	t.tail = append(t.tail[:0], t.tail[max(0, end-xzFooterSize):min(len(t.tail), end+xzFooterSize)]...)
	return n, err
}
