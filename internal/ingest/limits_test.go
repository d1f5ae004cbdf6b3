package ingest

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"workbench/internal/cohort"
)

func TestDamageAndLimits(t *testing.T) {
	long := matrix + strings.Repeat("g→1.25→2→3\n", 50_000)
	cut := func(content string) string { return content[:len(content)*2/3] }
	nested := matrix
	for range 6 {
		nested = zipOf(files{"inner": nested})
	}
	var liar bytes.Buffer
	w := zip.NewWriter(&liar)
	must(w.CreateRaw(&zip.FileHeader{Name: "big.tsv", UncompressedSize64: 1 << 40}))
	mustDo(w.Close())
	checksum := []byte(gzipOf(long))
	checksum[len(checksum)-6] ^= 1

	checkExamples(t, []example{
		{name: "cut gzip", files: files{"m": cut(gzipOf(long))}, refusal: "m:…cut short or damaged"},
		{name: "cut gzip outcomes in a folder", files: files{"x": matrix, "y.gz": cut(gzipOf(ages))}, refusal: "y.gz:…cut short"},
		{name: "wrong checksum", files: files{"m": string(checksum)}, refusal: "m:…damaged"},
		{name: "cut zip", files: files{"m": cut(zipOf(files{"x": long}))}, refusal: "m:…cut short"},
		{name: "cut tar", files: files{"m": cut(tarOf(files{"x": long}))}, refusal: "m/x:…cut short"},
		{name: "cut workbook", files: files{"m": cut(workbookOf(nil, valuesSheet))}, refusal: "m:…cut short"},
		{name: "nesting", files: files{"m": nested}, refusal: "nested more than 5 deep"},
		{name: "declared size", files: files{"m": liar.String()}, refusal: "unpacks to more than the limit"},
		{name: "endless line", files: files{"m": strings.Repeat(gzipOf(strings.Repeat("a", 1<<20)), 70)}, refusal: "m:1: the row is longer than 64 MiB"},
		{name: "unpacked size", files: files{"m": gzipOf(tarOf(files{"x": strings.Repeat(gzipOf(strings.Repeat(" ", 8<<20)+"\n"), 20)}))}, refusal: "unpacks to more than the limit"},
		{name: "web page", files: files{"m": "<!DOCTYPE html><html>"}, refusal: "web page"},
		{name: "database", files: files{"m": "SQLite format 3\x00"}, refusal: "SQLite database"},
		{name: "binary", files: files{"m": "\x01\x02\x03\x04\x00\x00\x00\x05"}, refusal: "not text"},
		{name: "no such file", files: files{}, options: Options{Paths: []string{"x.tsv"}}, refusal: "x.tsv: file does not exist"},
		{name: "other code page", files: files{"m": "gene→S1\n\xc3\xe5\xed→1\n"}, options: Options{Encoding: "cp1251"}, want: "S1 Ген=1 |"},
		{name: "guessed code page", files: files{"m": "gene→S1\n\x80→1\n"}, want: "S1 €=1 |", note: "warning: encoding…--encoding"},
	})
}

