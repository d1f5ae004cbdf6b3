package ingest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"workbench/internal/cohort"
	"workbench/internal/db"
	"workbench/internal/sharedtest"
)

// TestRealInputsKeepTheirDigests holds each real input to the content digest that the first release gave it.
// Another digest would make the same files a new version of a stored dataset, so never update the list to pass.
func TestRealInputsKeepTheirDigests(t *testing.T) {
	list := string(must(os.ReadFile(filepath.Join("testdata", "digests.tsv"))))
	for _, line := range strings.Split(strings.TrimSpace(list), "\n")[1:] {
		cells := strings.Split(line, "\t")
		want, matrix, outcomes, option := cells[0], cells[1], cells[2], cells[3]
		t.Run(strings.Join(cells[1:], " "), func(t *testing.T) {
			t.Parallel()
			if got := db.NewContent(readPinned(t, matrix, outcomes, option)).Digest(); got != want {
				t.Errorf("digest %s, want %s", got, want)
			}
		})
	}
}

// readPinned reads one line of the list, in which "-" stands for nothing.
func readPinned(t *testing.T, matrix, outcomes, option string) *cohort.Cohort {
	t.Helper()
	var options Options
	if outcomes != "-" {
		options.Outcomes = []string{sharedtest.Path(t, "data", outcomes)}
	}
	switch flag, value, _ := strings.Cut(option, "="); flag {
	case "matrix":
		options.Matrix = value
	case "value-column":
		options.ValueColumn = value
	case "sample-column":
		return readWithoutMatrix(t, options, value)
	}
	options.Paths = []string{sharedtest.Path(t, "data", matrix)}
	read, err := Read(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return read
}

// readWithoutMatrix joins outcomes to the samples that one of their own columns names.
func readWithoutMatrix(t *testing.T, options Options, column string) *cohort.Cohort {
	t.Helper()
	_, samples := realSamples(t, options.Outcomes, column)
	empty := cohort.Matrix{Samples: samples, Values: make([][]float64, len(samples))}
	read, err := ReadAnnotations(t.Context(), options, &cohort.Cohort{Matrix: empty})
	if err != nil {
		t.Fatal(err)
	}
	read.Matrix = empty
	return read
}
