package db

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"math"
)

// fieldHash is SHA-256 over a sequence of typed fields, encoded as
//
//	NULL     "N"
//	integer  "I", 8 bytes big-endian, two's complement
//	real     "R", 8 bytes big-endian, IEEE 754, with −0 as 0
//	text     "T", its length in bytes as 8 bytes big-endian, its UTF-8
type fieldHash struct {
	sha    hash.Hash
	buffer *bufio.Writer
}

func newFieldHash() *fieldHash {
	sha := sha256.New()
	return &fieldHash{sha, bufio.NewWriter(sha)}
}

// Writes to a hash cannot fail, so the methods below drop their errors.

func (h *fieldHash) tagged(tag byte, word uint64) {
	_, _ = h.buffer.Write(binary.BigEndian.AppendUint64(append(h.buffer.AvailableBuffer(), tag), word))
}

func (h *fieldHash) null() { _ = h.buffer.WriteByte('N') }

func (h *fieldHash) integer(value int64) { h.tagged('I', uint64(value)) }

func (h *fieldHash) real(value float64) {
	if value == 0 {
		value = 0
	}
	h.tagged('R', math.Float64bits(value))
}

func (h *fieldHash) text(values ...string) {
	for _, value := range values {
		h.tagged('T', uint64(len(value)))
		_, _ = h.buffer.WriteString(value)
	}
}

// Scan adds a column's value, so that a row can be scanned straight into the hash.
func (h *fieldHash) Scan(value any) error {
	switch value := value.(type) {
	case nil:
		h.null()
	case int64:
		h.integer(value)
	case float64:
		h.real(value)
	case string:
		h.text(value)
	default:
		return fmt.Errorf("a stored value has the unexpected type %T", value)
	}
	return nil
}

func (h *fieldHash) sum() string {
	_ = h.buffer.Flush()
	return hex.EncodeToString(h.sha.Sum(nil))
}

func digestOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
