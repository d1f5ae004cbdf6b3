package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"workbench/internal/cohort"
	"workbench/internal/demo"
	"workbench/internal/disk"
	"workbench/internal/phrase"
	"workbench/internal/report"
	"workbench/internal/table"
)

// demoFile is one of the files that the demo can write.
type demoFile struct {
	name  string
	write func(io.Writer) error
}

func demoFiles(ctx context.Context, folder, prefix string, c *cohort.Cohort) []demoFile {
	// Joining would drop a ".." as text, which leads elsewhere from a linked folder.
	start := folder + string(filepath.Separator) + prefix
	if folder == "." {
		start = prefix
	}
	return []demoFile{
		{start + "expression.tsv", func(w io.Writer) error {
			return report.WriteExpression(ctx, w, &c.Matrix, table.TSV, false)
		}},
		{start + "patients.csv", func(w io.Writer) error { return demo.WritePatients(w, c) }},
	}
}

// writeDemoFiles writes the study as two cohorts. Its names are common ones, so it overwrites nothing.
func (a *app) writeDemoFiles(ctx context.Context, folder string, study *cohort.Cohort) error {
	first, second := demo.Split(study)
	files := append(demoFiles(ctx, folder, "", first), demoFiles(ctx, folder, "new-", second)...)
	for _, file := range files {
		if disk.Exists(file.name) {
			return fmt.Errorf("%s exists already, so nothing was written; name another folder with --files", file.name)
		}
	}
	for _, file := range files {
		if err := writeNewFile(folder, file); err != nil {
			return fmt.Errorf("cannot write %s: %w; check your permissions and the room on the disk", file.name, err)
		}
		a.out.Inform("Wrote " + file.name)
	}
	a.out.Inform(demoCredit)
	a.out.Suggest("store the first cohort",
		phrase.Command("ingest", files[0].name, "--outcomes", files[1].name, "--name", "study"))
	return nil
}

// writeNewFile leaves no part of a file behind if it fails. The data is public, so the umask decides who may read it.
func writeNewFile(folder string, file demoFile) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	out, err := os.OpenFile(file.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err := errors.Join(buffered(out, file.write), out.Close()); err != nil {
		return errors.Join(err, os.Remove(file.name))
	}
	return nil
}
