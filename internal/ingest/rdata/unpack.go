package rdata

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/ulikunitz/xz"
)

const xzMagic = "\xfd7zXZ\x00"

// unpack removes the compression that R may have put around a file.
func unpack(file io.Reader) (io.Reader, error) {
	source := &watchedReader{Reader: file}
	packed := bufio.NewReaderSize(source, bufferSize)
	magic, _ := packed.Peek(len(xzMagic)) // A file that is shorter is refused by its header.
	if source.err != nil {
		return nil, source.err
	}
	unpacked := &decompressor{source: source}
	var err error
	switch {
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		unpacked.Reader, err = gzip.NewReader(packed)
	case bytes.HasPrefix(magic, []byte("BZh")):
		unpacked.Reader = bzip2.NewReader(packed)
	case bytes.HasPrefix(magic, []byte(xzMagic)):
		unpacked.Reader, err = xz.NewReader(packed) // It refuses a dictionary above 128 MiB; R uses at most 64.
		unpacked.isXZ = true
	case bytes.HasPrefix(magic, []byte("\x28\xb5\x2f\xfd")):
		return nil, errors.New(`it is packed with zstd; save it in R with compress = "gzip"`)
	default:
		return packed, nil
	}
	return unpacked, unpacked.explain(err)
}

// watchedReader remembers a failure to read the file itself.
type watchedReader struct {
	io.Reader
	err  error
	last byte // of those read so far
}

func (w *watchedReader) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	if n > 0 {
		w.last = p[n-1]
	}
	if err != nil && !errors.Is(err, io.EOF) {
		w.err = err
	}
	return n, err
}

// decompressor reports its errors as damage, unless they come from reading the file.
type decompressor struct {
	io.Reader
	source *watchedReader
	isXZ   bool
}

func (d *decompressor) Read(p []byte) (int, error) {
	n, err := d.Reader.Read(p)
	return n, d.explain(err)
}

func (d *decompressor) explain(err error) error {
	switch {
	case errors.Is(err, io.EOF) && d.isXZ && d.source.last != 'Z':
		return damaged("its xz footer is missing") // The library accepts a file that is cut between two blocks.
	case err == nil || errors.Is(err, io.EOF):
		return err
	case d.source.err != nil:
		return d.source.err
	}
	return damaged("%v", err)
}
