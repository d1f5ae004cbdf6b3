package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestIngestRFiles(t *testing.T) {
	l := newLab(t)
	folder := filepath.Join("..", "..", "internal", "ingest", "rdata", "testdata")
	whole := l.read(filepath.Join(folder, "se.rds"))
	cut := l.write("cut.rds", string(whole[:len(whole)/2]))
	small := l.write("small.yaml", "workbench:\n  max_memory_mb: 1\n")
	expect := func(command string, wantStatus int, want string) {
		t.Helper()
		args := strings.Fields(command)
		for i, arg := range args {
			if name, isFixture := strings.CutPrefix(arg, "R/"); isFixture {
				args[i] = filepath.Join(folder, name)
			}
			args[i] = strings.NewReplacer("CUT", cut, "SMALL", small).Replace(args[i])
		}
		stdout, stderr, status := l.try(args...)
		said := strings.Join(strings.Fields(stdout+stderr), " ")
		if status != wantStatus || !strings.Contains(said, want) {
			t.Errorf("workbench %s: exit status %d, want %d and %q\n%s", command, status, wantStatus, want, said)
		}
	}

	// A refusal says what to do, and creates no database.
	expect("ingest R/rivals.rda", 1, `choose with --object from "se", "dds"`)
	expect("ingest R/se_renamed.rds", 1, `choose with --assay from "tpm", "fpkm"`)
	expect("ingest R/seurat.rds", 1, "a Seurat object is not read")
	expect("ingest R/huge_frame.rds", 1, "it is too big to read")
	expect("ingest R/million.rds --config SMALL", 1, "raise max_memory_mb")
	expect("ingest CUT", 1, "cut short or damaged")
	if _, err := os.Stat(l.db); err == nil {
		t.Error("a refusal created the database")
	}

	// The same study is the same version, whether it comes as text or from R.
	expect("ingest R/logged.csv --outcomes R/patients.csv --name study", exitDone, "study@1: 4 samples × 6 features")
	expect("ingest R/eset.rds --name study", exitDone, "Unchanged: study@1")
	expect("ingest R/rivals.rda --object dds --assay mu --name study", exitDone, "Unchanged: study@1")
	expect("ingest R/frame.rds --outcomes R/patients.rds --name study", exitDone, "Unchanged: study@1")

	// The name comes from the file, and outcomes can follow later.
	expect("ingest R/frame.rds", exitDone, "Stored frame@1")
	expect("ingest --outcomes R/by_name.RData --object shuffled --name frame", exitDone, "Stored frame@2")
	expect("ingest R/se.rds --name frame", exitDone, "Unchanged: frame@2")
}
