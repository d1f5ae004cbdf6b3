package demo

import (
	"compress/gzip"
	"encoding/csv"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"

	"workbench/internal/sharedtest"
)

const (
	matrixName = "leukaemia.matrix.txt.gz"
	sdrfName   = "leukaemia.sdrf.txt"
)

func readTable(t *testing.T, folder fs.FS, name string) [][]string {
	t.Helper()
	file, err := folder.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	var text io.Reader = file
	if strings.HasSuffix(name, ".gz") {
		if text, err = gzip.NewReader(file); err != nil {
			t.Fatal(err)
		}
	}
	reader := csv.NewReader(text)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestFilesReferToEachOther(t *testing.T) {
	idf := readTable(t, Study(), "leukaemia.idf.txt")
	if last := idf[len(idf)-1]; !slices.Equal(last, []string{"SDRF File", sdrfName}) {
		t.Errorf("the IDF ends with %q", last)
	}
	matrix := readTable(t, Study(), matrixName)
	samples, assays := matrix[0][1:], readTable(t, Study(), sdrfName)[1:]
	if len(matrix)-2 != 12625 || len(samples) != 128 || len(assays) != 128 {
		t.Fatalf("%d features, %d samples, %d assays", len(matrix)-2, len(samples), len(assays))
	}
	for i, assay := range assays {
		if assay[5] != samples[i] || assay[6] != matrixName {
			t.Errorf("the SDRF row of sample %s is %q", samples[i], assay)
		}
	}
}

func TestEveryCellEqualsTheReference(t *testing.T) {
	reference := os.DirFS(sharedtest.Path(t, "data", "cohorts", "leukaemia_all"))
	got, want := readTable(t, Study(), matrixName), readTable(t, reference, "expression.tsv.gz")
	if !slices.Equal(got[0][1:], want[0][1:]) || !slices.EqualFunc(got[2:], want[1:], slices.Equal) {
		t.Error("the matrix differs")
	}
	sameSample := func(assay, outcomes []string) bool {
		return slices.Equal([]string{assay[0], assay[1], assay[3], assay[4]}, outcomes)
	}
	if !slices.EqualFunc(readTable(t, Study(), sdrfName)[1:], readTable(t, reference, "outcomes.tsv")[1:], sameSample) {
		t.Error("the annotations differ")
	}
}