func write(t *testing.T, path, content string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(content, "→", "\t")), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestArchiveEntriesAreNeverWritten(t *testing.T) {
	root := t.TempDir()
	inner := filepath.Join(root, "a", "b")
	mustDo(os.MkdirAll(inner, 0o700))
	t.Chdir(inner)
	t.Setenv("TMPDIR", inner)
	padding := strings.Repeat("\n", 17<<20) // more than is kept in memory
	archive := tarOf(files{"../../x.tsv": matrix, "/README": padding, "../y.tsv": ages})
	c, err := Read(t.Context(), Options{Paths: []string{"-"}, Stdin: strings.NewReader(archive)})
	if err != nil || render(c, c.Samples) != matrixAndAge {
		t.Fatalf("read %v, %v", c, err)
	}
	if left := slices.Concat(must(filepath.Glob("../../*.tsv")), must(filepath.Glob("../*.tsv")), must(filepath.Glob("*"))); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestSourcesAndProgress(t *testing.T) {
	packed, outcomes := gzipOf(matrix), "id,y\nS1,1\n"
	path := write(t, filepath.Join(t.TempDir(), "m.gz"), packed)
	t.Chdir(filepath.Dir(path))
	var done, total int
	c := must(Read(t.Context(), Options{Paths: []string{"m.gz"}, Outcomes: []string{"-"}, Stdin: strings.NewReader(outcomes),
		Progress: func(d, of int) { done, total = d, of }}))
	want := []cohort.Source{
		{Role: "matrix", Name: path, Size: int64(len(packed)), SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(packed)))},
		{Role: "annotations", Name: "-", Size: int64(len(outcomes)), SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(outcomes)))},
	}
	if !slices.Equal(c.Sources, want) {
		t.Errorf("sources %v, want %v", c.Sources, want)
	}
	if done != len(packed) || total != len(packed) {
		t.Errorf("progress ended at %d of %d, want %d", done, total, len(packed))
	}
}

func TestTheDatabaseIsNotOpened(t *testing.T) {
	folder := t.TempDir()
	write(t, filepath.Join(folder, "x.tsv"), matrix)
	live := write(t, filepath.Join(folder, "live"), matrix) // a second matrix, if it were read
	if _, err := Read(t.Context(), Options{Paths: []string{folder}, Exclude: live}); err != nil {
		t.Error(err)
	}
	_, err := Read(t.Context(), Options{Paths: []string{live}, Exclude: live})
	checkRefusal(t, err, "is the database itself")
}

func TestCancellation(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	waiting, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := Read(waiting, Options{Paths: []string{"-"}, Stdin: silent}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("waiting for input: %v", err)
	}

	loading, cancel := context.WithCancel(t.Context())
	defer cancel()
	var done, total int
	_, err := Read(loading, Options{FS: files{"m": matrix + strings.Repeat("g→1→2→3\n", 500_000)}.fs(), Paths: []string{"m"},
		Progress: func(d, of int) { done, total = d, of; cancel() }})
	if !errors.Is(err, context.Canceled) || done > total/2 {
		t.Errorf("loading: %v after %d of %d bytes", err, done, total)
	}
}

func TestTheFirstFaultOfManyBatchesIsReported(t *testing.T) {
	rows := strings.Repeat("g→1→2→3\n", 100_000)
	_, err := files{"m": matrix + rows + "x→1\n" + rows + "y→1\n"}.read(t, Options{})
	checkRefusal(t, err, "m:100004: ")
}

func TestReadList(t *testing.T) {
	for content, want := range map[string][]string{
		"\ufeff007\r\n\r\n# mine\r\n MYC \r\n007": {"007", "MYC"},
		"gene,score\nA,1\nB,2\n":                  {"A", "B"},
		"TP53|7157\nMYC|4609\n":                   {"TP53|7157", "MYC|4609"},
		"HLA class I\nMYC\n":                      {"HLA class I", "MYC"},
		"gene 1\ngene 2\n":                        {"gene 1", "gene 2"},
		"\"x\"\n\"1\" \"A\"\n\"2\" \"B\"\n":       {"A", "B"},
		"\"\",\"x\"\n\"1\",\"A\"\n\"2\",\"B\"\n":  {"A", "B"},
		gzipOf("A\n"):                             {"A"},
	} {
		ids, source, err := ReadList(write(t, filepath.Join(t.TempDir(), "list"), content))
		if err != nil || !slices.Equal(ids, want) || source.SHA256 != fmt.Sprintf("%x", sha256.Sum256([]byte(content))) {
			t.Errorf("%q: got %q, %v, %v", content, ids, source, err)
		}
	}
	_, _, err := ReadList(write(t, filepath.Join(t.TempDir(), "list"), "# none\n"))
	checkRefusal(t, err, "lists no ids")
}
