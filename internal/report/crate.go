package report

import (
	"archive/zip"
	"bytes"
	"context"
	"io"
	"strings"
	"time"

	"workbench/internal/record"
	"workbench/internal/table"
)

// crateFile is one file of an RO-Crate.
type crateFile struct {
	name, mediaType, description string
	write                        func(io.Writer) error
}

// WriteCrate writes a run as a zipped RO-Crate.
func WriteCrate(ctx context.Context, out io.Writer, stored Stored, trail Trail, paths []record.Path) error {
	s := stored.Subject
	files := []crateFile{
		csvFile("run.csv", "The run's provenance, and the audit head at export", runRecord(s)),
		{"settings.json", "application/json", "The resolved settings", func(w io.Writer) error {
			_, err := io.WriteString(w, s.Settings.JSON()+"\n")
			return err
		}},
		csvFile("inputs.csv", "The source files and their SHA-256 digests", sourcesTable(trail.Inputs)),
		csvFile("exclusions.csv", "The samples left out, and why", exclusionsTable(s.Setup.Exclusions)),
		csvFile("folds.csv", "The inner folds", foldsTable(s.Setup.Folds)),
		csvFile("warnings.csv", "The run's warnings", warningsTable(s.Warnings)),
		csvFile("events.csv", "The run's events in the audit log", eventsTable(trail.Events)),
	}
	if s.Setup.Features != nil {
		files = append(files, csvFile("features.csv", "The features that a list kept", table.Of("", s.Setup.Features, table.For("feature", "", table.Text))))
	}
	if s.Setup.Samples != nil {
		files = append(files, csvFile("samples.csv", "Each sample's outer fold and survival time",
			samplesTable(s.Setup.Samples)))
	}
	if s.Status == record.Done {
		files = append(files, stored.resultFiles()...)
	}
	if len(paths) > 0 {
		description := strings.Join(append([]string{"Each sample's whole path"}, s.RecomputedNote()...), ". ")
		files = append(files, crateFile{"paths.csv", "text/csv", description, func(w io.Writer) error {
			return s.writePaths(ctx, w, paths)
		}})
	}
	return writeArchive(out, files, newCrateMetadata(s, trail.Inputs))
}

func csvFile(name, description string, t table.Table) crateFile {
	return crateFile{name, "text/csv", description, func(w io.Writer) error { return writeCSV(w, t) }}
}

func writeCSV(w io.Writer, t table.Table) error {
	return table.Printer{Out: w, Format: table.CSV}.Print(table.Only(t))
}

func (s Stored) resultFiles() []crateFile {
	var comparisons, predictions, measures table.Table
	for _, c := range s.Comparisons {
		comparisons = comparisons.Stack(s.comparisonTable(c))
		for _, row := range c.Rows {
			predictions = predictions.Stack(s.predictionsTable(c.Evaluation, row.Predictions))
			measures = measures.Stack(s.measuresTable(c.Evaluation, row.Measures))
		}
	}
	files := []crateFile{
		csvFile("comparison.csv", "Each method's errors", comparisons),
		csvFile("predictions.csv", "Each method's selection and prediction for each sample", predictions),
		csvFile("measures.csv", "Each method's measures, with their 95% intervals", measures),
	}
	if len(s.Blend) > 0 {
		files = append(files, csvFile("blend.csv", "The weights of blend's views in each training set", s.blendTable()))
	}
	return files
}

// writePaths formats one path at a time, as all together can be millions of rows.
func (s Subject) writePaths(ctx context.Context, w io.Writer, paths []record.Path) error {
	for i, path := range paths {
		var lines bytes.Buffer
		if err := writeCSV(&lines, s.pathTable(path, 1)); err != nil {
			return err
		}
		if i > 0 {
			_, _ = lines.ReadBytes('\n') // the header, which is always there
		}
		if _, err := lines.WriteTo(w); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func writeArchive(out io.Writer, files []crateFile, metadata *crateMetadata) error {
	archive := zip.NewWriter(out)
	create := func(name string) (io.Writer, error) {
		return archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()})
	}
	for _, file := range files {
		entry, err := create(file.name)
		if err != nil {
			return err
		}
		content := newFingerprint()
		if err := file.write(io.MultiWriter(entry, content)); err != nil {
			return err
		}
		metadata.addFile(file, content)
	}
	entry, err := create(crateMetadataName)
	if err != nil {
		return err
	}
	if err := metadata.write(entry); err != nil {
		return err
	}
	return archive.Close()
}
