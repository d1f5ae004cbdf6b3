package rdata

import (
	"bytes"
	"encoding/binary"
	"math"
)

// readVector reads the elements of a vector or a list. Those of raw and complex vectors are never needed.
func (d *decoder) readVector(kind sexpType) *value {
	v := d.newValue(kind)
	if kind == typeS4 { // An S4 object is all attributes.
		return v
	}
	switch length := d.length(); {
	case kind == typeCharacter:
		if texts := readEach(d, length, d.readText); v != nil {
			v.texts = texts
		}
	case kind == typeList:
		if items := readEach(d, length, d.read); v != nil {
			v.items = items
		}
	case d.skipping || kind == typeRaw || kind == typeComplex:
		d.skip(length * elementWidth(kind))
	case kind == typeDouble:
		v.doubles = readFixed(&d.stream, length, elementWidth(kind), decodeDouble)
	default:
		v.integers = readFixed(&d.stream, length, elementWidth(kind), decodeInteger)
	}
	return v
}

func elementWidth(kind sexpType) int {
	switch kind {
	case typeRaw:
		return 1
	case typeDouble:
		return 8
	case typeComplex:
		return 16
	}
	return 4
}

func decodeDouble(data []byte) float64 { return math.Float64frombits(binary.BigEndian.Uint64(data)) }

// readEach reads total elements one by one, and keeps them unless the decoder is skipping.
func readEach[T any](d *decoder, total int, read func() T) []T {
	var elements []T
	for i := 0; i < total && d.ok(); i++ {
		if element := read(); !d.skipping {
			elements = append(makeRoom(&d.stream, elements, total), element)
		}
	}
	return elements
}

// readText reads one string with its flags.
func (d *decoder) readText() string {
	f := d.flags()
	if f.kind() != typeText {
		d.fail(damaged("type %d in place of a string", f.kind()))
	}
	return d.readTextAfter(f)
}

func (d *decoder) readTextAfter(f flags) string {
	text := ""
	switch length := int(d.integer()); {
	case length == -1:
		text = naText
	case length < 0:
		d.fail(damaged("a string of length %d", length))
	case d.skipping:
		d.skip(length)
	default:
		raw := d.bytes(length)
		if bytes.IndexByte(raw, 0) >= 0 {
			d.fail(damaged("a zero byte in a string"))
		}
		text = d.toUTF8(raw, f)
		d.charge(len(text), 1)
	}
	if f&hasAttributes != 0 { // Old versions of R wrote these, and they mean nothing.
		d.whileSkipping(true, func() { d.read() })
	}
	return text
}

// bytes returns the next bytes, which last until the next read.
func (d *decoder) bytes(count int) []byte {
	if count <= bufferSize {
		return d.take(count)
	}
	return readFixed(&d.stream, count, 1, func(data []byte) byte { return data[0] })
}
