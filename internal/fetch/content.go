package fetch

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/dustin/go-humanize"
)

const maxUnpackedSize = 16 << 30

var (
	errEmpty   = errors.New("the reply is empty")
	errWebPage = errors.New("got a web page in place of data")
	errCut     = errors.New("the transfer was cut short")

	webPage = regexp.MustCompile(`(?is)^\x{FEFF}?\s*(<.*)?<(!doctype html|html|head|body|title|script|h1)\b`)
)

func overLimit(what string, limit uint64) error {
	return permanentError{fmt.Errorf("%s is over the limit of %s", what, humanize.IBytes(limit))}
}

func beginning(content io.ReaderAt) []byte {
	head := make([]byte, 1024)
	n, _ := content.ReadAt(head, 0) // a short file gives what it has
	return head[:n]
}

// checkBeginning rejects what servers and proxies send, with status 200, in place of an error.
func checkBeginning(content io.ReaderAt) error {
	switch head := beginning(content); {
	case len(head) == 0:
		return errEmpty
	case webPage.Match(head):
		return errWebPage
	}
	return nil
}

// checkArchive checks the trailer of a gzip file and the directory of a zip file.
func checkArchive(ctx context.Context, content *io.SectionReader) error {
	switch head := beginning(content); {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		text, err := gunzip(ctx, content, maxUnpackedSize)
		if err == nil {
			_, err = io.Copy(io.Discard, text)
		}
		return err
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		if _, err := zip.NewReader(content, content.Size()); err != nil {
			return damaged(err)
		}
	}
	return nil
}

func damaged(err error) error { return fmt.Errorf("the file is incomplete or damaged (%w)", err) }

// gunzip returns a reader that can be interrupted and that stops past limit bytes.
func gunzip(ctx context.Context, packed io.Reader, limit uint64) (io.Reader, error) {
	text, err := gzip.NewReader(packed)
	if err != nil {
		return nil, damaged(err)
	}
	var total uint64
	return readerFunc(func(buffer []byte) (int, error) {
		n, err := text.Read(buffer)
		total += uint64(n)
		switch {
		case ctx.Err() != nil:
			return n, ctx.Err()
		case total > limit:
			return n, overLimit("the unpacked file", limit)
		case err != nil && !errors.Is(err, io.EOF):
			return n, damaged(err)
		}
		return n, err
	}), nil
}

type readerFunc func([]byte) (int, error)

func (read readerFunc) Read(buffer []byte) (int, error) { return read(buffer) }
