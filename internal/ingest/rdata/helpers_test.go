package rdata

import (
	"bytes"
	"encoding/binary"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"workbench/internal/ingest/input"
)

// fixture returns a file that testdata/make.R wrote, without its compression.
func fixture(tb testing.TB, name string) []byte {
	tb.Helper()
	finder := input.Finder{Binary: Is}
	defer finder.Close()
	files, err := finder.Find(tb.Context(), filepath.Join("testdata", name))
	if err != nil {
		tb.Fatal(err)
	}
	content, err := files[0].Open(tb.Context(), nil)
	if err != nil {
		tb.Fatal(err)
	}
	defer content.Close()
	data, err := io.ReadAll(content)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func decode(data []byte, o Options) (*File, error) {
	o.Size = int64(len(data))
	return Read(func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }, o)
}

func datasetOf(t *testing.T, data []byte, o Options, object, assay string) (*Dataset, error) {
	t.Helper()
	file, err := decode(data, o)
	if err != nil {
		return nil, err
	}
	return file.Dataset(object, assay)
}

func mustLoad(t *testing.T, name, object, assay string) *Dataset {
	t.Helper()
	dataset, err := datasetOf(t, fixture(t, name), Options{}, object, assay)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return dataset
}

// show writes a table with a line for the row names and one for each column.
func show(table *Table) string {
	if table == nil {
		return "no table"
	}
	lines := []string{strings.Join(table.RowNames, "|")}
	for _, column := range table.Columns {
		var cells []string
		for row := range table.Rows {
			cells = append(cells, column.Cell(row))
		}
		lines = append(lines, column.Name+": "+strings.Join(cells, "|"))
	}
	return strings.Join(lines, "\n")
}

func expectTable(t *testing.T, table *Table, want string) {
	t.Helper()
	if got := show(table); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func expectError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want %q", err, want)
	}
}

func expectList(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// serialised makes an .rds file of version 2 from the words of its value.
func serialised(words ...int32) []byte {
	data := []byte("X\n")
	for _, word := range slices.Concat([]int32{2, 0x40202, 0x20300}, words) {
		data = binary.BigEndian.AppendUint32(data, uint32(word))
	}
	return data
}
