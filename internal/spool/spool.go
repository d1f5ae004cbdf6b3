// Package spool lets a fast writer finish ahead of a slow reader, such as a pager, without filling the memory.
package spool

import (
	"io"
	"os"
	"path/filepath"
	"sync"

	"workbench/internal/disk"
)

const (
	// blockSize is how much gathers before any is passed on. Shorter output appears whole or not at all.
	blockSize = 1 << 20
	// mostBlocks bounds the temporary file. A writer that is this far ahead waits after all.
	mostBlocks = 256
)

// Spool is a writer that passes what it is given to another in the background, through a temporary file.
type Spool struct {
	out     io.Writer
	pending []byte // less than a block

	mutex   sync.Mutex
	changed *sync.Cond
	folder  string
	file    *os.File
	stored  int64 // blocks in the file
	sent    int64 // of those; the sender runs while there are more
	err     error // the first failure to send
}

// New returns a spool to out. Flush completes the output, and Discard must be called in any case.
func New(out io.Writer) *Spool {
	s := &Spool{out: out}
	s.changed = sync.NewCond(&s.mutex)
	return s
}

func (s *Spool) Write(data []byte) (int, error) {
	for rest := data; len(rest) > 0; {
		n := min(len(rest), blockSize-len(s.pending))
		s.pending, rest = append(s.pending, rest[:n]...), rest[n:]
		if len(s.pending) < blockSize {
			break
		}
		if s.store(s.pending) {
			s.pending = s.pending[:0]
		} else if err := s.Flush(); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}

// Flush waits until all that was written has been passed on.
func (s *Spool) Flush() error {
	s.mutex.Lock()
	for s.err == nil && s.sent < s.stored {
		s.changed.Wait()
	}
	err := s.err
	s.mutex.Unlock()
	if err != nil {
		return err
	}
	_, err = s.out.Write(s.pending)
	s.pending = s.pending[:0]
	return err
}

// Discard drops whatever has not been passed on, and removes the temporary file.
func (s *Spool) Discard() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.err = os.ErrClosed
	s.changed.Broadcast()
	if s.file != nil {
		_ = s.file.Close() // its content is not wanted
	}
	if s.folder != "" {
		_ = disk.RemoveTemporary(s.folder) // nothing more can be done
	}
}

// store queues a block for the sender, and reports whether it could. A full or missing disk is no failure.
func (s *Spool) store(block []byte) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	idle := s.sent == s.stored
	if idle {
		s.sent, s.stored = 0, 0 // so the file stays short while the reader keeps up
	}
	if s.err != nil || s.stored == mostBlocks || !s.openFile() {
		return false
	}
	if _, err := s.file.WriteAt(block, s.stored*blockSize); err != nil {
		return false
	}
	s.stored++
	if idle {
		go s.send()
	}
	return true
}

func (s *Spool) openFile() bool {
	if s.folder == "" {
		folder, err := disk.TemporaryFolder()
		if err != nil {
			return false
		}
		s.folder = folder
		s.file, _ = os.Create(filepath.Join(folder, "output")) // nil if it fails
	}
	return s.file != nil
}

func (s *Spool) send() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer s.changed.Broadcast()
	for s.err == nil && s.sent < s.stored {
		block := io.NewSectionReader(s.file, s.sent*blockSize, blockSize)
		s.mutex.Unlock()
		_, err := io.Copy(s.out, block)
		s.mutex.Lock()
		if err != nil {
			s.err = err
		}
		s.sent++
	}
}
