package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"workbench/internal/disk"
)

// Finder turns paths into Files. They stay readable until Close.
type Finder struct {
	FS      fs.FS // if set, paths are opened here and not on disk
	Stdin   io.Reader
	Exclude string // never opened, since that would drop the locks held on it

	// Binary, if set, accepts the first bytes of files that are not text and can be read all the same.
	Binary func(head []byte) bool

	spool     spool
	archives  []io.Closer
	count     int
	stdinUsed bool
}

// Close releases the open archives and the temporary file.
func (f *Finder) Close() {
	for _, archive := range f.archives {
		_ = archive.Close() // only read from
	}
	f.spool.close()
}

// Find lists the files at a path: a file, a folder, an archive, or "-" for standard input.
func (f *Finder) Find(ctx context.Context, name string) ([]*File, error) {
	if name == "-" {
		if f.Stdin == nil || f.stdinUsed {
			return nil, errors.New("standard input (-) can be read only once; give the other files by name")
		}
		f.stdinUsed = true
		return f.findInStream(ctx, "standard input", "-", func() (io.ReadCloser, error) {
			return io.NopCloser(f.Stdin), nil
		})
	}
	info, err := f.stat(name)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, explain(err))
	case info.IsDir():
		return f.FindIn(ctx, name, func(string) bool { return true })
	case f.isExcluded(info):
		return nil, fmt.Errorf("%s is the database itself, not a file to ingest; name the matrix or the outcomes", name)
	case !info.Mode().IsRegular():
		return f.findInStream(ctx, name, name, func() (io.ReadCloser, error) { return f.open(name) })
	}
	return f.findInFile(ctx, name, info, true)
}

// FindIn lists the files in and below a folder, of those entries whose names pass the filter.
func (f *Finder) FindIn(ctx context.Context, folder string, wanted func(name string) bool) ([]*File, error) {
	readDir := os.ReadDir
	join := func(folder, name string) string { return filepath.Join(disk.Joinable(folder), name) }
	if f.FS != nil {
		readDir = func(name string) ([]fs.DirEntry, error) { return fs.ReadDir(f.FS, name) }
		join = func(folder, name string) string { return path.Join(folder, name) }
	}
	entries, err := readDir(folder)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", folder, explain(err))
	}
	var files []*File
	for _, entry := range entries {
		if isClutter(entry.Name()) || !wanted(entry.Name()) {
			continue
		}
		name := join(folder, entry.Name())
		var found []*File
		switch info, statErr := f.stat(name); {
		case statErr != nil:
			found = []*File{{Name: name, Base: entry.Name(), Unreadable: explain(statErr).Error()}}
		case entry.IsDir(): // not a link to one, which could loop
			found, err = f.FindIn(ctx, name, wanted)
		case info.Mode().IsRegular() && !f.isExcluded(info):
			found, err = f.findInFile(ctx, name, info, false)
		}
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}

// isClutter recognises hidden files, and what macOS and Office leave beside real ones.
func isClutter(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(element string) bool {
		hidden := strings.HasPrefix(element, ".") && element != "." && element != ".."
		return hidden || element == "__MACOSX" || strings.HasPrefix(element, "~$")
	})
}

func (f *Finder) stat(name string) (fs.FileInfo, error) {
	if f.FS != nil {
		return fs.Stat(f.FS, name)
	}
	return os.Stat(name)
}

func (f *Finder) open(name string) (io.ReadCloser, error) {
	if f.FS != nil {
		return f.FS.Open(name)
	}
	return os.Open(name)
}

func (f *Finder) isExcluded(info fs.FileInfo) bool {
	excluded, err := os.Stat(f.Exclude)
	return err == nil && os.SameFile(excluded, info)
}

func (f *Finder) findInFile(ctx context.Context, name string, info fs.FileInfo, named bool) ([]*File, error) {
	origin := &Origin{Name: name, Size: info.Size(), open: func() (io.ReadCloser, error) { return f.open(name) }}
	origin.changed = func() bool {
		now, err := f.stat(name)
		return err != nil || now.Size() != info.Size() || !now.ModTime().Equal(info.ModTime())
	}
	if absolute, err := disk.Absolute(name); err == nil && f.FS == nil {
		origin.Name = absolute
	}
	return f.unpack(ctx, &File{Name: name, Base: info.Name(), Named: named, Size: origin.Size, Origin: origin,
		raw: origin.open}, 0)
}

// findInStream saves a pipe, which can be read only once. It copies in the
// background, because opening or reading a pipe can block beyond cancellation.
func (f *Finder) findInStream(
	ctx context.Context, name, originName string, open func() (io.ReadCloser, error),
) ([]*File, error) {
	reader, writer := io.Pipe()
	go func() {
		stream, err := open()
		if err == nil {
			_, err = io.Copy(writer, stream)
			_ = stream.Close() // only read from
		}
		writer.CloseWithError(err)
	}()
	defer func() { _ = reader.Close() }()
	defer context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })()

	file := &File{Name: name, Base: filepath.Base(name), Named: true}
	if err := f.spool.copy(file, io.LimitReader(reader, maxUnpacked+1)); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if file.Size > maxUnpacked {
		return nil, fmt.Errorf("%s is larger than %d GiB, which is the limit", name, maxUnpacked>>30)
	}
	file.Origin = &Origin{Name: originName, Size: file.Size, open: file.raw}
	return f.unpack(ctx, file, 0)
}
