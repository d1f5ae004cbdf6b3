package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"strings"
	"time"
)

const (
	documentMode = 0o644
	programMode  = 0o755
)

// documentPaths keep their places in an archive, so that links between them hold.
var documentPaths = []string{
	"README.md", "CONTRIBUTING.md", "LICENSE", "config.yaml", "docs", "internal/demo/README.md", "internal/demo/LICENSE",
}

// entry is a file in an archive.
type entry struct {
	name    string
	mode    fs.FileMode
	content []byte
}

func readDocuments(repository fs.FS) ([]entry, error) {
	var entries []entry
	add := func(name string, file fs.DirEntry, err error) error {
		if err != nil || file.IsDir() || strings.HasSuffix(name, ".go") {
			return err
		}
		content, err := fs.ReadFile(repository, name)
		entries = append(entries, entry{name, documentMode, content})
		return err
	}
	for _, path := range documentPaths {
		if err := fs.WalkDir(repository, path, add); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

func packTarGz(w io.Writer, folder string, modified time.Time, entries []entry) error {
	compressor := gzip.NewWriter(w)
	archive := tar.NewWriter(compressor)
	for _, file := range entries {
		header := &tar.Header{Name: folder + "/" + file.name, Mode: int64(file.mode), Size: int64(len(file.content)), ModTime: modified}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		if _, err := archive.Write(file.content); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressor.Close())
}

func packZip(w io.Writer, folder string, modified time.Time, entries []entry) error {
	archive := zip.NewWriter(w)
	for _, file := range entries {
		header := &zip.FileHeader{Name: folder + "/" + file.name, Method: zip.Deflate, Modified: modified}
		header.SetMode(file.mode)
		member, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := member.Write(file.content); err != nil {
			return err
		}
	}
	return archive.Close()
}
