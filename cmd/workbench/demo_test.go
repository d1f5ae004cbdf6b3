package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"workbench/internal/demo"
	"workbench/internal/disk"
	"workbench/internal/ingest"
)

func TestTheDemosFilesHoldTheWholeStudy(t *testing.T) {
	skipIfShort(t)
	l := newLab(t)
	folder := filepath.Join(l.dir, "new", "practice")
	l.do("demo", "--files", folder)
	if disk.Exists(l.db) {
		t.Error("writing the files made a database")
	}
	study, err := ingest.Read(t.Context(), ingest.Options{FS: demo.Study(), Paths: []string{"."}})
	l.check(err)
	seen := map[string]bool{}
	for prefix, size := range map[string]int{"": 96, "new-": 32} {
		part, err := ingest.Read(t.Context(), ingest.Options{
			FS: os.DirFS(folder), Paths: []string{prefix + "expression.tsv"}, Outcomes: []string{prefix + "patients.csv"},
		})
		l.check(err)
		if len(part.Samples) != size || !slices.Equal(part.Features, study.Features) {
			t.Fatalf("%sexpression.tsv has %d samples and %d features", prefix, len(part.Samples), len(part.Features))
		}
		for i, sample := range part.Samples {
			seen[sample] = true
			if !slices.Equal(part.Values[i], study.Values[slices.Index(study.Samples, sample)]) {
				t.Errorf("the values of %s differ", sample)
			}
			for _, want := range study.Annotations {
				if got, _ := part.Annotation(want.Name); !got.Cell(sample).Means(want.Cell(sample)) {
					t.Errorf("the %s of %s differs", want.Name, sample)
				}
			}
		}
	}
	if len(seen) != len(study.Samples) {
		t.Errorf("the files hold %d of the %d samples", len(seen), len(study.Samples))
	}
}

func TestTheDemosFilesOverwriteNothing(t *testing.T) {
	skipIfShort(t)
	l := newLab(t)
	own := l.write("new-patients.csv", "mine")
	_, message, status := l.try("demo", "--files", l.dir)
	files, err := os.ReadDir(l.dir)
	l.check(err)
	if status != exitFailed || !strings.Contains(message, "--files") || len(files) != 1 || string(l.read(own)) != "mine" {
		t.Errorf("exit status %d and %d files: %s", status, len(files), message)
	}
}
