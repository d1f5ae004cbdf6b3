package ingest

import (
	"bytes"
	"context"
	"io"
	"math"
	"slices"
	"testing"

	"workbench/internal/cohort"
	"workbench/internal/ingest/join"
)

// bytesFile is a binary format for tests. After its mark, each pair of bytes is a sample's name and its one value.
type bytesFile struct{ doc *document }

const bytesMark = "\x00\x01\x02\x03"

func (*bytesFile) holdsMatrix() bool { return true }

func (f *bytesFile) readMatrix(ctx context.Context, r *reader, _ []*join.Table) error {
	source := must(f.doc.Open(ctx, nil))
	defer source.Close()
	matrix := cohort.Matrix{Features: []string{""}}
	for pair := range slices.Chunk(must(io.ReadAll(source))[len(bytesMark):], 2) {
		value := float64(pair[1])
		if pair[1] == 0xff {
			value = math.Inf(1)
		}
		matrix.Samples, matrix.Values = append(matrix.Samples, string(pair[:1])), append(matrix.Values, []float64{value})
	}
	return r.keepMatrix(f.doc, matrix)
}

func TestABinaryFormatNeedsNoText(t *testing.T) {
	known := formats
	t.Cleanup(func() { formats = known })
	formats = append(slices.Clone(known), format{
		byMagic: func(head []byte) bool { return bytes.HasPrefix(head, []byte(bytesMark)) },
		open:    func(doc *document) content { return &bytesFile{doc} },
	})
	const file, outcomes, want = bytesMark + "A\x01B\x02", "sample,y\nB,5\nA,6\n", "A,B row_1=1,2 | y=6,5"
	checkExamples(t, []example{
		{name: "alone", files: files{"m": file, "o": outcomes}, want: want, lacks: "separator: m"},
		{name: "in an archive", files: files{"m": tarOf(files{"x.gz": gzipOf(file), "y": outcomes})}, want: want},
		{name: "sample twice", files: files{"m": file + "A\x03"}, refusal: `sample "A" is named twice`},
		{name: "infinite", files: files{"m": file + "C\xff"}, refusal: `sample "C" is infinite`},
		{name: "empty", files: files{"m": bytesMark}, refusal: "no samples"},
	})
}
