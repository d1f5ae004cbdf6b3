package text

import (
	"encoding/csv"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func readAll(source io.Reader, config Config) ([]Row, error) {
	reader := NewReader("t", source, config)
	var rows []Row
	for {
		row, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return rows, err
		}
		rows = append(rows, row)
	}
}

func TestLinesAreCountedAsAnEditorDoes(t *testing.T) {
	rows, err := readAll(strings.NewReader("a,b\r\n\r\n\"c\nd\",e\r,\nf,g"), Config{})
	want := []Row{{[]string{"a", "b"}, 1}, {[]string{"c d", "e"}, 3}, {[]string{"f", "g"}, 6}}
	if err != nil || !reflect.DeepEqual(rows, want) {
		t.Errorf("got %v, %v", rows, err)
	}
}

func TestReadsWhatTheStandardLibraryWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		row := rapid.SliceOfN(rapid.StringMatching(`[a-c"é,;][a-c",; ]{0,4}[a-c]`), 1, 4)
		table := rapid.SliceOfN(row, 1, 5).Draw(t, "table")
		separator := rapid.SampledFrom([]byte(",;\t ")).Draw(t, "separator")
		var file strings.Builder
		writer := csv.NewWriter(&file)
		writer.Comma, writer.UseCRLF = rune(separator), rapid.Bool().Draw(t, "crlf")
		if err := writer.WriteAll(table); err != nil {
			t.Fatal(err)
		}
		rows, err := readAll(strings.NewReader(file.String()), Config{Dialect: Dialect{Separator: separator}})
		if err != nil || !slices.EqualFunc(rows, table, func(row Row, cells []string) bool { return slices.Equal(row.Cells, cells) }) {
			t.Fatalf("%q read as %v, %v", file.String(), rows, err)
		}
	})
}

// FuzzReader checks that cells are text, and that rows do not depend on how the bytes arrive.
func FuzzReader(f *testing.F) {
	for _, seed := range []string{"a\tb\r\n1\t2", "\xff\xfea\x00,\x00b\x00", "sep=;\n\"a\"\"\r\";\xe9", " a  \"b \\\" c\"\n1 2\n", "#\"\n=\"01\",\"\""} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		rows, err := readAll(strings.NewReader(content), Config{})
		again, errAgain := readAll(iotest.OneByteReader(strings.NewReader(content)), Config{})
		if !reflect.DeepEqual(rows, again) || (err == nil) != (errAgain == nil) {
			t.Fatalf("at once: %v, %v; by the byte: %v, %v", rows, err, again, errAgain)
		}
		for _, row := range rows {
			if joined := strings.Join(row.Cells, " "); !utf8.ValidString(joined) || strings.ContainsAny(joined, "\r\n\x00") {
				t.Fatalf("cells %q", row.Cells)
			}
		}
	})
}
