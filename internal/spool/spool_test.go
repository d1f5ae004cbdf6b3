package spool

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
)

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // it cannot fail
	return data
}

func useTemporaryFolder(t *testing.T, folder string) {
	t.Setenv("TMPDIR", folder)
	t.Setenv("TMP", folder)
}

func TestAWriterFinishesBeforeAnyoneReads(t *testing.T) {
	folder := t.TempDir()
	useTemporaryFolder(t, folder)
	want := noise(5*blockSize + 17)
	reader, writer := io.Pipe()
	s := New(writer)
	if _, err := s.Write(want); err != nil {
		t.Fatal(err)
	}
	go func() {
		err := s.Flush()
		s.Discard()
		writer.CloseWithError(err)
	}()
	got, err := io.ReadAll(reader)
	left, _ := os.ReadDir(folder)
	if err != nil || !bytes.Equal(got, want) || len(left) > 0 {
		t.Errorf("got %d of %d bytes, and left %v: %v", len(got), len(want), left, err)
	}
}

func TestOutputIsWholeWithOrWithoutADisk(t *testing.T) {
	want := noise(9*blockSize + 1)
	for _, folder := range []string{t.TempDir(), filepath.Join(t.TempDir(), "absent")} {
		useTemporaryFolder(t, folder)
		var got bytes.Buffer
		s := New(&got)
		_, err := io.CopyBuffer(s, io.LimitReader(bytes.NewReader(want), int64(len(want))), make([]byte, 70_001))
		err = errors.Join(err, s.Flush())
		s.Discard()
		if err != nil || !bytes.Equal(got.Bytes(), want) {
			t.Errorf("with %s: got %d of %d bytes: %v", folder, got.Len(), len(want), err)
		}
	}
}

func TestAReaderThatLeavesStopsTheWriter(t *testing.T) {
	reader, writer := io.Pipe()
	_ = reader.Close()
	s := New(writer)
	defer s.Discard()
	if _, err := io.Copy(s, rand.NewChaCha8([32]byte{})); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
