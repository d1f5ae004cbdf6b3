// Package input finds the text files in paths, folders, archives and workbooks,
// and lets each be read any number of times. Nothing is ever written under a
// name that an archive gives.
package input

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync"

	"workbench/internal/ingest/workbook"
)

// Limits on archives. An archive may unpack to freeBytes whatever its size, and
// beyond that to maxRatio times its size.
const (
	maxNesting  = 5
	maxFiles    = 100_000
	maxUnpacked = 64 << 30
	maxRatio    = 500
	freeBytes   = 128 << 20
)

// File is a file, an archive's entry or a worksheet.
type File struct {
	Name   string // for messages: the path as given, then the names within archives
	Base   string // the last element of the name, without a compression suffix
	Member string // its path within its Origin, if that is an archive
	Named  bool   // the user named it, as against its folder or an archive of several
	Size   int64  // before decompression
	Origin *Origin

	Unreadable string // why this is not text, with the remedy
	Magic      []byte // its first bytes, if Finder.Binary accepts them
	Sheet      *Sheet // set if this is a worksheet, which reads as tab-separated text

	raw    func() (io.ReadCloser, error)
	layers []func(io.Reader) (io.Reader, error) // decompressors, outermost first
}

// Sheet describes a worksheet.
type Sheet struct {
	workbook.Sheet
	workbook.Shape
	Book *workbook.Book
}

// Open returns the decompressed content. If count is not nil, it is told of
// each read, in the bytes that Size counts.
func (f *File) Open(ctx context.Context, count func(int)) (io.ReadCloser, error) {
	raw, err := f.raw()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.Name, explain(err))
	}
	packed := &countingReader{source: raw, tell: count}
	var content io.Reader = packed
	for _, decompress := range f.layers {
		if content, err = decompress(content); err != nil {
			return nil, errors.Join(fmt.Errorf("%s: %w", f.Name, explain(err)), raw.Close())
		}
	}
	return &guardedReader{cancelled: ctx.Err, source: content, Closer: raw, packed: packed}, nil
}

type countingReader struct {
	source io.Reader
	tell   func(int)
	read   int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.source.Read(p)
	c.read += int64(n)
	if c.tell != nil {
		c.tell(n)
	}
	return n, err
}

// guardedReader stops at cancellation and at the limit on unpacked size, and explains damage.
type guardedReader struct {
	io.Closer
	cancelled func() error
	source    io.Reader
	packed    *countingReader // what source has consumed
	read      int64
}

func (g *guardedReader) Read(p []byte) (int, error) {
	if err := cmp.Or(g.cancelled(), checkUnpacked(g.read, g.packed.read)); err != nil {
		return 0, err
	}
	n, err := g.source.Read(p)
	g.read += int64(n)
	if err != nil && !errors.Is(err, io.EOF) {
		err = explain(err)
	}
	return n, err
}

var (
	errDamaged = errors.New("the file is cut short or damaged; copy or download it again")
	errTooBig  = errors.New("it unpacks to more than the limit")
)

// explain words an error of the file system or of a decompressor for a user.
func explain(err error) error {
	var pathError *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%w; check the path", fs.ErrNotExist)
	case errors.As(err, &pathError):
		return pathError.Err
	case errors.Is(err, errDamaged), errors.Is(err, errTooBig), errors.Is(err, context.Canceled),
		errors.Is(err, context.DeadlineExceeded):
		return err
	}
	return fmt.Errorf("%w (%s)", errDamaged, err.Error())
}

// Origin is a file as it was found, from which one or more Files come.
type Origin struct {
	Name string // the absolute path
	Size int64

	open     func() (io.ReadCloser, error)
	changed  func() bool
	unpacked int64 // what the archives within it have declared or given so far

	hashing sync.Once
	hashed  chan struct{}
	digest  string
	err     error
}

func checkUnpacked(unpacked, packed int64) error {
	if unpacked <= packed || unpacked <= min(max(freeBytes, maxRatio*packed), maxUnpacked) {
		return nil
	}
	return fmt.Errorf("%w (%d times its size, or %d GiB); if it is sound, unpack it and ingest the files",
		errTooBig, maxRatio, maxUnpacked>>30)
}

// StartDigest begins to hash the file, alongside whoever reads it.
func (o *Origin) StartDigest(ctx context.Context) {
	o.hashing.Do(func() {
		o.hashed = make(chan struct{})
		go func() {
			defer close(o.hashed)
			o.digest, o.err = o.hash(ctx)
		}()
	})
}

// Digest returns the SHA-256 in hex. Call it after reading: it fails if the file has changed meanwhile.
func (o *Origin) Digest(ctx context.Context) (string, error) {
	o.StartDigest(ctx)
	<-o.hashed
	if o.err == nil && o.changed != nil && o.changed() {
		return "", fmt.Errorf("%s changed while it was being read; ingest it again once it is complete", o.Name)
	}
	return o.digest, o.err
}

func (o *Origin) hash(ctx context.Context) (string, error) {
	content, err := (&File{Name: o.Name, Origin: o, raw: o.open}).Open(ctx, nil)
	if err != nil {
		return "", err
	}
	defer func() { _ = content.Close() }()
	hash := sha256.New()
	if _, err := io.CopyBuffer(hash, content, make([]byte, min(o.Size+1, 256<<10))); err != nil {
		return "", fmt.Errorf("%s: %w", o.Name, err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}
