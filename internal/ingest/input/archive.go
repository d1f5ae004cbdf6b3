package input

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"

	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/workbook"
)

const headBytes = 512

type packing int

const (
	notPacked packing = iota
	gzipped
	bzipped
	xzipped
	zipped
	tarred
)

var (
	bzipMagic      = lazy.Regexp(`^BZh[1-9]1AY&SY`)
	compressSuffix = lazy.Regexp(`(?i)\.(gz|bgz|bz2|xz)$`)
)

func packingOf(head []byte) packing {
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return gzipped
	case bzipMagic().Match(head):
		return bzipped
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		return xzipped
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("PK\x05\x06")):
		return zipped
	case len(head) == headBytes && (bytes.HasPrefix(head[257:], []byte("ustar\x00")) ||
		bytes.HasPrefix(head[257:], []byte("ustar  \x00"))):
		return tarred
	}
	return notPacked
}

// unpack lists the files within a file, which for plain text is the file itself.
func (f *Finder) unpack(ctx context.Context, file *File, depth int) ([]*File, error) {
	f.count++
	if f.count > maxFiles {
		return nil, fmt.Errorf("%s: more than %d files, which is the limit; name the files to read",
			file.Name, maxFiles)
	}
	head, err := readHead(ctx, file)
	if err != nil {
		return nil, err
	}
	kind := packingOf(head)
	if kind != notPacked && depth == maxNesting {
		return nil, fmt.Errorf("%s: archives are nested more than %d deep, which is the limit; unpack the outer ones",
			file.Name, maxNesting)
	}
	var files []*File
	switch kind {
	case notPacked:
		file.Unreadable = whyUnreadable(head)
		if f.isBinary(head) {
			file.Magic = head
		}
		return []*File{file}, nil
	case gzipped, bzipped, xzipped:
		file.layers = append(file.layers, kind.decompress)
		file.Base = compressSuffix().ReplaceAllString(file.Base, "")
		return f.unpack(ctx, file, depth+1)
	case zipped:
		files, err = f.unzip(ctx, file, depth+1)
	case tarred:
		files, err = f.untar(ctx, file, depth+1)
	}
	if len(files) == 1 {
		files[0].Named = file.Named
	}
	return files, err
}

func (f *Finder) isBinary(head []byte) bool { return f.Binary != nil && f.Binary(head) }

func (p packing) decompress(packed io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(packed, 64<<10)
	switch p {
	case bzipped:
		return bzip2.NewReader(buffered), nil
	case xzipped:
		return newXZReader(buffered)
	}
	return gzip.NewReader(buffered)
}

func readHead(ctx context.Context, file *File) ([]byte, error) {
	content, err := file.Open(ctx, nil)
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }()
	head, err := io.ReadAll(io.LimitReader(content, headBytes))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	return head, nil
}

// entry describes a member of an archive, or returns nil for one to ignore.
func (f *File) entry(name string) *File {
	name = strings.ToValidUTF8(strings.ReplaceAll(name, `\`, "/"), "?")
	name = strings.Map(func(r rune) rune { return max(r, ' ') }, name)
	if isClutter(name) || strings.HasSuffix(name, "/") {
		return nil
	}
	return &File{Name: f.Name + "/" + strings.TrimPrefix(name, "./"), Base: path.Base(name),
		Member: f.Member + "/" + name,
		Origin: f.Origin}
}

// charge counts unpacked bytes against the origin's limit.
func (f *File) charge(size uint64) error {
	f.Origin.unpacked += int64(min(size, maxUnpacked+1))
	if err := checkUnpacked(f.Origin.unpacked, f.Origin.Size); err != nil {
		return fmt.Errorf("%s: %w", f.Name, err)
	}
	return nil
}

func (f *Finder) untar(ctx context.Context, file *File, depth int) ([]*File, error) {
	content, err := file.Open(ctx, nil)
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }()
	var files []*File
	for archive := tar.NewReader(content); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			if _, err = io.Copy(io.Discard, content); err == nil { // reaches the checksum of a tar.gz
				return files, nil
			}
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, explain(err))
		}
		entry := file.entry(header.Name)
		if entry == nil || header.Typeflag != tar.TypeReg {
			continue
		}
		if err := file.charge(uint64(header.Size)); err != nil {
			return nil, err
		}
		found, err := f.unpackTarEntry(ctx, entry, archive, depth)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
}

func (f *Finder) unpackTarEntry(ctx context.Context, entry *File, archive io.Reader, depth int) ([]*File, error) {
	counted := &countingReader{source: archive}
	buffered := bufio.NewReader(&guardedReader{cancelled: ctx.Err, source: counted, packed: counted})
	var content io.Reader = buffered
	head, err := buffered.Peek(headBytes)
	if err == nil && packingOf(head) == notPacked && whyUnreadable(head) != "" && !f.isBinary(head) {
		content = bytes.NewReader(head) // enough to name it
	}
	if err := f.spool.copy(entry, content); err != nil {
		return nil, fmt.Errorf("%s: %w", entry.Name, err)
	}
	return f.unpack(ctx, entry, depth)
}

func (f *Finder) unzip(ctx context.Context, file *File, depth int) ([]*File, error) {
	archive, err := f.openZip(ctx, file)
	if err != nil {
		return nil, err
	}
	for _, member := range archive.File {
		if err := file.charge(member.UncompressedSize64); err != nil {
			return nil, err
		}
		if member.Flags&1 != 0 || (member.Method != zip.Store && member.Method != zip.Deflate) {
			return nil, fmt.Errorf("%s: the archive has a password or an unusual compression; unpack it first",
				file.Name)
		}
	}
	if workbook.Is(archive) {
		return f.sheets(ctx, file, archive)
	}
	var files []*File
	for _, member := range archive.File {
		if member.Name == "xl/workbook.bin" || member.Name == "META-INF/manifest.xml" ||
			member.Name == "word/document.xml" {
			file.Unreadable = "it is an office document other than .xlsx; save the table as .xlsx or CSV"
			return []*File{file}, nil
		}
		entry := file.entry(member.Name)
		if entry == nil || !member.Mode().IsRegular() {
			continue
		}
		entry.Size, entry.raw = int64(member.UncompressedSize64), member.Open
		found, err := f.unpack(ctx, entry, depth)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}

// openZip needs random access, so it first saves a zip that lies within another archive.
func (f *Finder) openZip(ctx context.Context, file *File) (*zip.Reader, error) {
	raw, err := file.raw()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, explain(err))
	}
	f.archives = append(f.archives, raw)
	if at, ok := raw.(io.ReaderAt); ok && len(file.layers) == 0 {
		archive, err := zip.NewReader(at, file.Size)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, explain(err))
		}
		archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
		return archive, nil
	}
	content, err := file.Open(ctx, nil)
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }()
	if err := f.spool.copy(file, content); err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	return f.openZip(ctx, file)
}
