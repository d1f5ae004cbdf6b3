package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"workbench/internal/sharedtest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func unpack(name string, packed []byte) (entries []entry) {
	if strings.HasSuffix(name, ".zip") {
		archive := must(zip.NewReader(bytes.NewReader(packed), int64(len(packed))))
		for _, file := range archive.File {
			entries = append(entries, entry{file.Name, file.Mode(), must(fs.ReadFile(archive, file.Name))})
		}
		return entries
	}
	archive := tar.NewReader(bytes.NewReader(must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(packed)))))))
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return entries
		}
		entries = append(entries, entry{must(header, err).Name, header.FileInfo().Mode(), must(io.ReadAll(archive))})
	}
}

func TestArchivesKeepNamesModesAndContent(t *testing.T) {
	entries := []entry{{"workbench", programMode, []byte("\x00\x01")}, {"docs/é" + strings.Repeat("x", 120), documentMode, []byte("text\r\n")}}
	want := []entry{{"top/workbench", 0o755, entries[0].content}, {"top/" + entries[1].name, 0o644, entries[1].content}}
	for name, pack := range map[string]func(io.Writer, string, time.Time, []entry) error{".tar.gz": packTarGz, ".zip": packZip} {
		var packed bytes.Buffer
		if err := pack(&packed, "top", time.Unix(1e9, 0), entries); err != nil {
			t.Fatal(err)
		}
		if got := unpack(name, packed.Bytes()); !reflect.DeepEqual(got, want) {
			t.Errorf("%s holds %v", name, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	for want, err := range map[string]error{
		"-version":              release("1 -X y", "dist", allTargets, io.Discard),
		"unknown target":        release("1.0", "dist", []string{"linux"}, io.Discard),
		"top of the repository": release("1.0", "dist", allTargets, io.Discard),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// enterMiniature changes to a committed repository whose program prints its stamps.
func enterMiniature(t *testing.T) (commit string) {
	t.Helper()
	git := sharedtest.Program(t, "git")
	repository := fstest.MapFS{}
	for name, text := range map[string]string{
		"go.mod":                   "module workbench\ngo 1.26\nrequire example.com/lib v1.0.0\nreplace example.com/lib => ./lib\n",
		"cmd/workbench/main.go":    `package main; import ("workbench/internal/provenance"; _ "example.com/lib"); func main() { provenance.Print() }`,
		"internal/provenance/p.go": `package provenance; var version, commit string; func Print() { print(version, " ", commit) }`,
		"lib/go.mod":               "module example.com/lib\n", "lib/license.go": "package lib", "lib/LICENSE.txt": "",
		"CONTRIBUTING.md": "", "docs/glossary.go": "package docs",
		"README.md": "", "LICENSE": "", "config.yaml": "", "docs/images/a.png": "", "internal/demo/README.md": "", "internal/demo/LICENSE": "",
	} {
		repository[name] = &fstest.MapFile{Data: []byte(text)}
	}
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", repository); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	for _, args := range []string{"init", "add .", "-c user.name=test -c user.email=test@example.com commit -m Begin", "rev-parse HEAD"} {
		commit = must(output(exec.Command(git, strings.Fields(args)...)))
	}
	return commit
}

func TestReleaseForThisMachine(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles a program")
	}
	commit := enterMiniature(t)
	releaseOnce := func() (sums, name string, packed []byte) {
		out := t.TempDir()
		if err := release("1.2.3", out, []string{runtime.GOOS + "/" + runtime.GOARCH}, io.Discard); err != nil {
			t.Fatal(err)
		}
		archive := must(filepath.Glob(filepath.Join(out, "workbench_1.2.3_*")))[0]
		return string(must(os.ReadFile(filepath.Join(out, "SHA256SUMS")))), filepath.Base(archive), must(os.ReadFile(archive))
	}
	sums, name, packed := releaseOnce()
	if again, _, _ := releaseOnce(); sums != again || sums != fmt.Sprintf("%x  %s\n", sha256.Sum256(packed), name) {
		t.Errorf("SHA256SUMS is %q, then %q", sums, again)
	}

	entries := unpack(name, packed)
	var names []string
	for _, file := range entries[1:] {
		if _, name, _ := strings.Cut(file.name, "/"); !strings.HasPrefix(name, "licences/go/") {
			names = append(names, name)
		}
	}
	want := strings.Fields("README.md CONTRIBUTING.md LICENSE config.yaml docs/images/a.png internal/demo/README.md internal/demo/LICENSE licences/example.com/lib/LICENSE.txt")
	if !slices.Equal(names, want) {
		t.Errorf("the archive holds %q", names)
	}

	program := filepath.Join(must(os.Getwd()), path.Base(entries[0].name))
	if err := os.WriteFile(program, entries[0].content, entries[0].mode); err != nil {
		t.Fatal(err)
	}
	if got := string(must(exec.Command(program).CombinedOutput())); got != "1.2.3 "+commit {
		t.Errorf("the program is stamped %q", got)
	}
	if got := must(readCheckout()).commit; got != commit+"+modified" {
		t.Errorf("with a stray file the commit is %q", got)
	}
}
