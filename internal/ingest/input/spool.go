package input

import (
	"bytes"
	"fmt"
	"io"
	"os"
)

const spoolMemory = 16 << 20

// spool keeps content that cannot be read twice where it lies: the first few
// megabytes in memory, the rest in one temporary file.
type spool struct {
	memory []byte
	file   *os.File
	size   int64
}

// keep makes whatever write produces the content of a file.
func (s *spool) keep(file *File, write func(io.Writer) error) error {
	start := s.size
	if err := write(s); err != nil {
		return err
	}
	size := s.size - start
	file.Size, file.layers = size, nil
	file.raw = func() (io.ReadCloser, error) { return section{io.NewSectionReader(s, start, size)}, nil }
	return nil
}

func (s *spool) copy(file *File, content io.Reader) error {
	return s.keep(file, func(w io.Writer) error {
		_, err := io.Copy(w, content)
		return err
	})
}

type section struct{ *io.SectionReader }

func (section) Close() error { return nil }

func (s *spool) Write(p []byte) (n int, err error) {
	if s.file == nil && len(s.memory)+len(p) > spoolMemory {
		if s.file, err = os.CreateTemp("", "workbench-"); err == nil {
			_ = os.Remove(s.file.Name()) // where an open file can be removed, not even a crash leaves it behind
			_, err = s.file.Write(s.memory)
			s.memory = nil
		}
	}
	switch {
	case err != nil:
	case s.file == nil:
		s.memory, n = append(s.memory, p...), len(p)
	default:
		n, err = s.file.Write(p)
	}
	s.size += int64(n)
	if err != nil {
		return n, fmt.Errorf("unpacking to a temporary file: %w; free some space or set TMPDIR", err)
	}
	return n, nil
}

func (s *spool) ReadAt(p []byte, offset int64) (int, error) {
	if s.file == nil {
		return bytes.NewReader(s.memory).ReadAt(p, offset)
	}
	return s.file.ReadAt(p, offset)
}

func (s *spool) close() {
	if s.file != nil {
		_ = s.file.Close() // its content is no longer needed
		_ = os.Remove(s.file.Name())
	}
}
